"""Whether tiles suit a matrix: BitGB_Matrix_profile, for the matrices and graphs of Python."""

import ctypes
import importlib
from dataclasses import dataclass
from typing import Any

from ._library import check, library


@dataclass(frozen=True)
class TileEstimate:
    """What the matrix would take as tiles of bits, each tile_size by tile_size."""

    tile_size: int
    tiles: int
    bytes: int


@dataclass(frozen=True)
class Profile:
    entries: int
    csr_bytes: int  #: with 32-bit indices and FP32 values
    sizes: tuple[TileEstimate, ...]
    mxv_tile_size: int  #: the library's choice for repeated products with a vector; 0 means CSR
    mxm_tile_size: int  #: and for the matrix times itself

    @property
    def tiles_help(self) -> bool:
        return bool(self.mxv_tile_size or self.mxm_tile_size)

    @property
    def verdict(self) -> str:
        """The sentence that `bitgb profile` ends with."""
        if self.entries == 0:
            return "Tiles will not help: the matrix has no entries."
        claim = {
            (True, True): "will help",
            (True, False): "will help products with vectors, but not with matrices",
            (False, True): "will help products with matrices, but not with vectors",
            (False, False): "will not help, so products will run on CSR",
        }[bool(self.mxv_tile_size), bool(self.mxm_tile_size)]
        fill = self.entries / max(self.sizes[0].tiles, 1)
        return f"Tiles {claim}: a 4x4 tile holds {fill:.3g} entries on average."

    def __str__(self) -> str:
        rows = [
            f"{size.tile_size:9}{size.tiles:12}{self.entries / max(size.tiles, 1):16.3g}"
            f"{size.bytes / max(self.csr_bytes, 1):14.3g}"
            for size in self.sizes
        ]
        return "\n".join(
            ["tile size       tiles  entries a tile  share of csr", *rows, self.verdict]
        )


class _CTileEstimate(ctypes.Structure):
    _fields_ = (
        ("tile_size", ctypes.c_int32),
        ("tiles", ctypes.c_uint64),
        ("bytes", ctypes.c_uint64),
    )


class _CProfile(ctypes.Structure):
    _fields_ = (
        ("entries", ctypes.c_uint64),
        ("csr_bytes", ctypes.c_uint64),
        ("sizes", _CTileEstimate * 4),
        ("mxv_tile_size", ctypes.c_int32),
        ("mxm_tile_size", ctypes.c_int32),
    )


def _as_matrix(source: Any) -> Any:
    """Tells the kinds apart by their attributes, so that it imports none of their packages."""
    graphblas = importlib.import_module("graphblas")
    if hasattr(source, "id_to_key"):  # graphblas-algorithms
        source = source.matrix
    elif hasattr(source, "adjacency") and len(source) == 0:  # NetworkX converts no empty graph
        return graphblas.Matrix(bool, 0, 0)
    elif hasattr(source, "adjacency"):
        return graphblas.io.from_networkx(source, weight=None)
    elif hasattr(source, "tocsr"):
        return graphblas.io.from_scipy_sparse(source.tocsr())
    if isinstance(source, graphblas.Matrix):
        return source
    if hasattr(source, "nrows") and hasattr(source, "new"):  # such as A.T
        return source.new()
    raise TypeError(
        "profile takes a graphblas.Matrix, a graph of NetworkX or graphblas-algorithms, or a SciPy "
        f"sparse array, not {type(source).__name__}"
    )


def profile(A: Any, *, exact: bool = False) -> Profile:
    """Says whether tiles suit a graphblas.Matrix, a graph or a SciPy sparse array.

    The tiles are estimated from a sample of rows, unless `exact` is true.
    """
    matrix = _as_matrix(A)
    ffi = importlib.import_module("suitesparse_graphblas").ffi
    handle = ctypes.c_void_p(int(ffi.cast("uintptr_t", matrix.gb_obj[0])))
    found = _CProfile()
    check(library.BitGB_Matrix_profile(ctypes.byref(found), handle, ctypes.c_bool(exact)))
    return Profile(
        found.entries,
        found.csr_bytes,
        tuple(TileEstimate(size.tile_size, size.tiles, size.bytes) for size in found.sizes),
        found.mxv_tile_size,
        found.mxm_tile_size,
    )
