"""Loads the library so that it answers in place of SuiteSparse:GraphBLAS.

python-graphblas calls GraphBLAS through the extension module of suitesparse-graphblas, which is
linked to a SuiteSparse of its own. When that module is loaded, the dynamic linker looks for each
function among the process's global symbols first. So a library that was loaded with RTLD_GLOBAL
before then gets every call, and one that is loaded afterwards gets none.
"""

import ctypes
import importlib.metadata
import sys
from pathlib import Path

BINDING = "suitesparse-graphblas"
BINDING_MODULE = "suitesparse_graphblas._graphblas"
BINDING_VERSIONS = ("9", "10")  # the major versions whose binary interface the library has

OWN_COPY = Path(__file__).parent / "lib" / "libgraphblas.so.10"


def binding_version() -> str | None:
    try:
        return importlib.metadata.version(BINDING)
    except importlib.metadata.PackageNotFoundError:
        return None


def _binding_uses(candidate: ctypes.CDLL) -> bool:
    """Whether the extension module, which has been loaded, took its objects from this library."""
    module = sys.modules[BINDING_MODULE]
    theirs = int(module.ffi.cast("uintptr_t", module.lib.GrB_BOOL))
    return theirs == ctypes.c_void_p.in_dll(candidate, "GrB_BOOL").value


def _load() -> ctypes.CDLL:
    installed = binding_version()
    if installed is not None and installed.split(".")[0] not in BINDING_VERSIONS:
        raise ImportError(
            f"bit_graphblas works with versions {' and '.join(BINDING_VERSIONS)} of {BINDING}, "
            f"but {installed} is installed. Run: pip install '{BINDING}>=9,<10'"
        )

    process = ctypes.CDLL(None)
    is_preloaded = hasattr(process, "BitGB_version")
    if not is_preloaded and hasattr(process, "GrB_init"):
        raise ImportError(
            "another GraphBLAS is already among this process's global symbols, and would answer in "
            "place of Bit-GraphBLAS. Remove it from LD_PRELOAD, or import bit_graphblas before "
            "whatever loads it."
        )
    if BINDING_MODULE in sys.modules and not (is_preloaded and _binding_uses(process)):
        raise ImportError(
            "bit_graphblas was imported too late: python-graphblas is already running on "
            "SuiteSparse:GraphBLAS. Put `import bit_graphblas` before the imports of graphblas and "
            "networkx, and in a notebook restart the kernel; or run "
            "`python -m bit_graphblas script.py`."
        )
    return process if is_preloaded else ctypes.CDLL(str(OWN_COPY), ctypes.RTLD_GLOBAL)


library = _load()
library.BitGB_version.restype = ctypes.c_char_p


def version() -> str:
    return str(library.BitGB_version().decode())


def check(status: int) -> None:
    """Raises an exception for a GrB_Info that is an error."""
    out_of_memory = -102
    if status == out_of_memory:
        raise MemoryError("Bit-GraphBLAS ran out of memory")
    if status < 0:
        raise RuntimeError(f"Bit-GraphBLAS failed with GrB_Info {status}")
