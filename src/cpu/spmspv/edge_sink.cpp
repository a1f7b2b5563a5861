// The mask and the monoid of SpMSpV, applied to a batch of listed edges.
#include <cstring>

#include "algebra/loops.hpp"
#include "cpu/spmspv/spa.hpp"

namespace bitgb::spmspv {

// Moves the allowed edges to the front, and counts them.
size_t EdgeSink::keep_allowed(size_t count) {
  const RowMask mask = mask_;
  if (mask.bits == nullptr) return count;
  const Word flip = mask.complement ? 1 : 0;
  const auto keep = [&](auto move_source) {
    size_t kept = 0;
#pragma GCC unroll 4
    for (size_t at = 0; at < count; ++at) {
      const uint32_t target = targets_[at];
      const Index bit = mask.first + target;
      targets_[kept] = target;
      move_source(kept, at);
      kept += (mask.bits[bit / 64] >> bit % 64 ^ flip) & 1;
    }
    return kept;
  };
  if (monoid_ == nullptr) return keep([](size_t /*to*/, size_t /*from*/) {});
  return keep([this](size_t to, size_t from) { sources_[to] = sources_[from]; });
}

void EdgeSink::flush() {
  const size_t count = keep_allowed(std::exchange(count_, 0));
  const Frontier x = frontier_;
  IndexSet::Inserter reached(*y_.reached);
  if (monoid_ == nullptr) {
    for (size_t at = 0; at < count; ++at) reached.insert(targets_[at]);
  } else if (monoid_->is_generic()) {
    const size_t size = monoid_->lane->size;
    for (size_t at = 0; at < count; ++at) {
      std::byte* sum = static_cast<std::byte*>(y_.values) + targets_[at] * size;
      if (reached.insert(targets_[at])) {
        copy_value(sum, x.value(sources_[at]), size);
      } else {
        add_to(*monoid_->monoid->op, sum, x.value(sources_[at]));
      }
    }
  } else {
    with_lane_fold(*monoid_, [&]<class Fold>(Fold /*fold*/) {
      using Lane = typename Fold::Lane;
      static constexpr Lane kIdentity = Fold::identity();
      auto* const sums = static_cast<Lane*>(y_.values);
      for (size_t at = 0; at < count; ++at) {
        const uint32_t target = targets_[at];
        Lane term;
        std::memcpy(&term, x.value(sources_[at]), sizeof term);
        // Choosing the address keeps this free of branches.
        const Lane* const starts[] = {sums + target, &kIdentity};
        sums[target] = Fold::apply(*starts[reached.insert(target) ? 1 : 0], term);
      }
    });
  }
}

}  // namespace bitgb::spmspv
