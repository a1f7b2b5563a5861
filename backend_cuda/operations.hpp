// The plug-in's operations, as device/interface.hpp describes them.
#pragma once

#include "memory.hpp"

namespace bitgb::gpu {

// kernels/vectors.cu
inline constexpr uint32_t kMostQueuedUpdates = 4;
inline constexpr uint32_t kMostQueuedArrays = 10 * kMostQueuedUpdates;

// Sets the 8-byte words of an array to one pattern.
struct Fill {
  uint64_t* pairs = nullptr;
  uint32_t count = 0;
  uint64_t pattern = 0;
};
inline Fill fill_of(void* array, size_t bytes, uint64_t pattern = 0) {
  return {static_cast<uint64_t*>(array), static_cast<uint32_t>(bytes / sizeof pattern), pattern};
}
// With their Census.
inline Fill cleared_bits(const Vector& y) {
  return fill_of(y.bits, bitmap_bytes(y.size) + sizeof(Census));
}
struct Fills {
  Fill each[2];
};

// Whatever reads a vector, other than an update, a count or a reduction, must flush first.
void queue_update(const Update& update);
// One launch at most, which also does the fills.
void flush_updates(const Fills& fills = {});
void drop_updates() noexcept;
// Whether a queued update reads or writes the block.
bool is_queued(const void* block) noexcept;
uint32_t count_entries(const Vector& x);
Reduction reduce(const Vector& x, Operator monoid);

// kernels/index.cu
void gather(const Gather& work);
void scatter(const Scatter& work);

// kernels/convert.cu
OwnedTiles pack(const Tiles& csr, uint32_t size);
OwnedTiles transpose(const Tiles& tiles);
// The tiles that have these keys, in a matrix of that shape. Their bits are zero.
OwnedTiles tiles_with_keys(OwnedPairs items, const Tiles& shape);
// The tiles whose flag is 1. There is one flag more than there are tiles.
OwnedTiles select_tiles(const Tiles& tiles, const uint32_t* flags);
// out[k] = in[0] + ... + in[k - 1] for k <= count. `in` has count + 1 elements.
DeviceArray<uint32_t> prefix_sums(const uint32_t* in, uint64_t count);

// kernels/schedule.cu
OwnedSchedule schedule(const Tiles& tiles);

// kernels/bmv.cu
bool bmv(const Bmv& product);

// kernels/bmm.cu
OwnedProduct bmm(const Bmm& product, bool counting);

// kernels/counts.cu
// For each row of each tile, by row_major_rank, the entries before it; and last, all of them.
DeviceArray<uint32_t> row_starts(const Tiles& tiles);
// The entries whose counts pass. `starts` are the pattern's, if the caller has them.
OwnedProduct select_counts(const BmmResult& counted, const CountTest& test,
                           DeviceArray<uint32_t> starts = {});

// kernels/bmm_sum.cu
uint64_t bmm_sum(const Bmm& product);

// kernels/spmm_bits.cu
void spmm_bits(const BitsSpmm& product);
// Both give the number of entries.
uint64_t update_bits(const BitsUpdate& update);
uint64_t count_bits(const BitRows& x);

// kernels/spmm_values.cu
void spmm_values(const ValuesSpmm& product);

// valued.cpp
void spmv(const Csr& a, bool transposed, const void* x, void* y);
Csr spgemm(const Csr& left, const Csr& right);
void forget_cusparse() noexcept;

// self_test.cpp. A wrong answer stops the first with Unusable, and the second with NoCusparse.
void self_test();
void test_cusparse();

}  // namespace bitgb::gpu
