// The peak memory of a matrix that is filled by setElement.
#include "streams.hpp"

#include <algorithm>
#include <random>
#include <string>

#include "harness/handle.hpp"
#include "meter.hpp"

namespace costs {
namespace {

// Elsewhere the library cannot tell that no other thread will fork, and so a reader's merge copies.
#if __has_include(<sys/single_threaded.h>)
constexpr bool kKnowsOfThreads = true;
#else
constexpr bool kKnowsOfThreads = false;
#endif

// `ratio` bounds the peak over what the matrix takes in the end.
void check_stream(GrB_Type type, GrB_Index size, GrB_Index entries, double ratio) {
  const size_t before = live_bytes();
  peak_bytes();
  const test::Matrix a = test::new_matrix(type, size, size);
  std::mt19937_64 random(entries);
  for (GrB_Index k = 1; k <= entries; ++k)
    OK(GrB_Matrix_setElement_UINT64(a, k, random() % size, random() % size));
  const size_t while_filling = peak_bytes();
  OK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
  const size_t most = std::max(while_filling, kKnowsOfThreads ? peak_bytes() : 0) - before;
  const size_t held = live_bytes() - before;
  if (static_cast<double>(most) >= ratio * static_cast<double>(held))
    test::fail("a matrix of " + std::to_string(held) + " bytes took " + std::to_string(most));
}

}  // namespace

void check_streams() {
  for (GrB_Type type : {GrB_BOOL, GrB_FP32, GrB_FP64}) {
    // Small values are merged as they come, and never held twice. Those of eight bytes are sorted
    // once, in about 30 bytes an entry, as in SuiteSparse.
    const double ratio = type == GrB_FP64 ? 2.6 : 2;
    for (const GrB_Index size : {GrB_Index{40000}, GrB_Index{1} << 40}) {
      for (const GrB_Index entries : {350000, 400000}) check_stream(type, size, entries, ratio);
    }
  }
}

}  // namespace costs
