#include "storage/io/loan.hpp"

namespace bitgb {
namespace {

// The position of an index among array[run], which rises.
std::optional<Index> search(const TypedArray& array, Extent run, Index index) {
  return with_index_type(array.is_wide(), [&]<class I>(I /*index*/) -> std::optional<Index> {
    const I* first = array.buffer.as<I>();
    const I* found = std::lower_bound(first + run.begin, first + run.end, index);
    if (found == first + run.end || *found != index) return std::nullopt;
    return found - first;
  });
}

std::optional<Index> position_in(const Parts& loan, Index line, Index index) {
  if (!loan.layout.is_compressed()) {
    const Index at = line * loan.line_length() + index;
    const bool present =
        loan.layout.sparsity == GxB_FULL || loan.present.buffer.as<int8_t>()[at] != 0;
    return present ? std::optional(at) : std::nullopt;
  }
  const std::optional<Index> stored = loan.layout.sparsity == GxB_HYPERSPARSE
                                          ? search(loan.lines, {0, loan.lines.count}, line)
                                          : line;
  if (!stored) return std::nullopt;
  return search(loan.indices, {loan.offsets.index_at(*stored), loan.offsets.index_at(*stored + 1)},
                index);
}

// In a new buffer, which no cache can take for one that it has seen.
void borrow_again(TypedArray& array) {
  if (array.buffer.is_borrowed())
    array.buffer = Buffer::borrow(array.buffer.data(), array.count * array.type->size);
}

}  // namespace

bool is_loan(const Parts& parts) {
  return std::ranges::any_of(parts.arrays(),
                             [](const TypedArray* array) { return array->buffer.is_borrowed(); });
}

Parts as_read_now(Parts loan) {
  for (TypedArray* array : loan.arrays()) borrow_again(*array);
  return loan;
}

Content reread(const Parts& loan, const Content& loaded) {
  Parts parts = as_read_now(loan);
  const auto is_lent = [](const TypedArray& array) { return array.buffer.is_borrowed(); };
  if (!is_lent(parts.lines) && !is_lent(parts.offsets) && !is_lent(parts.indices) &&
      !is_lent(parts.present)) {
    return {loaded.type, loaded.pattern, parts.values.buffer, loaded.iso, loaded.by_col};
  }
  if (parts.layout.is_compressed()) {
    const Parts converted = parts_of(loaded);
    for (const auto member : {&Parts::lines, &Parts::offsets, &Parts::indices}) {
      if (!is_lent(parts.*member)) parts.*member = converted.*member;
    }
  }
  return assembled(parts, Trust::Sizes);
}

const std::byte* find_in(const Parts& loan, Index row, Index col) {
  const std::optional<Index> position =
      loan.layout.by_col ? position_in(loan, col, row) : position_in(loan, row, col);
  if (!position) return nullptr;
  return loan.values.buffer.data() + (loan.iso ? 0 : *position * loan.values.type->size);
}

}  // namespace bitgb
