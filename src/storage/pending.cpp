#include "storage/pending.hpp"

#include <array>

#include "storage/csr/assemble.hpp"
#include "storage/csr/sparse_union.hpp"
#include "storage/filter.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/values.hpp"
#include "support/fork.hpp"

namespace bitgb {
namespace {

constexpr Index kFirstCapacity = 32;
// From this length on, spare room would show in a program's peak memory, so it grows by less.
constexpr Index kLongLog = Index{1} << 15;

// Its top bits are the well mixed ones.
Index hash_of_cell(Index row, Index col) {
  constexpr Index kGoldenRatio = 0x9e3779b97f4a7c15;
  const Index mixed = row * kGoldenRatio;
  return ((mixed ^ mixed >> 32) + col) * kGoldenRatio;
}

// Without the entries that the changes name, at the positions that `removes` is true of.
template <class Removes>
Content without(Content content, const PatternRef& changes, const Removes& removes) {
  if (content.iso && content.pattern->is_kept_as_tiles()) {
    auto marks = Array<Word>::zeroed(words_for(changes->entries()));
    Word* removals = marks.edit();
    for (Index at = 0; at < changes->entries(); ++at) {
      if (removes(at)) set_bit(removals, at);
    }
    content.pattern =
        kept_within(*content.pattern, Filter(changes, std::move(marks)).pattern(), true);
    return content;
  }
  Array<Word> kept(words_for(content.nvals()));
  Word* bits = kept.edit();
  std::fill_n(bits, kept.size(), kAllBits);
  bits[kept.size() - 1] = low_bits((content.nvals() - 1) % 64 + 1);
  for_each_entry(*changes, [&](Index row, Index col, Index at) {
    if (const auto found = removes(at) ? content.pattern->find(row, col) : std::nullopt)
      clear_bit(bits, *found);
  });
  const Filter filter(content.pattern, std::move(kept));
  return filter(std::move(content));
}

}  // namespace

const std::byte* find_in_base(const Content& base, Index row, Index col) {
  const Pattern& pattern = *base.pattern;
  if (row >= pattern.rows() || col >= pattern.cols()) return nullptr;
  if (base.nvals() == 0) return nullptr;
  return base.by_col ? base.find(col, row) : base.find(row, col);
}

size_t PendingUpdates::bytes() const {
  return rows_.size() + cols_.size() + values_.size() + removals_.size() * sizeof(Word) +
         table_.size() * sizeof(Slot);
}

// An array that has grown before another fails to is only longer than it need be.
void PendingUpdates::grow(const Content& base) {
  wide_ = needs_wide(base.pattern->rows(), base.pattern->cols(), 0);
  value_size_ = base.type->size;
  const size_t index_size = wide_ ? sizeof(uint64_t) : sizeof(uint32_t);
  const Index capacity = std::max(kFirstCapacity, count_ + count_ / (count_ < kLongLog ? 2 : 8));
  rows_.extend(array_bytes(capacity, index_size));
  cols_.extend(array_bytes(capacity, index_size));
  if (!is_iso_) values_.extend(array_bytes(capacity, value_size_));
  capacity_ = capacity;
}

void PendingUpdates::store_value(const void* value) {
  if (is_iso_ && values_.size() == 0) values_ = Buffer::copy_of(value, value_size_);
  if (is_iso_) {
    if (std::memcmp(values_.data(), value, value_size_) == 0) return;
    Buffer each(array_bytes(capacity_, value_size_));
    fill_values(each.edit(), values_.data(), count_, value_size_);
    values_ = std::move(each);
    is_iso_ = false;
  }
  with_value_mover(value_size_, [&](auto move) { move(values_.edit(), count_, value, 0); });
}

void PendingUpdates::add(const Content& base, Index row, Index col, const void* value) {
  try {
    if (count_ == capacity_) grow(base);
    if (value != nullptr) {
      store_value(value);
    } else {
      removals_.resize(words_for(count_ + 1));
      set_bit(removals_.data(), count_);
    }
  } catch (const Error&) {
    truncate(count_);
    throw;
  }
  with_index_type(wide_, [&]<class I>(I /*index*/) {
    rows_.edit_as<I>()[count_] = static_cast<I>(row);
    cols_.edit_as<I>()[count_] = static_cast<I>(col);
  });
  ++count_;
}

bool PendingUpdates::is_in_order() const {
  Index update = 1;
  while (update < count_ && row_of(update - 1) <= row_of(update)) ++update;
  return update >= count_;
}

// Samples the cells whose hash is small, so that a cell comes with all its updates or with none. A
// few cells that are updated very often may all escape that, but then the sample is too short.
bool PendingUpdates::has_many_repeats() const {
  constexpr size_t kExpected = 256;
  std::array<Index, 2 * kExpected> sample;
  size_t taken = 0;
  const Index bound = UINT64_MAX / count_ * kExpected;
  for (Index update = 0; update < count_ && taken < sample.size(); ++update) {
    const Index hash = hash_of_cell(row_of(update), col_of(update));
    if (hash < bound) sample[taken++] = hash;
  }
  std::sort(sample.begin(), sample.begin() + taken);
  const size_t cells = std::unique(sample.begin(), sample.begin() + taken) - sample.begin();
  return cells < kExpected * 3 / 4;
}

Index PendingUpdates::allowance(const Pattern& base) {
  if (is_iso_ || value_size_ < sizeof(uint64_t) || !removals_.empty()) return 0;
  if (count_ < allowance_) return allowance_;
  const bool may_double = !wide_ && sorts_in_words(base.rows(), base.cols(), 2 * count_) &&
                          !is_in_order() && !has_many_repeats();
  allowance_ = may_double ? 2 * count_ : 0;
  return allowance_;
}

void PendingUpdates::truncate(Index count) noexcept {
  // An empty log keeps no arrays, since they would be fitted to the present type and dimensions.
  if (count == 0) *this = {};
  for (; count_ > count; --count_) {
    if ((count_ - 1) / 64 < removals_.size()) clear_bit(removals_.data(), count_ - 1);
  }
}

const std::byte* PendingUpdates::value_of(Index update) const {
  const bool removes = update / 64 < removals_.size() && test_bit(removals_.data(), update);
  return removes ? nullptr : values_.data() + (is_iso_ ? 0 : update * value_size_);
}

bool PendingUpdates::keeps_iso(const Content& base) const {
  return base.iso && is_iso_ &&
         (values_.size() == 0 || std::memcmp(values_.data(), base.values.data(), value_size_) == 0);
}

SortedTuples PendingUpdates::sorted_for(const Content& base) const {
  return with_index_type(wide_, [&]<class I>(I /*index*/) {
    return sort_to_hypersparse<I>({rows_.as<I>(), cols_.as<I>(), count_}, base.pattern->rows(),
                                  base.pattern->cols(), base.by_col, Repeats::MayDrop);
  });
}

Content PendingUpdates::written(const Content& base, SortedTuples sorted) const {
  Content entries{base.type, sorted.pattern, values_, is_iso_, base.by_col};
  if (!is_iso_) entries.values = last_values(std::move(sorted), values_, value_size_);
  return entries;
}

bool PendingUpdates::can_apply_in_place(const Content& base) const {
  if (empty() || !removals_.empty() || base.nvals() == 0) return false;
  const Pattern& pattern = *base.pattern;
  if (pattern.is_tiles_only() || pattern.run_size() != 0 || pattern.is_callers() ||
      base.values.is_callers() || (base.iso && !keeps_iso(base)))
    return false;
  const bool wide = needs_wide(pattern.rows(), pattern.cols(), base.nvals() + count_);
  return wide == pattern.compressed().wide && base.owns_pattern();
}

void PendingUpdates::apply_in_place(Content& base) const {
  // In a statement of its own, so that the order of the tuples is freed before the base grows.
  const Content entries = written(base, sorted_for(base));
  unite_in_place(base, entries);
}

Content PendingUpdates::applied_to(const Content& base) const {
  const Pattern& pattern = *base.pattern;
  if (empty() || (base.nvals() == 0 && values_.size() == 0)) return base;
  SortedTuples sorted = sorted_for(base);
  // A removal goes in as an entry, and is then taken out.
  const SortedTuples removed = removals_.empty() ? SortedTuples{} : sorted;
  Content result = base;
  if (values_.size() != 0) {
    Content entries = written(base, std::move(sorted));
    if (base.nvals() == 0) {
      // The log's spare room is not worth keeping.
      if (entries.values.same_as(values_))
        entries.values = Buffer::copy_of(values_.data(), (is_iso_ ? 1 : count_) * value_size_);
      result = std::move(entries);
    } else if (keeps_iso(base)) {
      result.pattern = pattern.is_kept_as_tiles() ? kept_union(base.pattern, entries.pattern)
                                                  : sparse_union(pattern, *entries.pattern);
    } else {
      result = sparse_union(base, entries);
    }
  }
  if (!removals_.empty()) {
    result = without(std::move(result), removed.pattern,
                     [&](Index at) { return value_of(removed.last_tuple_of(at)) == nullptr; });
  }
  if (result.nvals() != 0) return result;
  return Content::empty(*base.type, base.nrows(), base.ncols(), base.by_col);
}

PendingUpdates PendingUpdates::in_lines(const Content& base, std::span<const Index> lines,
                                        bool flipped) const {
  PendingUpdates chosen;
  for (Index update = 0; update < count_; ++update) {
    const Index line = flipped ? col_of(update) : row_of(update);
    if (std::ranges::binary_search(lines, line))
      chosen.add(base, line, flipped ? row_of(update) : col_of(update), value_of(update));
  }
  return chosen;
}

// The slot of a cell, or the empty one where it would go.
size_t PendingUpdates::probe(std::span<const Slot> table, Index row, Index col) const {
  const size_t last = table.size() - 1;
  size_t at = hash_of_cell(row, col) >> std::countl_zero(last);
  while (table[at] != 0 && (row_of(table[at] - 1) != row || col_of(table[at] - 1) != col))
    at = (at + 1) & last;
  return at;
}

void PendingUpdates::update_index(const Content& base) {
  if (2 * count_ > table_.size()) {
    List<Slot> larger(std::bit_ceil(4 * count_));
    for (const Slot slot : table_) {
      if (slot != 0) larger[probe(larger, row_of(slot - 1), col_of(slot - 1))] = slot;
    }
    const CommitLock commit(this);
    table_.swap(larger);
  }
  while (indexed_ < count_) {
    const Index row = row_of(indexed_);
    const Index col = col_of(indexed_);
    Slot& slot = table_[probe(table_, row, col)];
    const bool existed = (slot != 0 ? value_of(slot - 1) : find_in_base(base, row, col)) != nullptr;
    const CommitLock commit(this);
    net_entries_ += int{value_of(indexed_) != nullptr} - int{existed};
    slot = static_cast<Slot>(++indexed_);
  }
}

std::optional<const std::byte*> PendingUpdates::find(Index row, Index col) const {
  const Slot slot = empty() ? 0 : table_[probe(table_, row, col)];
  return slot != 0 ? std::optional(value_of(slot - 1)) : std::nullopt;
}

}  // namespace bitgb
