#include "support/entry_buffer.hpp"

#include <cstring>

#include "support/parallel.hpp"

namespace bitgb {

void EntryBuffer::extend(Index capacity) {
  columns_.extend(array_bytes(capacity, layout_.index_size()));
  column_data_ = columns_.edit();
  if (layout_.value_size != 0) values_.extend(array_bytes(capacity, layout_.value_size));
  value_data_ = values_.edit();
  capacity_ = std::max(capacity_, capacity);
}

void EntryBuffer::trim() noexcept {
  columns_.truncate(size_ * layout_.index_size());
  values_.truncate(size_ * layout_.value_size);
  column_data_ = const_cast<std::byte*>(columns_.data());
  value_data_ = const_cast<std::byte*>(values_.data());
  capacity_ = size_;
}

void EntryBuffer::copy_to(EntryBuffer& target, Index at) const {
  if (size_ == 0) return;
  const size_t index_size = layout_.index_size();
  std::memcpy(target.column_data_ + at * index_size, column_data_, size_ * index_size);
  if (layout_.value_size != 0)
    std::memcpy(target.values(at), values(0), size_ * layout_.value_size);
}

Buffer EntryBuffer::take_columns() {
  columns_.truncate(size_ * layout_.index_size());
  return std::move(columns_);
}

Buffer EntryBuffer::take_values() {
  values_.truncate(size_ * layout_.value_size);
  return std::move(values_);
}

EntryBuffer EntryBuffer::join(std::span<EntryBuffer> pieces) {
  if (pieces.size() == 1) return std::move(pieces[0]);
  List<Index> starts(pieces.size() + 1);
  for (size_t at = 0; at < pieces.size(); ++at) starts[at + 1] = starts[at] + pieces[at].size_;
  // In steps, so that a large whole and all its pieces are never held together.
  constexpr Index kLeastEntriesInSteps = Index{1} << 20;
  const size_t steps = starts.back() < kLeastEntriesInSteps ? 1 : 4;
  EntryBuffer joined(pieces[0].layout_);
  for (size_t step = 0; step < steps; ++step) {
    const size_t first = pieces.size() * step / steps;
    const size_t last = pieces.size() * (step + 1) / steps;
    joined.extend(starts[last]);
    run_tasks(last - first, threads_for(work_per_indexed_entry() * (starts[last] - starts[first])),
              [&](size_t k, int) {
                std::exchange(pieces[first + k], EntryBuffer(joined.layout_))
                    .copy_to(joined, starts[first + k]);
              });
  }
  joined.resize(starts.back());
  return joined;
}

}  // namespace bitgb
