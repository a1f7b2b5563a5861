/* The k-truss of Cohen, "Trusses: cohesive subgraphs for social network analysis", 2008. Each round
 * counts the triangles on each edge with a masked product, and drops the edges in fewer than k - 2,
 * until a round drops none. */
#include "algorithms/try.h"

GrB_Info k_truss(GrB_Matrix* truss, GrB_Matrix A, int64_t k) {
  GrB_Info info;
  GrB_Index n, before, after;
  GrB_Semiring plus_one = NULL;
  GrB_Matrix edges = A;
  *truss = NULL;
  if (k < 3) return GrB_INVALID_VALUE;

  TRY(GrB_Matrix_nrows(&n, A));
  TRY(GrB_Matrix_nvals(&after, A));
  TRY(GrB_Semiring_new(&plus_one, GrB_PLUS_MONOID_INT64, GrB_ONEB_INT64));
  TRY(GrB_Matrix_new(truss, GrB_INT64, n, n));

  do {
    before = after;
    TRY(GrB_mxm(*truss, edges, NULL, plus_one, edges, edges, GrB_DESC_RST1));
    TRY(GrB_select(*truss, NULL, NULL, GrB_VALUEGE_INT64, *truss, k - 2, NULL));
    TRY(GrB_Matrix_nvals(&after, *truss));
    edges = *truss;
  } while (after < before);

done:
  GrB_free(&plus_one);
  if (info < GrB_SUCCESS) GrB_free(truss);
  return info;
}
