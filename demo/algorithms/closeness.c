/* Closeness centrality, by breadth-first searches from a batch of sources at a time. A column of
 * the frontier has an entry for each search that has just arrived at that vertex, so every vertex
 * learns its distance from every source. With a sample of the vertices as sources, this is the
 * estimate of Eppstein and Wang, "Fast approximation of centrality", 2001. */
#include "algorithms/batch.h"
#include "algorithms/try.h"

/* Adds to each vertex the searches that reach it from elsewhere, and their lengths. */
static GrB_Info add_searches(GrB_Vector reached, GrB_Vector distance, GrB_Matrix A,
                             const GrB_Index* sources, GrB_Index count) {
  GrB_Info info;
  GrB_Index n, frontier_size = count;
  GrB_Matrix frontier = NULL, seen = NULL;
  GrB_Vector arrivals = NULL;
  GrB_Semiring reaches = NULL;

  TRY(GrB_Matrix_nrows(&n, A));
  TRY(GrB_Semiring_new(&reaches, GrB_LOR_MONOID_BOOL, GrB_ONEB_BOOL));
  TRY(start_batch(&frontier, GrB_BOOL, n, sources, count));
  TRY(GrB_Matrix_new(&seen, GrB_BOOL, count, n));
  TRY(GrB_Vector_new(&arrivals, GrB_FP64, n));

  for (int64_t depth = 1; frontier_size > 0; depth++) {
    /* seen<frontier> = true;  frontier<!seen> = frontier * A */
    TRY(GrB_Matrix_assign_BOOL(seen, frontier, NULL, true, GrB_ALL, count, GrB_ALL, n, GrB_DESC_S));
    TRY(GrB_mxm(frontier, seen, NULL, reaches, frontier, A, GrB_DESC_RSC));
    TRY(GrB_Matrix_nvals(&frontier_size, frontier));

    TRY(GrB_reduce(arrivals, NULL, NULL, GrB_PLUS_MONOID_FP64, frontier, GrB_DESC_T0));
    TRY(GrB_assign(reached, NULL, GrB_PLUS_FP64, arrivals, GrB_ALL, n, NULL));
    TRY(GrB_Vector_apply_BinaryOp2nd_INT64(distance, NULL, GrB_PLUS_FP64, GrB_TIMES_FP64, arrivals,
                                           depth, NULL));
  }

done:
  GrB_free(&frontier);
  GrB_free(&seen);
  GrB_free(&arrivals);
  GrB_free(&reaches);
  return info;
}

static GrB_Info filled_vector(GrB_Vector* vector, GrB_Index n, double value) {
  const GrB_Info info = GrB_Vector_new(vector, GrB_FP64, n);
  if (info < GrB_SUCCESS) return info;
  return GrB_Vector_assign_FP64(*vector, NULL, NULL, value, GrB_ALL, n, NULL);
}

GrB_Info closeness(GrB_Vector* centrality, GrB_Matrix A, const GrB_Index* sources,
                   GrB_Index count) {
  GrB_Info info;
  GrB_Index n;
  GrB_Vector reached = NULL, distance = NULL, others = NULL;
  *centrality = NULL;

  TRY(GrB_Matrix_nrows(&n, A));
  TRY(filled_vector(&reached, n, 0));
  TRY(filled_vector(&distance, n, 0));
  for (GrB_Index first = 0; first < count; first += BATCH_SIZE) {
    TRY(add_searches(reached, distance, A, sources + first, batch_size(first, count)));
  }

  /* The number of sources other than the vertex itself. */
  TRY(filled_vector(&others, n, (double)count));
  for (GrB_Index s = 0; s < count; s++) {
    TRY(GrB_Vector_setElement_UINT64(others, count - 1, sources[s]));
  }

  /* centrality<reached> = reached / others * reached / distance, and 0 elsewhere */
  TRY(filled_vector(centrality, n, 0));
  TRY(GrB_eWiseMult(*centrality, reached, NULL, GrB_DIV_FP64, reached, others, NULL));
  TRY(GrB_eWiseMult(*centrality, reached, GrB_TIMES_FP64, GrB_DIV_FP64, reached, distance, NULL));

done:
  GrB_free(&reached);
  GrB_free(&distance);
  GrB_free(&others);
  return keep_on_success(centrality, info);
}
