// Picks and launches the kernel of a matrix-vector product. Each scheme is masked or not by its
// arguments, and adds into an output that starts empty.
#include <algorithm>

#include "kernels/cells.cuh"
#include "kernels/pull.cuh"
#include "kernels/push.cuh"
#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

// About as many as a large device runs at once.
constexpr uint64_t kPushingWarps = 8192;

Bitmaps bitmaps_of(const Bmv& product) {
  return {product.x.presence == Presence::Bits ? product.x.bits : nullptr, product.mask,
          product.complement ? kAllLanes : 0, product.y.bits,
          product.counts_entries() ? census_in(product.y.bits, product.y.size) : nullptr};
}

template <class Scheme, class Visit>
void with_size_for(const Tiles& a, Visit visit) {
  if constexpr (requires { &Scheme::weights; }) {
    visit(TileSize<1>{});
  } else {
    with_tile_size(a.size, visit);
  }
}

// Partial results can be added only to values that start as the identity.
template <class Value>
Fill cleared_values(const Vector& y, Value identity) {
  if constexpr (std::is_empty_v<Value>) {
    return {};
  } else {
    return fill_of(y.values, value_capacity(y.size, sizeof(Value)), repeated_bits(identity));
  }
}

// The number of pieces stays on the device, so the host waits only if it has set a limit.
template <uint32_t E, class Scheme>
bool run_push(const Bmv& product, const Scheme& scheme) {
  const Tiles& a = product.a;
  const Vector& y = product.y;
  const uint64_t most = std::min(tile_rows(a), a.count) + uint64_t{a.count / tiles_per_piece(E)};
  const recycler::Scratch<Piece> pieces(most + 1);
  const Fill values = cleared_values(y, scheme.start());
  const FrontierSize* size =
      list_frontier(product, pieces.get(), product.is_sparse ? Fill{} : values);
  FrontierSize known{static_cast<uint32_t>(most), 0};
  if (product.most_pushed < a.count) platform::download(&known, size, sizeof known);
  if (known.tiles > product.most_pushed) return false;

  const uint64_t warps = std::min<uint64_t>(known.pieces, kPushingWarps);
  const ListRoom list{product.is_sparse ? list_in(y.bits, y.size) : nullptr,
                      static_cast<uint32_t>(list_capacity(y.size))};
  if (product.is_sparse && values.count != 0) {
    launch_warps(push<E, Reset>, warps, a, pieces.get(), size, bitmaps_of(product), list,
                 Reset{{}, y.values, y.kind, values.pattern});
  }
  launch_warps(push<E, Scheme>, warps, a, pieces.get(), size, bitmaps_of(product), list, scheme);
  return true;
}

template <class Scheme, class Value>
bool run_pull(const Bmv& product, const Scheme& scheme, Value identity) {
  const Schedule& plan = product.schedule;
  const bool needs_identity = plan.piece_count != 0 && (!product.is_cleared || product.is_sparse);
  flush_updates({{product.is_cleared ? Fill{} : cleared_bits(product.y),
                  needs_identity ? cleared_values(product.y, identity) : Fill{}}});
  const uint64_t warps =
      plan.piece_count + ceil_div(uint64_t{tile_rows(product.a)} << plan.team_log2, kLanes);
  with_size_for<Scheme>(product.a, [&](auto size) {
    launch_warps(pull<size(), Scheme>, warps, product.a, plan, bitmaps_of(product), scheme);
  });
  return true;
}

template <class Scheme>
bool run(const Bmv& product, const Scheme& scheme) {
  if (!product.push) return run_pull(product, scheme, scheme.start());
  bool done = false;
  with_size_for<Scheme>(product.a, [&](auto size) { done = run_push<size()>(product, scheme); });
  return done;
}

template <class T>
bool run_full(const Bmv& product) {
  const Vector& x = product.x;
  const BinFullFull<T> scheme{{product.monoid, is_signed(product.y.kind)},
                              x.form == Values::Array ? static_cast<const T*>(x.values) : nullptr,
                              static_cast<uint32_t>(x.scalar),
                              static_cast<T*>(product.y.values)};
  if (product.scheme == Scheme::Valued) {
    return run(product, Valued<T>{scheme, product.weights, x.values, product.y.kind});
  }
  if (!product.push && scheme.terms != nullptr) {
    if (product.monoid == Op::Plus) return run_pull(product, BinFullSum<T>{scheme}, scheme.start());
    if (scheme.monoid.selects()) return run_pull(product, BinFullLeast<T>{scheme}, scheme.start());
  }
  return run(product, scheme);
}

}  // namespace

bool bmv(const Bmv& product) {
  const Vector& y = product.y;
  if (y.size == 0) return true;
  if (product.scheme == Scheme::BinBinBin) return run(product, BinBinBin{});
  if (product.scheme == Scheme::BinBinFull) {
    return run(product, BinBinFull{static_cast<uint32_t*>(y.values)});
  }
  return with_lane_type(y.kind, [&]<class T>(T /*lane*/) { return run_full<T>(product); });
}

}  // namespace bitgb::gpu
