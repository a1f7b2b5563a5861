/* The opaque objects, the complex types, and the lists of types from which typed families of
 * functions and objects are declared. A part of GraphBLAS.h; include that. */
#ifndef GRAPHBLAS_HANDLES_H
#define GRAPHBLAS_HANDLES_H

typedef struct GB_Type_opaque* GrB_Type;
typedef struct GB_UnaryOp_opaque* GrB_UnaryOp;
typedef struct GB_BinaryOp_opaque* GrB_BinaryOp;
typedef struct GB_IndexUnaryOp_opaque* GrB_IndexUnaryOp;
typedef struct GB_Monoid_opaque* GrB_Monoid;
typedef struct GB_Semiring_opaque* GrB_Semiring;
typedef struct GB_Scalar_opaque* GrB_Scalar;
typedef struct GB_Vector_opaque* GrB_Vector;
typedef struct GB_Matrix_opaque* GrB_Matrix;
typedef struct GB_Descriptor_opaque* GrB_Descriptor;
typedef struct GB_Global_opaque* GrB_Global;

#ifndef GRAPHBLAS_VANILLA
typedef struct GB_IndexBinaryOp_opaque* GxB_IndexBinaryOp;
typedef struct GB_SelectOp_opaque* GxB_SelectOp;
typedef struct GB_Context_opaque* GxB_Context;
typedef struct GB_Iterator_opaque* GxB_Iterator;
typedef struct GxB_Container_struct* GxB_Container;
typedef GrB_Scalar GxB_Scalar;
#endif

#define GxB_HAVE_COMPLEX_C99 1
__extension__ typedef float _Complex GxB_FC32_t;
__extension__ typedef double _Complex GxB_FC64_t;
#ifdef __cplusplus
#define GxB_CMPLXF(re, im) (__extension__ GxB_FC32_t{(float)(re), (float)(im)})
#define GxB_CMPLX(re, im) (__extension__ GxB_FC64_t{(double)(re), (double)(im)})
#else
#define GxB_CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#define GxB_CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

/* Keeps its argument unless the extensions are hidden. */
#ifdef GRAPHBLAS_VANILLA
#define BitGB_EXTENSION(...)
#else
#define BitGB_EXTENSION(...) __VA_ARGS__
#endif

/* clang-format off */

/* Each list calls X(symbol, TYPE, ctype, ...) for its types, where symbol is head, TYPE and tail
 * joined. Names are joined before they can be expanded, so a program's own macros do no harm. */
#define BitGB_BOOLEAN(X, head, tail, ...) \
  X(head##BOOL##tail, BOOL, bool, __VA_ARGS__)
#define BitGB_POSITION(X, head, tail, ...) \
  X(head##INT32##tail, INT32, int32_t, __VA_ARGS__) \
  X(head##INT64##tail, INT64, int64_t, __VA_ARGS__)
#define BitGB_SIGNED(X, head, tail, ...) \
  X(head##INT8##tail, INT8, int8_t, __VA_ARGS__) \
  X(head##INT16##tail, INT16, int16_t, __VA_ARGS__) \
  BitGB_POSITION(X, head, tail, __VA_ARGS__)
#define BitGB_UNSIGNED(X, head, tail, ...) \
  X(head##UINT8##tail, UINT8, uint8_t, __VA_ARGS__) \
  X(head##UINT16##tail, UINT16, uint16_t, __VA_ARGS__) \
  X(head##UINT32##tail, UINT32, uint32_t, __VA_ARGS__) \
  X(head##UINT64##tail, UINT64, uint64_t, __VA_ARGS__)
#define BitGB_FLOATING(X, head, tail, ...) \
  X(head##FP32##tail, FP32, float, __VA_ARGS__) \
  X(head##FP64##tail, FP64, double, __VA_ARGS__)
#define BitGB_COMPLEX(X, head, tail, ...) \
  X(head##FC32##tail, FC32, GxB_FC32_t, __VA_ARGS__) \
  X(head##FC64##tail, FC64, GxB_FC64_t, __VA_ARGS__)

#define BitGB_INTEGER(...) BitGB_SIGNED(__VA_ARGS__) BitGB_UNSIGNED(__VA_ARGS__)
#define BitGB_NUMERIC(...) BitGB_INTEGER(__VA_ARGS__) BitGB_FLOATING(__VA_ARGS__)
#define BitGB_REAL(...) BitGB_BOOLEAN(__VA_ARGS__) BitGB_NUMERIC(__VA_ARGS__)
#define BitGB_INEXACT(...) BitGB_FLOATING(__VA_ARGS__) BitGB_COMPLEX(__VA_ARGS__)
#define BitGB_BUILTIN(...) BitGB_REAL(__VA_ARGS__) BitGB_COMPLEX(__VA_ARGS__)

/* A family of functions over the built-in types, such as BitGB_FAMILY(X, GrB_, Matrix_build_).
 * Its complex members are always extensions. */
#define BitGB_FAMILY(X, prefix, stem) \
  BitGB_REAL(X, prefix##stem, , ) BitGB_EXTENSION(BitGB_COMPLEX(X, GxB_##stem, , ))

/* The same with the member for user types, whose ctype is given. */
#define BitGB_FAMILY_AND_UDT(X, prefix, stem, ctype) \
  BitGB_FAMILY(X, prefix, stem) X(prefix##stem##UDT, UDT, ctype, )

/* clang-format on */

#endif
