"""Runs a Python program on Bit-GraphBLAS, which importing this package has already loaded."""

import argparse
import os
import runpy
import sys
import types
import zipfile

from . import info


def run_script(path: str) -> None:
    """Runs it in a `__main__` that outlives its body, as threads and pickle expect."""
    module = sys.modules["__main__"] = types.ModuleType("__main__")
    module.__file__ = path
    with open(path, "rb") as source:
        code = compile(source.read(), path, "exec")
    exec(code, vars(module))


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
        names = runpy.run_module(target, run_name="__main__", alter_sys=True)
        vars(sys.modules["__main__"]).update(names)  # for threads that it leaves running
        return
    if not os.path.exists(target):
        parser.error(f"there is no file {target!r}")
    # As `python SCRIPT` does, look for modules beside the script and not in the current folder.
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path[0] = os.path.dirname(os.path.realpath(target))
    if os.path.isdir(target) or zipfile.is_zipfile(target) or target.endswith(".pyc"):
        runpy.run_path(os.path.abspath(target), run_name="__main__")
    else:
        run_script(os.path.abspath(target))


if __name__ == "__main__":
    main()
