#include "ops/reading.hpp"

#include <cstring>

#include "cpu/index/probe.hpp"
#include "plan/probing.hpp"
#include "storage/convert.hpp"
#include "storage/csr/sparse_union.hpp"
#include "storage/filter.hpp"

namespace bitgb {
namespace {

bool is_true(const Content& iso) {
  bool value = false;
  cast(&value, builtin_type(TypeCode::Bool), iso.values.data(), *iso.type);
  return value;
}

PatternRef true_pattern(const Content& mask) {
  if (mask.nvals() == 0 || (mask.iso && is_true(mask))) return mask.pattern;
  if (mask.iso) return Pattern::empty(mask.pattern->rows(), mask.pattern->cols());
  return Filter(mask.pattern, true_entries(Expression::copy(mask))).pattern();
}

// The cells whose mask matters, or null if they are not few or not listed.
PatternRef cells_to_probe(const Output& output, std::initializer_list<PatternRef> reach) {
  const Matrix& c = *output.matrix;
  const Reading reading = output.mask.structural ? Reading::Entries : Reading::Truth;
  const auto are_few = [&](double cells) {
    return should_probe(*output.mask.matrix, c.by_col(), reading, cells);
  };
  double count = 0;
  for (const PatternRef& pattern : reach) {
    if (!pattern->is_sparse()) return nullptr;
    count += static_cast<double>(pattern->entries());
  }
  if (reach.size() == 0 || !are_few(count)) return nullptr;
  PatternRef cells;
  const bool decides_on_old = output.replace == (output.accum != nullptr) && c.nvals() != 0;
  if (decides_on_old) {
    if (!are_few(count + static_cast<double>(c.nvals()))) return nullptr;
    cells = as_sparse({&c.type(), c.held().pattern, {}, true}).pattern;
  }
  for (const PatternRef& pattern : reach) {
    if (cells == nullptr || cells->entries() == 0) {
      cells = pattern;
    } else if (pattern->entries() != 0) {
      cells = sparse_union(*cells, *pattern);
    }
  }
  return cells;
}

}  // namespace

Content read_lines(Input input, List<Index> lines, bool columns) {
  Content content = input.matrix->read_lines(std::move(lines), columns != input.transposed);
  content.by_col = content.by_col != input.transposed;
  return content;
}

Content read_at(Input input, const PatternRef& cells, bool by_col) {
  if (!input.matrix->has_changes()) return entries_at(input.read(), cells, by_col);
  const size_t size = input.type().size;
  auto marks = Array<Word>::zeroed(words_for(cells->entries()));
  Buffer values(array_bytes(cells->entries(), size));
  for_each_entry(
      *cells, [&, found = marks.edit(), to = values.edit()](Index row, Index col, Index at) {
        if (by_col != input.transposed) std::swap(row, col);
        const auto copy = [&](const std::byte* value) { std::memcpy(to + at * size, value, size); };
        if (input.matrix->read_entry(row, col, copy)) set_bit(found, at);
      });
  const Filter filter(cells, std::move(marks));
  return with_iso_detected(filter({&input.type(), cells, std::move(values), false, by_col}));
}

Content read_for(const Output& output, Input input, const PatternMask& wanted) {
  const bool by_col = output.matrix->by_col();
  if (wanted.is_listed() && should_probe(*input.matrix, by_col != input.transposed,
                                         Reading::Entries, wanted.pattern->entries()))
    return read_at(input, wanted.pattern, by_col);
  return reoriented(input.read(), by_col);
}

Content read_for_product(Input input, bool columns, const Content& other) {
  const bool probes = other.pattern->is_sparse() && input.matrix->has_changes() &&
                      should_probe(*input.matrix, columns, Reading::Entries, other.nvals());
  if (!probes) return input.read();
  return read_lines(input, indices_in_use(*other.pattern, other.by_col == columns), columns);
}

PatternRef mask_pattern(const Mask& mask, bool by_col) {
  if (mask.matrix == nullptr) return nullptr;
  const Content content = mask.matrix->read();
  PatternRef pattern = mask.structural ? content.pattern : true_pattern(content);
  if (content.by_col == by_col) return pattern;
  return reoriented({content.type, std::move(pattern), {}, true, content.by_col}, by_col).pattern;
}

PatternMask allowed_cells(const Mask& mask, bool by_col) {
  return {mask_pattern(mask, by_col), mask.complement};
}

PatternMask allowed_cells(const Output& output, std::initializer_list<PatternRef> reach) {
  const Matrix& c = *output.matrix;
  const Mask& mask = output.mask;
  if (mask.matrix == nullptr)
    return {mask.complement ? Content::empty(c.type(), c.nrows(), c.ncols(), c.by_col()).pattern
                            : nullptr};
  const PatternRef cells = cells_to_probe(output, reach);
  if (cells == nullptr) return allowed_cells(mask, c.by_col());
  const Content found = read_at({mask.matrix}, cells, c.by_col());
  return {mask.structural ? found.pattern : true_pattern(found), mask.complement};
}

std::pair<Content, PatternMask> read_masked(const Output& output, Input input) {
  if (output.mask.matrix != nullptr) {
    if (PatternMask few = small_mask(output, input.matrix->nvals()))
      return {read_for(output, input, few), few};
  }
  Content content = read_for(output, input);
  PatternMask allowed = allowed_cells(output, {content.pattern});
  return {std::move(content), std::move(allowed)};
}

PatternMask small_mask(const Output& output, Index most_entries) {
  const Mask& mask = output.mask;
  if (mask.matrix == nullptr || mask.complement || mask.matrix->nvals() >= most_entries ||
      !mask.matrix->held().pattern->is_sparse())
    return {};
  return allowed_cells(mask, output.matrix->by_col());
}

}  // namespace bitgb
