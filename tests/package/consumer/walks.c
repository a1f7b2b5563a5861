#include "walks.h"

#include <GraphBLAS.h>
#include <stdio.h>

int print_walks(void) {
  enum { kVertices = 5 };
  GrB_Matrix A = NULL;
  int64_t walks = 0;

  GrB_init(GrB_NONBLOCKING);
  GrB_Matrix_new(&A, GrB_INT64, kVertices, kVertices);
  for (GrB_Index v = 0; v < kVertices; v++) {
    GrB_Matrix_setElement(A, 1, v, (v + 1) % kVertices);
    GrB_Matrix_setElement(A, 1, (v + 1) % kVertices, v);
  }
  GrB_mxm(A, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT64, A, A, NULL);
  GrB_reduce(&walks, NULL, GrB_PLUS_MONOID_INT64, A, NULL);
  printf("%d walks by %s\n", (int)walks, BitGB_version());
  GrB_free(&A);
  return GrB_finalize();
}
