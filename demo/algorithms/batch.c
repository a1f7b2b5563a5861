/* The first frontier of a batch of searches. */
#include "algorithms/batch.h"

#include "algorithms/try.h"

GrB_Info start_batch(GrB_Matrix* frontier, GrB_Type type, GrB_Index n, const GrB_Index* sources,
                     GrB_Index count) {
  GrB_Info info;
  TRY(GrB_Matrix_new(frontier, type, count, n));
  for (GrB_Index s = 0; s < count; s++) {
    TRY(GrB_Matrix_setElement_BOOL(*frontier, true, s, sources[s]));
  }

done:
  return info;
}
