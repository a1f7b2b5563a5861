"""Runs a Python program on Bit-GraphBLAS, which importing this package has already loaded."""

import argparse
import os
import runpy
import sys

from . import info


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m bit_graphblas",
        usage="%(prog)s [SCRIPT | -m MODULE] [ARGUMENT ...]",
        description="Runs a script or a module with Bit-GraphBLAS under python-graphblas. "
        "With neither, says which library answers.",
    )
    parser.add_argument("-m", dest="is_module", action="store_true", help="run a module by name")
    parser.add_argument("command", nargs=argparse.REMAINDER, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if not options.command:
        if options.is_module:
            parser.error("-m needs the name of a module")
        print(info())
        return

    target = options.command[0]
    sys.argv = options.command
    if options.is_module:
        runpy.run_module(target, run_name="__main__", alter_sys=True)
        return
    if not os.path.exists(target):
        parser.error(f"there is no file {target!r}")
    # As `python SCRIPT` does, look for modules beside the script and not in the current folder.
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path[0] = os.path.dirname(os.path.realpath(target))
    runpy.run_path(target, run_name="__main__")


if __name__ == "__main__":
    main()
