#include "cpu/index/index_list.hpp"

#include <algorithm>
#include <atomic>

#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

constexpr Index kIndicesPerUnitOfWork = 2;

struct Survey {
  std::atomic<bool> outside{false};
  std::atomic<bool> unordered{false};
};

// Collects the sign bits of differences, which vectorises where 64-bit comparisons would not.
template <class I>
void survey(Survey& found, const I* indices, Index count, Index dimension) {
  parallel_ranges(count, count / kIndicesPerUnitOfWork, [&](Index begin, Index end) {
    const auto [outside, unordered] = run_wide(end - begin, [=] {
      Index beyond = indices[begin] | (dimension - 1 - indices[begin]);
      Index backwards = 0;
      for (Index k = std::max<Index>(begin, 1); k < end; ++k) {
        const Index index = indices[k];
        beyond |= index | (dimension - 1 - index);
        backwards |= index - indices[k - 1] - 1;
      }
      return std::pair(beyond, backwards);
    });
    if (static_cast<int64_t>(outside) < 0) found.outside = true;
    if (static_cast<int64_t>(unordered) < 0) found.unordered = true;
  });
}

void require_below(Index index, Index dimension, const char* what) {
  if (index < dimension) return;
  fail(GrB_INDEX_OUT_OF_BOUNDS, "%s index %" PRIu64 " is out of bounds: it must be below %" PRIu64,
       what, index, dimension);
}

// Saturates, so that a sequence over all of 64 bits is out of bounds and not empty.
Index steps_in(Index distance, Index step) { return std::min(distance / step, UINT64_MAX - 1) + 1; }

}  // namespace

IndexList IndexList::all(Index count) {
  IndexList list;
  list.count_ = count;
  return list;
}

IndexList IndexList::sequence(Index first, int64_t step, Index count) {
  IndexList list;
  list.all_ = false;
  list.first_ = count == 0 ? 0 : first;
  list.step_ = count <= 1 ? 1 : step;
  list.count_ = count;
  list.rising_ = list.step_ > 0;
  return list;
}

IndexList IndexList::list(const uint32_t* indices, Index count) {
  IndexList result = sequence(0, 1, count);
  if (count != 0) result.array_ = indices;
  return result;
}

IndexList IndexList::list(const uint64_t* indices, Index count) {
  IndexList result = sequence(0, 1, count);
  if (count != 0) result.array_ = indices;
  result.wide_ = true;
  return result;
}

IndexList IndexList::stride(Index first, Index last, Index step) {
  const Index count = step == 0 || last < first ? 0 : steps_in(last - first, step);
  return sequence(first, static_cast<int64_t>(step), count);
}

IndexList IndexList::backwards(Index first, Index last, Index step) {
  const Index count = step == 0 || first < last ? 0 : steps_in(first - last, step);
  return sequence(first, static_cast<int64_t>(-step), count);
}

IndexList IndexList::as_counted(Index dimension, Index operand_size) const {
  const bool is_prefix = all_ && count_ < dimension && count_ == operand_size;
  return is_prefix ? span(0, count_) : *this;
}

IndexList IndexList::within(Index dimension, const char* what) const {
  IndexList result = *this;
  if (all_) {
    result.count_ = dimension;
    return result;
  }
  if (!is_sequence()) {
    Survey found;
    if (wide_) {
      survey(found, static_cast<const uint64_t*>(array_), count_, dimension);
    } else {
      survey(found, static_cast<const uint32_t*>(array_), count_, dimension);
    }
    for (Index k = 0; found.outside && k < count_; ++k) require_below((*this)[k], dimension, what);
    result.rising_ = !found.unordered;
    if (result.rising_ && (*this)[count_ - 1] - (*this)[0] == count_ - 1) {
      result = sequence((*this)[0], 1, count_);
    }
  } else if (count_ != 0) {
    require_below(std::max(result[0], result[result.count_ - 1]), dimension, what);
  }
  result.all_ = result.is_contiguous() && result.count_ == dimension;
  return result;
}

const Index* IndexList::read(Index k, Index count, Index* scratch) const {
  if (is_sequence()) {
    for (Index at = 0; at < count; ++at)
      scratch[at] = first_ + (k + at) * static_cast<Index>(step_);
  } else if (wide_) {
    return static_cast<const uint64_t*>(array_) + k;
  } else {
    std::copy_n(static_cast<const uint32_t*>(array_) + k, count, scratch);
  }
  return scratch;
}

std::optional<Index> IndexList::place_of(Index index) const {
  const auto distance = static_cast<int64_t>(index - first_);
  const int64_t place = step_ == 1 ? distance : distance / step_;
  if (place * step_ != distance || static_cast<Index>(place) >= count_) return std::nullopt;
  return place;
}

}  // namespace bitgb
