"""Walks a matrix and a vector with the iterators that the wheel's extension has inlined."""

import json

import suitesparse_graphblas
from suitesparse_graphblas import ffi, lib

ENTRIES = [(0, 1, 10), (0, 7, 20), (3, 0, 30), (8, 7, 40), (8, 8, 50)]
SIZE = 9
FORMATS = ["HYPERSPARSE", "SPARSE", "BITMAP"]


def ok(info):
    assert info == lib.GrB_SUCCESS, info


def new(kind, *arguments):
    handle = ffi.new(f"{kind}*")
    ok(getattr(lib, f"{kind}_new")(handle, *arguments))
    return handle[0]


def matrix(sparsity, orientation):
    a = new("GrB_Matrix", lib.GrB_INT64, SIZE, SIZE)
    ok(lib.GrB_Matrix_set_INT32(a, orientation, lib.GrB_STORAGE_ORIENTATION_HINT))
    ok(lib.GrB_Matrix_set_INT32(a, sparsity, lib.GxB_SPARSITY_CONTROL))
    for i, j, value in ENTRIES:
        ok(lib.GrB_Matrix_setElement_INT64(a, value, i, j))
    return a


def by_entry(a):
    at, i, j = new("GxB_Iterator"), ffi.new("GrB_Index*"), ffi.new("GrB_Index*")
    ok(lib.GxB_Matrix_Iterator_attach(at, a, ffi.NULL))
    info = lib.GxB_Matrix_Iterator_seek(at, 0)
    while info == lib.GrB_SUCCESS:
        lib.GxB_Matrix_Iterator_getIndex(at, i, j)
        yield i[0], j[0], lib.GxB_Iterator_get_INT64(at)
        info = lib.GxB_Matrix_Iterator_next(at)


def by_line(a, line, across):
    """Row by row if `line` is "Row" and `across` is "Col", or the other way round."""

    def call(name, *arguments):
        return getattr(lib, f"GxB_{line.lower()}Iterator_{name}")(at, *arguments)

    at = new("GxB_Iterator")
    ok(call("attach", a, ffi.NULL))
    info = call(f"seek{line}", 0)
    while info != lib.GxB_EXHAUSTED:
        while info == lib.GrB_SUCCESS:
            yield call("getRowIndex"), call("getColIndex"), lib.GxB_Iterator_get_INT64(at)
            info = call(f"next{across}")
        info = call(f"next{line}")


def through_vector(sparsity):
    """The matrix as one long vector."""
    v, at = new("GrB_Vector", lib.GrB_INT64, SIZE * SIZE), new("GxB_Iterator")
    ok(lib.GrB_Vector_set_INT32(v, sparsity, lib.GxB_SPARSITY_CONTROL))
    for i, j, value in ENTRIES:
        ok(lib.GrB_Vector_setElement_INT64(v, value, i * SIZE + j))
    ok(lib.GxB_Vector_Iterator_attach(at, v, ffi.NULL))
    info = lib.GxB_Vector_Iterator_seek(at, 0)
    while info == lib.GrB_SUCCESS:
        yield *divmod(lib.GxB_Vector_Iterator_getIndex(at), SIZE), lib.GxB_Iterator_get_INT64(at)
        info = lib.GxB_Vector_Iterator_next(at)


def main():
    suitesparse_graphblas.initialize()
    walks = {}
    for name in FORMATS:
        sparsity = getattr(lib, f"GxB_{name}")
        rows, columns = matrix(sparsity, lib.GrB_ROWMAJOR), matrix(sparsity, lib.GrB_COLMAJOR)
        walks[f"{name} entries of rows"] = list(by_entry(rows))
        walks[f"{name} entries of columns"] = sorted(by_entry(columns))
        walks[f"{name} rows"] = list(by_line(rows, "Row", "Col"))
        walks[f"{name} columns"] = sorted(by_line(columns, "Col", "Row"))
        walks[f"{name} vector"] = list(through_vector(sparsity))
    about = ffi.new("char**")
    ok(lib.GxB_Global_Option_get_CHAR(lib.GxB_LIBRARY_ABOUT, about))
    print(json.dumps({"about": ffi.string(about[0]).decode(), "set": ENTRIES, "walks": walks}))


if __name__ == "__main__":
    main()
