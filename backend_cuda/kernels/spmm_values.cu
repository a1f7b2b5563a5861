// A graph times a dense matrix of terms, as in a graph neural network: sums of whole rows, for
// which the gaps of a bitmap are first filled with the monoid's identity.
#include "kernels/cells.cuh"
#include "kernels/monoids.cuh"
#include "kernels/spmm.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

// The bits of a spot's word, from its cell on. A pack never straddles two words.
__device__ uint64_t bits_from(const BitRows& pattern, Spot spot) {
  return load(pattern.words + uint64_t{spot.vertex} * pattern.stride + spot.cell / 64) >>
         spot.cell % 64;
}

template <class T>
__global__ void fill_gaps(DenseRows<T> x, BitRows present, T identity) {
  if (thread_id() >= uint64_t{present.vertices} * x.length) return;
  const auto at = static_cast<uint32_t>(thread_id());
  if ((bits_from(present, {at / x.length, at % x.length}) & 1) == 0) store(x.cells + at, identity);
}

// kAdds compiles PLUS in, where the monoid would be looked up for each term.
template <class T, bool kAdds>
struct RowSum {
  DenseRows<T> x;
  DenseRows<T> y;  // starts as the identity, if any row is cut
  BitRows wanted;
  Monoid<T> monoid;
  T identity = monoid.identity();

  __device__ bool start(Spot spot, Pack<T>& total) const {
    BITGB_UNROLL
    for (T& cell : total.cells) cell = identity;
    return wanted.words == nullptr || (bits_from(wanted, spot) & low_bits(Pack<T>::kCells)) != 0;
  }
  __device__ T add(T left, T right) const { return kAdds ? left + right : monoid(left, right); }
  __device__ static bool is_settled(const Pack<T>& /*total*/) { return false; }
  __device__ void finish(Spot spot, const Pack<T>& total, bool is_cut) const {
    if (!is_cut) return y.write(spot, total);
    y.for_each_cell(spot, [&](T* cell, uint32_t k) { monoid.deposit(cell, total.cells[k]); });
  }
};

template <class T>
void sum_rows(const ValuesSpmm& product) {
  const Tiles& a = product.a;
  const Monoid<T> monoid{product.monoid.op, is_signed(product.monoid.kind)};
  const DenseRows<T> x{static_cast<T*>(product.x), product.width};
  const DenseRows<T> y{static_cast<T*>(product.y), product.width};
  if (product.present.words != nullptr) {
    launch_threads(fill_gaps<T>, uint64_t{a.cols} * x.length, x, product.present,
                   monoid.identity());
  }
  if (product.schedule.piece_count != 0) {
    const size_t bytes = value_capacity(size_t{a.rows} * y.length, sizeof(T));
    flush_updates({{fill_of(y.cells, bytes, repeated_bits(monoid.identity()))}});
  }
  if constexpr (std::is_floating_point_v<T>) {
    if (monoid.op == Op::Plus) {
      return launch_pull<T>(a, product.schedule, RowSum<T, true>{x, y, product.wanted, monoid});
    }
  }
  launch_pull<T>(a, product.schedule, RowSum<T, false>{x, y, product.wanted, monoid});
}

}  // namespace

void spmm_values(const ValuesSpmm& product) {
  with_lane_type(product.monoid.kind, [&]<class T>(T /*lane*/) { sum_rows<T>(product); });
}

}  // namespace bitgb::gpu
