#include "storage/pending.hpp"

#include "storage/csr/assemble.hpp"
#include "storage/csr/sparse_union.hpp"
#include "storage/filter.hpp"
#include "storage/values.hpp"

namespace bitgb {
namespace {

constexpr Index kFirstCapacity = 4;

// Without the entries that the changes name, at the positions that `removes` is true of.
template <class Removes>
Content without(Content content, const Pattern& changes, const Removes& removes) {
  Array<Word> kept(words_for(content.nvals()));
  Word* bits = kept.edit();
  std::fill_n(bits, kept.size(), kAllBits);
  bits[kept.size() - 1] = low_bits((content.nvals() - 1) % 64 + 1);
  changes.compressed().visit([&](auto rows) {
    for (Index stored = 0; stored < rows.stored_rows; ++stored) {
      for (Index at = rows.offsets[stored]; at < rows.offsets[stored + 1]; ++at) {
        if (!removes(at)) continue;
        if (const auto found = content.pattern->find(rows.row_of(stored), rows.columns[at]))
          clear_bit(bits, *found);
      }
    }
  });
  const Filter filter(content.pattern, std::move(kept));
  return filter(std::move(content));
}

}  // namespace

// An array that has grown before another fails to is only longer than it need be.
void PendingUpdates::grow(const Content& content) {
  wide_ = needs_wide(content.pattern->rows(), content.pattern->cols(), 0);
  const size_t index_size = wide_ ? sizeof(uint64_t) : sizeof(uint32_t);
  const Index capacity = std::max(kFirstCapacity, 2 * count_);
  rows_.extend(array_bytes(capacity, index_size));
  cols_.extend(array_bytes(capacity, index_size));
  values_.extend(array_bytes(capacity, content.type->size));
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
  const bool iso = common != nullptr;
  // A removal goes in as an entry of any value, and is then taken out.
  const SortedTuples removed = removals_.empty() ? SortedTuples{} : sorted;
  Content result{content.type, sorted.pattern, {}, iso, content.by_col};
  result.values =
      iso ? Buffer::copy_of(common, size) : last_values(std::move(sorted), values_, size);
  if (content.nvals() != 0 && iso) {
    result.pattern = sparse_union(pattern, *result.pattern);
  } else if (content.nvals() != 0) {
    result = sparse_union(content, result);
  } else if (result.values.same_as(values_)) {
    result.values = Buffer::copy_of(values_.data(), count_ * size);  // without the log's spare room
  }
  if (removals_.empty()) return result;
  result = without(std::move(result), *removed.pattern,
                   [&](Index at) { return value_of(removed.last_tuple_of(at), size) == nullptr; });
  return result.nvals() != 0
             ? result
             : Content::empty(*content.type, content.nrows(), content.ncols(), content.by_col);
}

}  // namespace bitgb
