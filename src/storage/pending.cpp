#include "storage/pending.hpp"

#include "storage/assemble.hpp"
#include "storage/convert.hpp"
#include "storage/values.hpp"

namespace bitgb {
namespace {

constexpr Index kFirstCapacity = 4;

// Room for `capacity` items, which begin with the `count` of the old array.
Buffer enlarged(const Buffer& old, Index count, Index capacity, size_t size) {
  Buffer larger(array_bytes(capacity, size));
  std::copy_n(old.data(), count * size, larger.edit());
  return larger;
}

// Appends entries in order to hypersparse rows of a known largest size.
template <class I>
class Merger {
 public:
  // With a value size of 0, only the pattern.
  Merger(const Content& old, RowsView<I> old_rows, RowsView<I> changes, size_t size)
      : old_(old),
        old_rows_(old_rows),
        size_(size),
        ids_(old_rows.slots + changes.slots),
        offsets_(old_rows.slots + changes.slots + 1),
        columns_(old_rows.entries() + changes.entries()),
        values_(array_bytes(columns_.size(), size)),
        column_(columns_.edit()),
        value_(values_.edit()) {
    offsets_.edit()[0] = 0;
  }

  void keep(Extent run) {
    if (run.size() == 0) return;
    std::copy_n(old_rows_.columns + run.begin, run.size(), column_ + entries_);
    if (size_ != 0 && old_.iso)
      fill_values(value_ + entries_ * size_, old_.value(0), run.size(), size_);
    if (size_ != 0 && !old_.iso)
      std::memcpy(value_ + entries_ * size_, old_.value(run.begin), run.size() * size_);
    entries_ += run.size();
  }

  void add(I col, const std::byte* value) {
    std::memcpy(value_ + entries_ * size_, value, size_);
    column_[entries_++] = col;
  }

  void end_row(Index row) {
    if (offsets_[slots_] == entries_) return;
    ids_.edit()[slots_++] = static_cast<I>(row);
    offsets_.edit()[slots_] = static_cast<I>(entries_);
  }

  Content finish() {
    ids_.truncate(slots_);
    offsets_.truncate(slots_ + 1);
    columns_.truncate(entries_);
    values_.truncate(entries_ * size_);
    Rows rows = Rows::hypersparse(std::move(ids_), std::move(offsets_), std::move(columns_));
    return {old_.type, Pattern::sparse(old_.pattern->rows(), old_.pattern->cols(), std::move(rows)),
            std::move(values_), false, old_.by_col};
  }

 private:
  const Content& old_;
  RowsView<I> old_rows_;
  size_t size_;
  Array<I> ids_;
  Array<I> offsets_;
  Array<I> columns_;
  Buffer values_;
  I* column_;
  std::byte* value_;
  Index slots_ = 0;
  Index entries_ = 0;
};

// new_value(p) is the value of change p, or null for a removal.
template <class I, class NewValue>
Content merge(const Content& old, const Pattern& changed, size_t size, const NewValue& new_value) {
  const Rows old_arrays = old.pattern->compressed().with_width(sizeof(I) == 8);
  const Rows change_arrays = changed.compressed().with_width(sizeof(I) == 8);
  const RowsView<I> rows = old_arrays.view<I>();
  const RowsView<I> changes = change_arrays.view<I>();
  Merger<I> merger(old, rows, changes, size);
  Index slot = 0;
  const auto keep_rows_before = [&](Index row) {
    for (; slot < rows.slots && rows.row_of(slot) < row; ++slot) {
      merger.keep(rows.extent(slot));
      merger.end_row(rows.row_of(slot));
    }
  };
  for (Index change_slot = 0; change_slot < changes.slots; ++change_slot) {
    const Index row = changes.row_of(change_slot);
    keep_rows_before(row);
    Extent rest = slot < rows.slots && rows.row_of(slot) == row ? rows.extent(slot++) : Extent{};
    for (Index at = changes.offsets[change_slot]; at < changes.offsets[change_slot + 1]; ++at) {
      const I col = changes.columns[at];
      Index stop = rest.begin;
      while (stop < rest.end && rows.columns[stop] < col) ++stop;
      merger.keep({rest.begin, stop});
      rest.begin = stop + (stop < rest.end && rows.columns[stop] == col ? 1 : 0);
      if (const std::byte* value = new_value(at)) merger.add(col, value);
    }
    merger.keep(rest);
    merger.end_row(row);
  }
  keep_rows_before(changed.rows());
  return merger.finish();
}

}  // namespace

// An array that has grown before another fails to is only longer than it need be.
void PendingUpdates::grow(const Content& content) {
  wide_ = needs_wide(content.pattern->rows(), content.pattern->cols(), 0);
  const size_t index_size = wide_ ? sizeof(uint64_t) : sizeof(uint32_t);
  const Index capacity = std::max(kFirstCapacity, 2 * count_);
  rows_ = enlarged(rows_, count_, capacity, index_size);
  cols_ = enlarged(cols_, count_, capacity, index_size);
  values_ = enlarged(values_, count_, capacity, content.type->size);
  capacity_ = capacity;
}

void PendingUpdates::add(const Content& content, Index row, Index col, const void* value) {
  // Nothing may fail after grow: an empty log is never cleared, so it must not count on arrays
  // fitted to the present type and dimensions.
  if (value == nullptr) removals_.resize(words_for(count_ + 1));
  if (count_ == capacity_) grow(content);
  if (value != nullptr) {
    with_value_mover(content.type->size,
                     [&](auto move) { move(values_.edit(), count_, value, 0); });
  } else {
    set_bit(removals_.data(), count_);
  }
  with_index_type(wide_, [&]<class I>(I /*index*/) {
    rows_.edit_as<I>()[count_] = static_cast<I>(row);
    cols_.edit_as<I>()[count_] = static_cast<I>(col);
  });
  ++count_;
}

const std::byte* PendingUpdates::value_of(Index update, size_t size) const {
  const bool removes = update / 64 < removals_.size() && test_bit(removals_.data(), update);
  return removes ? nullptr : values_.data() + update * size;
}

// The one value of all entries, old and new, or null.
const std::byte* PendingUpdates::common_value(const Content& content) const {
  if (content.nvals() != 0 && !content.iso) return nullptr;
  const size_t size = content.type->size;
  const std::byte* common = content.nvals() != 0 ? content.value(0) : nullptr;
  for (Index update = 0; update < count_; ++update) {
    const std::byte* value = value_of(update, size);
    if (common == nullptr) common = value;
    if (value != nullptr && std::memcmp(value, common, size) != 0) return nullptr;
  }
  return common;
}

Content PendingUpdates::applied_to(const Content& content) const {
  const Pattern& pattern = *content.pattern;
  const size_t size = content.type->size;
  SortedTuples sorted = with_index_type(wide_, [&]<class I>(I /*index*/) {
    return sort_to_hypersparse<I>({rows_.as<I>(), cols_.as<I>(), count_}, pattern.rows(),
                                  pattern.cols(), content.by_col);
  });
  const std::byte* common = common_value(content);
  Content result{content.type, sorted.pattern, {}, false, content.by_col};
  if (content.nvals() != 0 || !removals_.empty()) {
    const bool wide = needs_wide(pattern.rows(), pattern.cols(), content.nvals() + count_);
    result = with_index_type(wide, [&]<class I>(I /*index*/) {
      return merge<I>(content, *sorted.pattern, common != nullptr ? 0 : size,
                      [&](Index at) { return value_of(sorted.last_tuple_of(at), size); });
    });
  } else if (common == nullptr) {
    // The log's spare room is not worth keeping, so values that came in order are copied too.
    result.values = last_values(std::move(sorted), values_, size);
    if (result.values.same_as(values_))
      result.values = Buffer::copy_of(values_.data(), count_ * size);
  }
  if (common == nullptr || result.nvals() == 0) return result;
  return Content::iso_on(result.pattern, {content.type, common}, content.by_col);
}

}  // namespace bitgb
