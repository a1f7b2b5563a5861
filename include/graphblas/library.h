/* The life of the library, descriptors, contexts, and the methods that all objects have. A part of
 * GraphBLAS.h; include that. */
#ifndef GRAPHBLAS_LIBRARY_H
#define GRAPHBLAS_LIBRARY_H

GrB_Info GrB_init(int mode);
GrB_Info GrB_finalize(void);
GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion);

GrB_Info GrB_Descriptor_new(GrB_Descriptor* desc);
GrB_Info GrB_Descriptor_set(GrB_Descriptor desc, int field, int value);

/* Calls X(Object, get_and_set_suffix_for_integers) for each kind of object. */
/* clang-format off */
#define BitGB_OBJECTS(X) \
  X(GrB_Type, INT32) X(GrB_UnaryOp, INT32) X(GrB_BinaryOp, INT32) X(GrB_IndexUnaryOp, INT32) \
  X(GrB_Monoid, INT32) X(GrB_Semiring, INT32) X(GrB_Descriptor, INT32) \
  X(GrB_Scalar, INT32) X(GrB_Vector, INT32) X(GrB_Matrix, INT32) \
  BitGB_EXTENSION(X(GxB_IndexBinaryOp, INT32) X(GxB_Context, INT))
/* clang-format on */

#define BitGB_DECLARE(Object, INTEGER)             \
  GrB_Info Object##_free(Object* object);          \
  GrB_Info Object##_wait(Object object, int mode); \
  GrB_Info Object##_error(const char** text, Object object);
BitGB_OBJECTS(BitGB_DECLARE)
#undef BitGB_DECLARE

#define BitGB_DECLARE(Object, INTEGER)                                       \
  GrB_Info Object##_get_Scalar(Object object, GrB_Scalar value, int field);  \
  GrB_Info Object##_get_String(Object object, char* value, int field);       \
  GrB_Info Object##_get_##INTEGER(Object object, int32_t* value, int field); \
  GrB_Info Object##_get_SIZE(Object object, size_t* value, int field);       \
  GrB_Info Object##_get_VOID(Object object, void* value, int field);         \
  GrB_Info Object##_set_Scalar(Object object, GrB_Scalar value, int field);  \
  GrB_Info Object##_set_String(Object object, char* value, int field);       \
  GrB_Info Object##_set_##INTEGER(Object object, int32_t value, int field);  \
  GrB_Info Object##_set_VOID(Object object, void* value, int field, size_t size);
BitGB_OBJECTS(BitGB_DECLARE)
BitGB_DECLARE(GrB_Global, INT32)
#undef BitGB_DECLARE

#ifndef GRAPHBLAS_VANILLA
/* All of the library's memory then comes from these functions; calloc and realloc may be NULL. */
GrB_Info GxB_init(int mode, void* (*malloc_function)(size_t),
                  void* (*calloc_function)(size_t, size_t),
                  void* (*realloc_function)(void*, size_t), void (*free_function)(void*));
GrB_Info GxB_initialized(int* flag);
GrB_Info GxB_finalized(int* flag);

/* Handlers to give to pthread_atfork. The library does not need them: it registers its own. */
void GxB_atfork_prepare(void);
void GxB_atfork_parent(void);
void GxB_atfork_child(void);

/* An arena is an allocator with a number below GxB_NARENAS; 0 is that of GxB_init. An object lives
 * in its header arena, and the arrays of a matrix in its data arena. */
GrB_Info GxB_arena_init(int arena, void* (*malloc_function)(size_t),
                        void* (*calloc_function)(size_t, size_t),
                        void* (*realloc_function)(void*, size_t), void (*free_function)(void*));
GrB_Info GxB_arena_initialized(int* flag, int arena);
GrB_Info GxB_Descriptor_new_arena(GrB_Descriptor* desc, int header_arena);

/* A context holds the thread settings of the threads that engage it. */
GrB_Info GxB_Context_new(GxB_Context* context);
GrB_Info GxB_Context_new_arena(GxB_Context* context, int header_arena);
GrB_Info GxB_Context_engage(GxB_Context context);
GrB_Info GxB_Context_disengage(GxB_Context context);

/* These check an object and print it at a GxB_Print_Level, to stdout if file is NULL. */
GrB_Info GxB_Type_fprint(GrB_Type object, const char* name, int level, FILE* file);
GrB_Info GxB_UnaryOp_fprint(GrB_UnaryOp object, const char* name, int level, FILE* file);
GrB_Info GxB_BinaryOp_fprint(GrB_BinaryOp object, const char* name, int level, FILE* file);
GrB_Info GxB_IndexUnaryOp_fprint(GrB_IndexUnaryOp object, const char* name, int level, FILE* file);
GrB_Info GxB_IndexBinaryOp_fprint(GxB_IndexBinaryOp object, const char* name, int level,
                                  FILE* file);
GrB_Info GxB_Monoid_fprint(GrB_Monoid object, const char* name, int level, FILE* file);
GrB_Info GxB_Semiring_fprint(GrB_Semiring object, const char* name, int level, FILE* file);
GrB_Info GxB_Descriptor_fprint(GrB_Descriptor object, const char* name, int level, FILE* file);
GrB_Info GxB_Context_fprint(GxB_Context object, const char* name, int level, FILE* file);
GrB_Info GxB_Scalar_fprint(GrB_Scalar object, const char* name, int level, FILE* file);
GrB_Info GxB_Vector_fprint(GrB_Vector object, const char* name, int level, FILE* file);
GrB_Info GxB_Matrix_fprint(GrB_Matrix object, const char* name, int level, FILE* file);
#endif

#endif
