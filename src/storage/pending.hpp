// The changes that a sparse matrix has not merged into its base yet.
//
// They are a log, so that a stream of setElement calls only appends. A hash index of the log is
// brought up to date by the first reader that needs it. Rows and columns are those of the base's
// pattern.
#pragma once

#include <optional>
#include <span>

#include "storage/content.hpp"
#include "storage/values.hpp"

namespace bitgb {

// The entry's value in a base that may be smaller than its matrix, which has since grown; or null.
const std::byte* find_in_base(const Content& base, Index row, Index col);

struct SortedTuples;

class PendingUpdates {
 public:
  Index size() const { return count_; }
  bool empty() const { return count_ == 0; }
  size_t bytes() const;

  // A null value removes the entry. On failure the log is as it was.
  void add(const Content& base, Index row, Index col, const void* value);
  // The same for a value, if that takes only a few stores and leaves the log no longer than
  // append_up_to() has allowed. Says whether it did.
  bool try_append(Index row, Index col, const void* value);
  void append_up_to(Index count) { append_limit_ = wide_ ? 0 : std::min(count, capacity_); }
  // For a log that is to become a whole matrix: how long it may get before this is asked again, or
  // 0 if it had better be merged now. A merge would save little memory where the log has large
  // values and few updates of the same cell, and it costs much time unless they come in order.
  Index allowance(const Pattern& base);
  // Takes back the updates from `count` on, none of which has been indexed.
  void truncate(Index count) noexcept;
  // The base after the updates, in their order. It has the matrix's present dimensions.
  Content applied_to(const Content& base) const;
  // The same within the base's own arrays, where that is possible. On failure the base has the
  // entries that it had.
  bool can_apply_in_place(const Content& base) const;
  void apply_in_place(Content& base) const;
  // Whether the base is iso, and stays so.
  bool keeps_iso(const Content& base) const;

  // The updates in some rows, which rise, or with `flipped` in some columns and transposed.
  PendingUpdates in_lines(const Content& base, std::span<const Index> lines, bool flipped) const;

  Index unindexed() const { return count_ - indexed_; }
  // Its caller keeps other readers out. The next two need it.
  void update_index(const Content& base);
  // What the latest update of a cell left there: a value, or null. Nothing if there is no update.
  std::optional<const std::byte*> find(Index row, Index col) const;
  // Entries added less entries removed.
  int64_t net_entries() const { return net_entries_; }

 private:
  using Slot = uint32_t;  // one more than the number of an update, or 0

  Index row_of(Index update) const {
    return wide_ ? rows_.as<uint64_t>()[update] : rows_.as<uint32_t>()[update];
  }
  Index col_of(Index update) const {
    return wide_ ? cols_.as<uint64_t>()[update] : cols_.as<uint32_t>()[update];
  }
  // Null for a removal.
  const std::byte* value_of(Index update) const;
  SortedTuples sorted_for(const Content& base) const;
  // The last value that each cell was given. A removal counts as an entry of any value.
  Content written(const Content& base, SortedTuples sorted) const;
  bool is_in_order() const;  // of the rows
  bool has_many_repeats() const;
  void grow(const Content& base);
  void store_value(const void* value);
  size_t probe(std::span<const Slot> table, Index row, Index col) const;

  Index count_ = 0;
  Index capacity_ = 0;
  Index append_limit_ = 0;
  Index allowance_ = 0;
  size_t value_size_ = 0;
  bool wide_ = false;   // of the indices
  bool is_iso_ = true;  // `values_` has no more than one value, which stands for all
  Buffer rows_;
  Buffer cols_;
  Buffer values_;
  List<Word> removals_;  // a bit for each update, as far as the last removal

  List<Slot> table_;  // open addressing, at most half full
  Index indexed_ = 0;
  int64_t net_entries_ = 0;
};

inline bool PendingUpdates::try_append(Index row, Index col, const void* value) {
  if (count_ >= append_limit_ || values_.size() == 0) return false;
  const bool is_stored = with_value_mover(value_size_, [&](auto move) {
    if (is_iso_) return std::memcmp(values_.data(), value, move.size()) == 0;
    move(values_.edit(), count_, value, 0);
    return true;
  });
  if (!is_stored) return false;
  rows_.edit_as<uint32_t>()[count_] = static_cast<uint32_t>(row);
  cols_.edit_as<uint32_t>()[count_] = static_cast<uint32_t>(col);
  ++count_;
  return true;
}

}  // namespace bitgb
