"""Puts Bit-GraphBLAS under python-graphblas, and so under NetworkX's GraphBLAS back end.

Import this before them, and change nothing else:

    import bit_graphblas
    import graphblas

Or run a script as it is, with `python -m bit_graphblas script.py`.
"""

from . import _library
from ._info import Info, info
from ._profile import Profile, TileEstimate, profile
from ._trace import trace

__all__ = ["Info", "Profile", "TileEstimate", "info", "profile", "trace"]
__version__ = _library.version()
