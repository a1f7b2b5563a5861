#include "ops/element.hpp"

#include "cpu/primitives/batch.hpp"
#include "ops/checks.hpp"

namespace bitgb {
namespace {

void require_cell(const Matrix& matrix, Index row, Index col) {
  if (row < matrix.nrows() && col < matrix.ncols()) return;
  require_index(row, matrix.nrows(), "row");
  require_index(col, matrix.ncols(), "column");
}

}  // namespace

void set_element(Matrix& c, ScalarRef x, Index row, Index col) {
  require_cell(c, row, col);
  if (x.value == nullptr) return c.remove_element(row, col);
  if (x.type == &c.type()) return c.set_element(row, col, x.value);
  require_cast(c.type(), *x.type, "the value");
  Scratch converted(&c.type());
  cast(converted.data(), c.type(), x.value, *x.type);
  c.set_element(row, col, converted.data());
}

void remove_element(Matrix& c, Index row, Index col) {
  require_cell(c, row, col);
  c.remove_element(row, col);
}

bool extract_element(void* value, const Type& type, const Matrix& a, Index row, Index col) {
  require_cell(a, row, col);
  require_cast(type, a.type(), "the entry");
  return a.read_entry(row, col,
                      [&](const std::byte* found) { cast(value, type, found, a.type()); });
}

void extract_element(Matrix& scalar, const Matrix& a, Index row, Index col) {
  Scratch value(&scalar.type());
  if (!extract_element(value.data(), scalar.type(), a, row, col)) return scalar.clear();
  scalar.store(Content::iso_on(Pattern::full(1, 1), {&scalar.type(), value.data()}, true));
}

bool is_stored_element(const Matrix& a, Index row, Index col) {
  require_cell(a, row, col);
  return a.read_entry(row, col, [](const std::byte* /*value*/) {});
}

}  // namespace bitgb
