/* A parent that has used OpenMP, and leaves GrB_init to its child. A child that hangs is ended. */
#include <GraphBLAS.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kSize = 100000 };

static int sums_in_parallel(void) {
  GrB_Vector v = NULL;
  int64_t sum = 0;
  alarm(60);
  GrB_init(GrB_BLOCKING);
  GrB_set(GrB_GLOBAL, 4, GxB_NTHREADS);
  GxB_set(GxB_CHUNK, 1.0);
  GrB_Vector_new(&v, GrB_INT64, kSize);
  GrB_assign(v, NULL, NULL, 0, GrB_ALL, kSize, NULL);
  GrB_apply(v, NULL, NULL, GrB_ROWINDEX_INT64, v, 1, NULL);
  GrB_reduce(&sum, NULL, GrB_PLUS_MONOID_INT64, v, NULL);
  return sum == (int64_t)kSize * (kSize + 1) / 2;
}

int main(void) {
  int threads = 0;
#pragma omp parallel num_threads(4) reduction(+ : threads)
  threads += 1;
  const pid_t child = fork();
  if (child == 0) _exit(sums_in_parallel() ? 0 : 1);
  int status = -1;
  return threads > 1 && waitpid(child, &status, 0) == child && status == 0 ? 0 : 1;
}
