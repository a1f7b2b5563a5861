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
          product.complement ? kAllLanes : 0, product.y.bits};
}

// Leaves y without entries, and with the identity wherever partial results may be added.
template <class Value>
void clear_output(const Bmv& product, Value identity, Fill counters = {}) {
  if (product.is_cleared) return flush_updates();
  const Vector& y = product.y;
  Fills fills{{fill_of(y.bits, bit_capacity(y.size)), counters}};
  if constexpr (!std::is_empty_v<Value>) {
    uint64_t pattern = same_bits<BitsOf<Value>>(identity);
    if (sizeof(Value) == 4) pattern |= pattern << 32;
    if (product.push || product.schedule.piece_count != 0) {
      fills.each[2] = fill_of(y.values, value_capacity(y.size, sizeof(Value)), pattern);
    }
  }
  flush_updates(fills);
}

// The number of pieces stays on the device, so the host waits only if it has set a limit.
template <uint32_t E, class Scheme>
bool run_push(const Bmv& product, const Scheme& scheme) {
  const Tiles& a = product.a;
  const uint64_t most = std::min(tile_rows(a), a.count) + uint64_t{a.count / kTilesPerPiece<E>};
  const recycler::Scratch<Piece> pieces(most + 1);
  const recycler::Scratch<FrontierSize> size(1);
  clear_output(product, scheme.start(), fill_of(size.get(), sizeof(FrontierSize)));
  launch_threads(list_frontier<E>, tile_rows(a), a, bitmaps_of(product), pieces.get(), size.get());
  FrontierSize known{static_cast<uint32_t>(most), 0};
  if (product.most_pushed < a.count) platform::download(&known, size.get(), sizeof known);
  if (known.tiles > product.most_pushed) return false;
  launch_warps(push<E, Scheme>, std::min<uint64_t>(known.pieces, kPushingWarps), a, pieces.get(),
               size.get(), bitmaps_of(product), scheme);
  return true;
}

template <class Scheme, class Value>
bool run_pull(const Bmv& product, const Scheme& scheme, Value identity) {
  const Schedule& plan = product.schedule;
  clear_output(product, identity);
  const uint64_t warps =
      plan.piece_count + ceil_div(uint64_t{tile_rows(product.a)} << plan.team_log2, kLanes);
  with_tile_size(product.a.size, [&](auto size) {
    launch_warps(pull<size(), Scheme>, warps, product.a, plan, bitmaps_of(product), scheme);
  });
  return true;
}

template <class Scheme>
bool run(const Bmv& product, const Scheme& scheme) {
  if (!product.push) return run_pull(product, scheme, scheme.start());
  bool done = false;
  with_tile_size(product.a.size, [&](auto size) { done = run_push<size()>(product, scheme); });
  return done;
}

template <class T>
bool run_full(const Bmv& product) {
  const Vector& x = product.x;
  const BinFullFull<T> scheme{{product.monoid, is_signed(product.y.kind)},
                              x.form == Values::Array ? static_cast<const T*>(x.values) : nullptr,
                              static_cast<uint32_t>(x.scalar),
                              static_cast<T*>(product.y.values)};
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
  if (y.kind == Kind::FP32) return run_full<float>(product);
  if (y.kind == Kind::FP64) return run_full<double>(product);
  return bytes_of(y.kind) == 4 ? run_full<uint32_t>(product) : run_full<uint64_t>(product);
}

}  // namespace bitgb::gpu
