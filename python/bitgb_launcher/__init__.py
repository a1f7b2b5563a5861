"""The `bitgb` command, which hands over to the program in the wheel.

It is a package of its own because importing bit_graphblas would load the library into Python, and
check a binding, neither of which the program needs.
"""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).parents[1] / "bit_graphblas" / "bin" / "bitgb"
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    os.execv(program, ["bitgb", *sys.argv[1:]])
