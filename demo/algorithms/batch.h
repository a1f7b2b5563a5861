/* Searches from many sources go in batches: a matrix with a row for each source's frontier, so that
 * one product moves them all. */
#ifndef DEMO_BATCH_H
#define DEMO_BATCH_H

#include "algorithms/algorithms.h"

/* As many as the bits of a word. Memory grows with this times the number of vertices. */
enum { BATCH_SIZE = 64 };

/* The size of the batch that starts at `first` of `count` sources. */
static inline GrB_Index batch_size(GrB_Index first, GrB_Index count) {
  return count - first < BATCH_SIZE ? count - first : BATCH_SIZE;
}

/* A new count-by-n matrix with a 1 at (s, sources[s]). The caller frees it, even after a failure.
 */
GrB_Info start_batch(GrB_Matrix* frontier, GrB_Type type, GrB_Index n, const GrB_Index* sources,
                     GrB_Index count);

#endif
