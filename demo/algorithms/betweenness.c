/* Betweenness centrality by Brandes's algorithm, "A faster algorithm for betweenness centrality",
 * 2001, for a batch of sources at a time. Row s of each matrix belongs to the search from source s.
 *
 * The forward sweep keeps each level of the searches, with the number of shortest paths to each of
 * its vertices. The backward sweep passes each vertex's dependency to its parents, in proportion to
 * their paths. */
#include <math.h>
#include <stdlib.h>

#include "algorithms/batch.h"
#include "algorithms/try.h"

typedef struct {
  GrB_Matrix* paths; /* for each level */
  GrB_Index depth;   /* the number of levels */
} Levels;

static GrB_Info count_paths(Levels* levels, GrB_Matrix A, GrB_Semiring plus_first,
                            const GrB_Index* sources, GrB_Index count) {
  GrB_Info info;
  GrB_Index n, frontier_size = count;
  GrB_Matrix frontier = NULL, seen = NULL;

  TRY(GrB_Matrix_nrows(&n, A));
  TRY(start_batch(&frontier, GrB_FP64, n, sources, count));
  TRY(GrB_Matrix_new(&seen, GrB_BOOL, count, n));

  while (frontier_size > 0) {
    double most_paths;
    GrB_Matrix level = levels->paths[levels->depth++] = frontier;
    frontier = NULL;
    TRY(GrB_reduce(&most_paths, NULL, GrB_MAX_MONOID_FP64, level, NULL));
    TRY(isinf(most_paths) ? GrB_INVALID_VALUE : GrB_SUCCESS);

    /* seen<level> = true;  frontier<!seen> = level * A */
    TRY(GrB_Matrix_assign_BOOL(seen, level, NULL, true, GrB_ALL, count, GrB_ALL, n, GrB_DESC_S));
    TRY(GrB_Matrix_new(&frontier, GrB_FP64, count, n));
    TRY(GrB_mxm(frontier, seen, NULL, plus_first, level, A, GrB_DESC_RSC));
    TRY(GrB_Matrix_nvals(&frontier_size, frontier));
  }

done:
  GrB_free(&frontier);
  GrB_free(&seen);
  return info;
}

/* `share` is (1 + dependency) / paths. Its sum over a vertex's children is that vertex's dependency
 * for each of its own paths. */
static GrB_Info add_dependencies(GrB_Vector centrality, const Levels* levels, GrB_Matrix AT,
                                 GrB_Semiring plus_first, GrB_Index count) {
  GrB_Info info;
  GrB_Index n;
  GrB_Matrix share = NULL, dependency = NULL;

  TRY(GrB_Matrix_nrows(&n, AT));
  TRY(GrB_Matrix_new(&share, GrB_FP64, count, n));
  TRY(GrB_Matrix_new(&dependency, GrB_FP64, count, n));

  for (GrB_Index depth = levels->depth - 1; depth > 0; depth--) {
    GrB_Matrix paths = levels->paths[depth];
    TRY(GrB_mxm(share, paths, NULL, plus_first, share, AT, GrB_DESC_RS));
    TRY(GrB_eWiseMult(dependency, NULL, NULL, GrB_TIMES_FP64, share, paths, NULL));
    TRY(GrB_reduce(centrality, NULL, GrB_PLUS_FP64, GrB_PLUS_MONOID_FP64, dependency, GrB_DESC_T0));
    TRY(GrB_apply(share, NULL, GrB_PLUS_FP64, GrB_MINV_FP64, paths, NULL));
  }

done:
  GrB_free(&share);
  GrB_free(&dependency);
  return info;
}

static void free_levels(Levels* levels) {
  for (; levels->depth > 0; levels->depth--) GrB_free(&levels->paths[levels->depth - 1]);
}

GrB_Info betweenness(GrB_Vector* centrality, GrB_Matrix A, const GrB_Index* sources,
                     GrB_Index count) {
  GrB_Info info;
  GrB_Index n;
  GrB_Matrix AT = NULL;
  GrB_Semiring plus_first = NULL;
  Levels levels = {NULL, 0};
  *centrality = NULL;

  TRY(GrB_Matrix_nrows(&n, A));
  TRY(GrB_Semiring_new(&plus_first, GrB_PLUS_MONOID_FP64, GrB_FIRST_FP64));
  TRY(GrB_Matrix_new(&AT, GrB_BOOL, n, n));
  TRY(GrB_transpose(AT, NULL, NULL, A, NULL));
  TRY(GrB_Vector_new(centrality, GrB_FP64, n));
  TRY(GrB_Vector_assign_FP64(*centrality, NULL, NULL, 0, GrB_ALL, n, NULL));
  levels.paths = calloc(n + 1, sizeof(GrB_Matrix)); /* a search has at most n levels */
  TRY(levels.paths == NULL ? GrB_OUT_OF_MEMORY : GrB_SUCCESS);

  for (GrB_Index first = 0; first < count; first += BATCH_SIZE) {
    const GrB_Index size = batch_size(first, count);
    TRY(count_paths(&levels, A, plus_first, sources + first, size));
    TRY(add_dependencies(*centrality, &levels, AT, plus_first, size));
    free_levels(&levels);
  }

done:
  free_levels(&levels);
  free(levels.paths);
  GrB_free(&AT);
  GrB_free(&plus_first);
  return keep_on_success(centrality, info);
}
