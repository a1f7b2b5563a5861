/* A client compiled as for SuiteSparse:GraphBLAS 9: it is linked to a libgraphblas.so.9, and reads
 * that version's iterator itself. */
#ifndef BITGB_TESTS_VERSION_9_CLIENT_H
#define BITGB_TESTS_VERSION_9_CLIENT_H

#include <GraphBLAS.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef void (*EntryVisitor)(void* context, GrB_Index row, GrB_Index col, int32_t value);

/* Visit the entries of an INT32 matrix, line by line or entry by entry. GrB_PANIC if the library
 * has written past the iterator. */
GrB_Info version_9_by_lines(GrB_Matrix A, bool by_col, EntryVisitor visit, void* context);
GrB_Info version_9_by_entries(GrB_Matrix A, EntryVisitor visit, void* context);

GrB_Info version_9_serialize(void** blob, GrB_Index* size, GrB_Matrix A);
GrB_Info version_9_new_operator(GrB_UnaryOp* op, const char* name, const char* definition);

#ifdef __cplusplus
}
#endif

#endif
