#include "interface/version_9_client.h"

typedef struct {
  int64_t pstart, pend, p, k;
  size_t header_size;
  int64_t pmax, avlen, avdim, anvec;
  const int64_t* Ap;
  const int64_t* Ah;
  const int8_t* Ab;
  const int64_t* Ai;
  const int32_t* Ax;
  size_t type_size;
  int A_sparsity;
  bool iso, by_col;
  uint64_t neighbours[16]; /* what follows the struct in the program's memory */
} Iterator;

static Iterator with_neighbours(void) {
  Iterator it;
  memset(&it, 0xAB, sizeof it);
  return it;
}

static GrB_Info check_neighbours(const Iterator* it) {
  const Iterator untouched = with_neighbours();
  return memcmp(it->neighbours, untouched.neighbours, sizeof it->neighbours) == 0 ? GrB_SUCCESS
                                                                                  : GrB_PANIC;
}

static bool is_at_entry(Iterator* it) {
  if (it->p >= it->pend) return false;
  return it->A_sparsity != GxB_BITMAP ||
         GB_Iterator_rc_bitmap_next((GxB_Iterator)it) == GrB_SUCCESS;
}

GrB_Info version_9_by_lines(GrB_Matrix A, bool by_col, EntryVisitor visit, void* context) {
  Iterator it = with_neighbours();
  const GrB_Info info =
      GB_Iterator_attach((GxB_Iterator)&it, A, by_col ? GxB_BY_COL : GxB_BY_ROW, NULL);
  if (info != GrB_SUCCESS) return info;
  for (it.k = 0; it.k < it.anvec; ++it.k) {
    const bool compressed = it.A_sparsity <= GxB_SPARSE;
    const int64_t line = it.A_sparsity == GxB_HYPERSPARSE ? it.Ah[it.k] : it.k;
    it.pstart = compressed ? it.Ap[it.k] : it.k * it.avlen;
    it.pend = compressed ? it.Ap[it.k + 1] : it.pstart + it.avlen;
    for (it.p = it.pstart; is_at_entry(&it); ++it.p) {
      const int64_t index = it.Ai != NULL ? it.Ai[it.p] : it.p - it.pstart;
      visit(context, it.by_col ? index : line, it.by_col ? line : index, it.Ax[it.iso ? 0 : it.p]);
    }
  }
  return check_neighbours(&it);
}

GrB_Info version_9_by_entries(GrB_Matrix A, EntryVisitor visit, void* context) {
  Iterator it = with_neighbours();
  GxB_Iterator handle = (GxB_Iterator)&it;
  GrB_Info info = GxB_Matrix_Iterator_attach(handle, A, NULL);
  if (info != GrB_SUCCESS) return info;
  for (info = GxB_Matrix_Iterator_seek(handle, 0); info != GxB_EXHAUSTED;
       info = GxB_Matrix_Iterator_next(handle)) {
    GrB_Index row = 0;
    GrB_Index col = 0;
    GxB_Matrix_Iterator_getIndex(handle, &row, &col);
    visit(context, row, col, it.Ax[it.iso ? 0 : it.p]);
  }
  return check_neighbours(&it);
}

GrB_Info version_9_serialize(void** blob, GrB_Index* size, GrB_Matrix A) {
  return GxB_Matrix_serialize(blob, size, A, NULL);
}

GrB_Info version_9_new_operator(GrB_UnaryOp* op, const char* name, const char* definition) {
  return GxB_UnaryOp_new(op, NULL, GrB_INT32, GrB_INT32, name, definition);
}
