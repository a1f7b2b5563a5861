// Views derived from a pattern: built on demand, kept with it, and dropped when it changes.
#pragma once

#include <array>
#include <atomic>

#include "storage/b2sr/b2sr.hpp"
#include "storage/csr/sell.hpp"
#include "storage/pattern.hpp"
#include "support/fork.hpp"

namespace bitgb {

// A value built at most once, by whichever reader needs it first. A failed build can be retried.
template <class T>
class Lazy {
 public:
  const T* peek() const { return ready_.load(std::memory_order_acquire) ? &value_ : nullptr; }

  template <class Build>
  const T& get(Build&& build) {
    if (peek() != nullptr) return value_;
    const std::lock_guard lock(mutex_);
    if (peek() == nullptr) {
      value_ = build();
      ready_.store(true, std::memory_order_release);
    }
    return value_;
  }

 private:
  std::atomic<bool> ready_{false};
  BuildMutex mutex_;
  T value_{};
};

// See value_views.hpp. Holding the values makes them shared, so they cannot change in place while
// this stands for them.
struct ValueViews {
  Buffer values;
  PatternRef truthy{};
  PatternRef falsy{};
  PatternRef transpose{};  // null if the pattern is its own
  Buffer transposed_values{};
};

struct PatternViews {
  std::array<Lazy<TilesRef>, 4> tiles;   // by tile_size_rank
  std::shared_ptr<const TileRuns> runs;  // of a kept pattern; under a CommitLock
  std::array<Lazy<Index>, 4> estimated_tiles;
  Lazy<Sell> sell;
  Lazy<RowProfile> row_profile;
  Lazy<CsrArrays> wide_rows;   // for iterators that read only 64-bit indices
  Lazy<PatternRef> sparse;     // of a bitmap or full pattern
  Lazy<PatternRef> transpose;  // null if the pattern is its own

  // The planner's accounts: time that each missing view would have saved so far.
  std::array<std::atomic<float>, 4> forgone_by_tiles{};
  std::atomic<float> forgone_by_sell{0};
  std::atomic<float> forgone_by_transpose{0};
  std::atomic<float> forgone_by_transposed_values{0};
  std::atomic<int> value_transposes{0};   // how often that view was built
  std::atomic<float> spent_unsampled{0};  // on CSR, before tiles were considered

  BuildMutex mutex;  // guards the members below
  ValueViews of_values;
  std::shared_ptr<void> device;  // the GPU's copy, opaque here
  BuildMutex expansion;          // held while tiles are expanded to rows
};

// Tiles of a sparse pattern for which can_index_tiles holds, packed on first use.
const TilesRef& tiles_of(const Pattern& pattern, unsigned size);
// Null if they have not been packed. This and the next merge the runs of a kept pattern.
const Tiles* held_tiles(const Pattern& pattern, unsigned size);
// The smallest size held, or null.
const Tiles* held_tiles(const Pattern& pattern);
// From a small sample, unless the tiles are held.
Index estimated_tiles(const Pattern& pattern, unsigned size);
// The size whose three arrays are smallest, by that estimate.
unsigned most_compact_tile_size(const Pattern& pattern);

// Of a pattern that has rows, not hypersparse, and for which can_tile holds. Built on first use.
const Sell& sell_of(const Pattern& pattern);
// Null if it has not been built.
const Sell* held_sell(const Pattern& pattern);
const RowProfile& row_profile_of(const Pattern& pattern);

// The rows of a sparse pattern with 64-bit indices, which live as long as it does.
const CsrArrays& wide_rows_of(const Pattern& pattern);

// The pattern itself if it is sparse.
PatternRef sparse_pattern(const PatternRef& pattern);
// The pattern itself if it is symmetric.
PatternRef transposed_pattern(const PatternRef& pattern);
// Null if it has not been built.
PatternRef held_transpose(const PatternRef& pattern);

}  // namespace bitgb
