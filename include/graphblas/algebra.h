/* User-defined types, operators, monoids and semirings. A part of GraphBLAS.h; include that. */
#ifndef GRAPHBLAS_ALGEBRA_H
#define GRAPHBLAS_ALGEBRA_H

GrB_Info GrB_Type_new(GrB_Type* type, size_t size);
GrB_Info GrB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype);
GrB_Info GrB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype);
GrB_Info GrB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype);
GrB_Info GrB_Semiring_new(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply);

#define BitGB_DECLARE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Monoid* monoid, GrB_BinaryOp op, T identity);
BitGB_FAMILY_AND_UDT(BitGB_DECLARE, GrB_, Monoid_new_, void*)
#undef BitGB_DECLARE

#ifndef GRAPHBLAS_VANILLA
/* The definition is C source that defines the name. If the size is 0 or the function is null, the
 * system's C compiler compiles it, as far as GxB_JIT_C_CONTROL allows. Otherwise it is only kept.
 */
GrB_Info GxB_Type_new(GrB_Type* type, size_t size, const char* name, const char* definition);
GrB_Info GxB_UnaryOp_new(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                         GrB_Type xtype, const char* name, const char* definition);
GrB_Info GxB_BinaryOp_new(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                          GrB_Type xtype, GrB_Type ytype, const char* name, const char* definition);
GrB_Info GxB_IndexUnaryOp_new(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                              GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, const char* name,
                              const char* definition);
GrB_Info GxB_IndexBinaryOp_new(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                               GrB_Type ztype, GrB_Type xtype, GrB_Type ytype, GrB_Type theta_type,
                               const char* name, const char* definition);

/* Makes a binary operator by fixing the scalar of an index-binary one. */
GrB_Info GxB_BinaryOp_new_IndexOp(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op, GrB_Scalar theta);

/* Finds a built-in type by its C name or its GraphBLAS name; any other name gives NULL. */
GrB_Info GxB_Type_from_name(GrB_Type* type, const char* name);

/* A reduction may stop once it reaches the terminal value. */
#define BitGB_DECLARE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Monoid* monoid, GrB_BinaryOp op, T identity, T terminal);
BitGB_FAMILY_AND_UDT(BitGB_DECLARE, GxB_, Monoid_terminal_new_, void*)
#undef BitGB_DECLARE

GrB_Info GxB_Type_new_arena(GrB_Type* type, size_t size, const char* name, const char* definition,
                            int header_arena);
GrB_Info GxB_UnaryOp_new_arena(GrB_UnaryOp* op, GxB_unary_function function, GrB_Type ztype,
                               GrB_Type xtype, const char* name, const char* definition,
                               int header_arena);
GrB_Info GxB_BinaryOp_new_arena(GrB_BinaryOp* op, GxB_binary_function function, GrB_Type ztype,
                                GrB_Type xtype, GrB_Type ytype, const char* name,
                                const char* definition, int header_arena);
GrB_Info GxB_IndexUnaryOp_new_arena(GrB_IndexUnaryOp* op, GxB_index_unary_function function,
                                    GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                    const char* name, const char* definition, int header_arena);
GrB_Info GxB_IndexBinaryOp_new_arena(GxB_IndexBinaryOp* op, GxB_index_binary_function function,
                                     GrB_Type ztype, GrB_Type xtype, GrB_Type ytype,
                                     GrB_Type theta_type, const char* name, const char* definition,
                                     int header_arena);
GrB_Info GxB_BinaryOp_new_IndexOp_arena(GrB_BinaryOp* op, GxB_IndexBinaryOp index_op,
                                        GrB_Scalar theta, int header_arena);
GrB_Info GxB_Semiring_new_arena(GrB_Semiring* semiring, GrB_Monoid add, GrB_BinaryOp multiply,
                                int header_arena);

#define BitGB_DECLARE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Monoid* monoid, GrB_BinaryOp op, T identity, int header_arena);
BitGB_FAMILY_AND_UDT(BitGB_DECLARE, GxB_, Monoid_new_arena_, void*)
#undef BitGB_DECLARE

#define BitGB_DECLARE(name, TYPE, T, ...) \
  GrB_Info name(GrB_Monoid* monoid, GrB_BinaryOp op, T identity, T terminal, int header_arena);
BitGB_FAMILY_AND_UDT(BitGB_DECLARE, GxB_, Monoid_terminal_new_arena_, void*)
#undef BitGB_DECLARE
#endif

#endif
