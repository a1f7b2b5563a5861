#include "cpu/primitives/gaps.hpp"

#include "storage/convert.hpp"
#include "storage/reformat.hpp"
#include "storage/values.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Each copies the entries of x in a range of places, which begins at a multiple of 64.
template <class Lane>
void copy_listed(const Content& x, Extent range, Lane* to) {
  x.pattern->compressed().visit([&](auto row) {
    const auto* end = row.columns + x.nvals();
    const auto* first = std::lower_bound(row.columns, end, range.begin);
    const auto* last = std::lower_bound(first, end, range.end);
    scatter_values(to, x.value(first - row.columns), first, last - first, sizeof(Lane));
  });
}

template <class Lane>
void copy_present(const Content& x, Extent range, Lane* to) {
  const Lane* from = x.values.as<Lane>();
  for (Index word = range.begin / 64; word < words_for(range.end); ++word) {
    const Word present = x.pattern->bits()[word];
    if (present == kAllBits) {
      std::copy_n(from + 64 * word, 64, to + 64 * word);
    } else {
      for_each_bit(present, 64 * word, [=](Index at) { to[at] = from[at]; });
    }
  }
}

// A NaN may be the neutral sum, and a zero the sum of gaps that are -0.
template <class Fold>
bool has_moved(typename Fold::Lane sum) {
  if constexpr (Fold::kIsExtreme && kIsFloat<typename Fold::Lane>) return !scalar::is_nan(sum);
  return sum != Fold::identity();
}

template <class Fold>
bool all_move_sums(const Content& x, Extent range) {
  const auto moves = [lanes = x.values.as<typename Fold::Lane>()](Index at) {
    return Fold::kAddsFloats ? lanes[at] > 0 : has_moved<Fold>(lanes[at]);
  };
  unsigned all = 1;
  if (x.pattern->is_bitmap()) {
    for_each_bit(x.pattern->bits(), range.begin, range.end, [&](Index at) { all &= moves(at); });
  } else {
    for (Index at = range.begin; at < range.end; ++at) all &= moves(at);
  }
  return all != 0;
}

}  // namespace

bool moves_every_sum(const Content& x, const LaneMonoid& add) {
  std::atomic<bool> moves = false;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    // Under the other monoids, terms can cancel.
    if constexpr (Fold::kAddsFloats || Fold::kIsExtreme ||
                  std::is_same_v<typename Fold::Op, scalar::Bor> ||
                  std::is_same_v<typename Fold::Op, scalar::Band>) {
      moves = !x.iso;
      parallel_ranges(x.iso ? 0 : x.pattern->value_slots(), x.nvals(), [&](Index begin, Index end) {
        if (!all_move_sums<Fold>(x, {begin, end})) moves = false;
      });
    }
  });
  return moves;
}

MovedSums moved_sums(const LaneMonoid& add) {
  MovedSums test = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    test = [](const void* sums) {
      return run_wide(64, [lanes = static_cast<const typename Fold::Lane*>(sums)] {
        uint8_t flags[64];
        for (size_t k = 0; k < 64; ++k) flags[k] = has_moved<Fold>(lanes[k]) ? 1 : 0;
        return word_of_flags(flags);
      });
    };
  });
  return test;
}

Content with_gaps_filled(const Content& x, const void* gap) {
  Content given = without_iso(x);
  if (given.pattern->is_full()) return given;
  const bool is_sparse = given.pattern->is_sparse();
  if (is_sparse) given.pattern->compressed();
  const Index size = given.pattern->cols();
  Buffer values(array_bytes(size, x.type->size));
  with_index_type(x.type->size == 8, [&]<class Lane>(Lane /*lane*/) {
    parallel_ranges(size, size / 2 + work_per_indexed_entry() * x.nvals(),
                    [&, to = values.edit_as<Lane>()](Index begin, Index end) {
                      fill_values(to + begin, gap, end - begin, sizeof(Lane));
                      (is_sparse ? copy_listed<Lane> : copy_present<Lane>)(given, {begin, end}, to);
                    });
  });
  return {x.type, is_sparse ? bitmap_pattern(*given.pattern) : given.pattern, std::move(values),
          false, x.by_col};
}

}  // namespace bitgb
