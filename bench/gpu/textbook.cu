#include "kernels/tiles.cuh"
#include "textbook.hpp"

namespace bench {
namespace {

using namespace bitgb::gpu;

__global__ void multiply_rows(Tiles a, const float* values, const float* x, float* y) {
  if (warp_id() >= a.rows) return;
  const Extent row = extent_of(a, warp_id());
  float sum = 0;
  for (uint32_t at = row.begin + lane_id(); at < row.end; at += kLanes) {
    sum = fmaf(load(values + at), load(x + load(a.columns + at)), sum);
  }
  sum = warp_sum(sum);
  if (lane_id() == 0) store(y + warp_id(), sum);
}

template <class T>
__global__ void sum_neighbours(Tiles a, uint32_t length, const T* x, T* y) {
  if (thread_id() >= uint64_t{a.rows} * length) return;
  const auto own = static_cast<uint32_t>(thread_id());
  const Extent row = extent_of(a, own / length);
  T sum = 0;
  for (uint32_t at = row.begin; at < row.end; ++at) {
    const T term = load(x + uint64_t{load(a.columns + at)} * length + own % length);
    if constexpr (std::is_floating_point_v<T>) {
      sum += term;
    } else {
      sum |= term;
    }
  }
  store(y + own, sum);
}

__global__ void merge_rows(Tiles a, const uint32_t* rows, uint64_t* total) {
  uint32_t shared_columns = 0;
  if (thread_id() < a.count) {
    Extent left = extent_of(a, load(rows + thread_id()));
    Extent right = extent_of(a, load(a.columns + thread_id()));
    while (left.begin < left.end && right.begin < right.end) {
      const uint32_t x = load(a.columns + left.begin);
      const uint32_t y = load(a.columns + right.begin);
      shared_columns += x == y ? 1 : 0;
      left.begin += x <= y ? 1 : 0;
      right.begin += y <= x ? 1 : 0;
    }
  }
  const uint64_t sum = warp_sum(shared_columns);
  if (lane_id() == 0) atomic_add(total, sum);
}

}  // namespace

void textbook_spmv(const Tiles& a, const float* values, const float* x, float* y) {
  launch_warps(multiply_rows, a.rows, a, values, x, y);
}

void textbook_spmm(const Tiles& a, uint32_t length, const float* x, float* y) {
  launch_threads(sum_neighbours<float>, uint64_t{a.rows} * length, a, length, x, y);
}

void textbook_spmm(const Tiles& a, uint32_t length, const uint64_t* x, uint64_t* y) {
  launch_threads(sum_neighbours<uint64_t>, uint64_t{a.rows} * length, a, length, x, y);
}

void textbook_masked_sum(const Tiles& a, const uint32_t* rows, uint64_t* total) {
  launch_threads(merge_rows, a.count, a, rows, total);
}

}  // namespace bench
