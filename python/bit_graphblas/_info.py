"""Which library answers, and on what hardware."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ._library import BINDING, binding_version, check, library, version

# From GraphBLAS.h.
GrB_NONBLOCKING = 0
GrB_PANIC = -101
GxB_NTHREADS = 7086
BitGB_ISA_IN_USE = 9010
BitGB_DEVICE_STATUS = 9011


@dataclass(frozen=True)
class Info:
    library: str  #: "Bit-GraphBLAS"
    version: str
    path: str  #: of the file that answers GraphBLAS calls
    binding: str | None  #: the package through which python-graphblas calls it, if installed
    instruction_set: str  #: "avx512", "avx2", "neon" or "scalar"
    threads: int
    gpu: str  #: its name, or "none: " and the reason

    def __str__(self) -> str:
        return "\n".join(f"{key.replace('_', ' '):17}{value}" for key, value in vars(self).items())


class _DlInfo(ctypes.Structure):
    _fields_ = (
        ("file_name", ctypes.c_char_p),
        ("file_base", ctypes.c_void_p),
        ("symbol_name", ctypes.c_char_p),
        ("symbol_address", ctypes.c_void_p),
    )


def _path() -> str:
    found = _DlInfo()
    process = ctypes.CDLL(None)
    process.dladdr(process.GrB_mxm, ctypes.byref(found))
    return os.fsdecode(found.file_name)


def _global() -> ctypes.c_void_p:
    return ctypes.c_void_p.in_dll(library, "GrB_GLOBAL")


def _text(field: int) -> str:
    size = ctypes.c_size_t()
    check(library.GrB_Global_get_SIZE(_global(), ctypes.byref(size), field))
    text = ctypes.create_string_buffer(size.value + 1)
    check(library.GrB_Global_get_String(_global(), text, field))
    return text.value.decode(errors="replace")


@contextmanager
def _started() -> Iterator[None]:
    """Leaves the library as it was, since python-graphblas must start it with NumPy's allocator."""
    threads = ctypes.c_int32()
    if library.GrB_Global_get_INT32(_global(), ctypes.byref(threads), GxB_NTHREADS) != GrB_PANIC:
        yield
        return
    if library.GrB_init(GrB_NONBLOCKING) < 0:
        cause = ctypes.c_char_p()
        library.GrB_Matrix_error(ctypes.byref(cause), None)
        raise RuntimeError(f"Bit-GraphBLAS did not start: {(cause.value or b'').decode()}")
    try:
        yield
    finally:
        library.GrB_finalize()


def info() -> Info:
    """Says which library answers GraphBLAS calls, with its instruction set, threads and GPU."""
    binding = binding_version()
    threads = ctypes.c_int32()
    with _started():
        check(library.GrB_Global_get_INT32(_global(), ctypes.byref(threads), GxB_NTHREADS))
        return Info(
            library="Bit-GraphBLAS",
            version=version(),
            path=_path(),
            binding=binding and f"{BINDING} {binding}",
            instruction_set=_text(BitGB_ISA_IN_USE),
            threads=threads.value,
            gpu=_text(BitGB_DEVICE_STATUS),
        )
