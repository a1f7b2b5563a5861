/* Counting edges, which several of the algorithms begin with. */
#ifndef DEMO_DEGREES_H
#define DEMO_DEGREES_H

#include "algorithms/algorithms.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The number of entries in each row of A, as FP64. A row with none has no entry. */
GrB_Info out_degrees(GrB_Vector* degree, GrB_Matrix A);

#ifdef __cplusplus
}
#endif

#endif
