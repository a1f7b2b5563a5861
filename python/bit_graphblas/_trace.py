"""The library's trace as a list, for where standard error is out of sight, as in a notebook."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager

from ._library import check, library

_open_traces: dict[int, list[str]] = {}  # by the lists' identities


def _record(line: bytes, _context: int | None) -> None:
    for lines in list(_open_traces.values()):
        lines.append(line.decode())


_callback = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p)(_record)


@contextmanager
def trace() -> Iterator[list[str]]:
    """Gives a list that gains a line for each product, such as "mxv cpu b2sr-4 bin-full-full ...".

    Enter and leave it while no other thread is inside a GraphBLAS call.
    """
    lines: list[str] = []
    _open_traces[id(lines)] = lines
    check(library.BitGB_set_trace_function(_callback, None))
    try:
        yield lines
    finally:
        del _open_traces[id(lines)]
        if not _open_traces:
            check(library.BitGB_set_trace_function(None, None))
