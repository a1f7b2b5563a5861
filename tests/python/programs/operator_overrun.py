"""Prints how many bytes python-graphblas's `any` writes past its result, for an array type.

The operator is called directly, so no GraphBLAS library has a part in the answer.
"""

import ctypes

import graphblas as gb
import numba
import numpy as np

compiled = []


def recording(cfunc):
    def decorator(*arguments, **options):
        def compile_and_record(function):
            compiled.append(cfunc(*arguments, **options)(function))
            return compiled[-1]

        return compile_and_record

    return decorator


numba.cfunc = recording(numba.cfunc)
dtype = np.dtype("(3,)uint16")
gb.binary.any[gb.dtypes.register_anonymous(dtype)]
operator = ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * 3)(compiled[-1].address)

untouched = b"\xaa"
result, operand = (
    ctypes.create_string_buffer(untouched * 256, 256),
    ctypes.create_string_buffer(256),
)
operator(result, operand, operand)
print(len(result.raw.rstrip(untouched)) - dtype.itemsize)
