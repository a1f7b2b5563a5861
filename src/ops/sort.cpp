#include "ops/sort.hpp"

#include <numeric>

#include "cpu/index/value_sorter.hpp"
#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Negative for a type that cannot hold a permutation.
int64_t largest_index(const Type& type) {
  switch (type.code) {
    case TypeCode::Int32: return INT32_MAX;
    case TypeCode::UInt32: return UINT32_MAX;
    case TypeCode::Int64:
    case TypeCode::UInt64: return INT64_MAX;
    default: return -1;
  }
}

void check_sort(const Matrix* sorted, const Matrix* permutation, const BinaryOp& less,
                const Matrix& a) {
  if (sorted == nullptr && permutation == nullptr) fail(GrB_NULL_POINTER, "both outputs are NULL");
  require_no_indices(less, "a comparison");
  if (less.z_type->code != TypeCode::Bool || less.x_type != less.y_type) {
    fail(GrB_DOMAIN_MISMATCH, "%s must compare two values of one type, and give GrB_BOOL",
         operator_name(less));
  }
  require_cast(*less.x_type, a.type(), "the input");
  if (sorted != nullptr && &sorted->type() != &a.type()) {
    fail(GrB_DOMAIN_MISMATCH, "the output has type %s, but the input has type %s",
         type_name(sorted->type()), type_name(a.type()));
  }
  const Index extent = std::max(a.nrows(), a.ncols());
  if (permutation != nullptr && largest_index(permutation->type()) < static_cast<int64_t>(extent)) {
    fail(GrB_DOMAIN_MISMATCH,
         "the permutation has type %s, but needs 32-bit or 64-bit integers that reach %" PRIu64,
         type_name(permutation->type()), extent);
  }
  for (const Matrix* output : {sorted, permutation}) {
    if (output != nullptr) require_shape(shape_of(*output), "an output", shape_of(a), "the input");
  }
}

struct SortedRows {
  PatternRef pattern;
  Array<Index> positions;  // where each entry came from
  Array<Index> columns;
};

template <class I>
SortedRows sorted_rows(CsrView<I> view, const BinaryOp& less, const Content& keys) {
  SortedRows result{nullptr, Array<Index>(view.entries()), Array<Index>(view.entries())};
  Array<I> packed(view.entries());
  Index* positions = result.positions.edit();
  Index* columns = result.columns.edit();
  I* front = packed.edit();
  const ValueSorter sorter(keys, less);
  const int threads = threads_for(view.entries() * std::bit_width(view.entries()));
  const size_t parts = tasks_for(threads);
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    for (Index stored = view.split(part, parts), end = view.split(part + 1, parts); stored < end;
         ++stored) {
      const Extent row = view.extent(stored);
      std::iota(front + row.begin, front + row.end, 0);
      sorter.sort(row, positions + row.begin, columns + row.begin);
      for (Index at = row.begin; at < row.end; ++at) columns[at] = view.columns[positions[at]];
    }
  });
  CsrArrays rows = keys.pattern->compressed();
  rows.columns = std::move(packed).buffer();
  result.pattern = Pattern::sparse(keys.pattern->rows(), keys.pattern->cols(), std::move(rows));
  return result;
}

Content ready_for(const Matrix& output, Content content) {
  return output.claimed(conformed(
      reoriented(as_type(std::move(content), output.type()), output.by_col()), output.policy()));
}

}  // namespace

void sort(Matrix* sorted, Matrix* permutation, const BinaryOp& less, const Matrix& a,
          bool columns) {
  check_sort(sorted, permutation, less, a);
  if (permutation == nullptr && a.held().iso && a.held().pattern->is_full()) {
    return sorted->store(a.read());
  }
  Content values = as_sparse(reoriented(a.read(), columns));
  const Content keys = as_type(values, *less.x_type);
  const SortedRows rows =
      keys.pattern->compressed().visit([&](auto view) { return sorted_rows(view, less, keys); });
  values.pattern = rows.pattern;
  if (sorted != nullptr && !values.iso) {
    Buffer moved(array_bytes(values.nvals(), a.type().size));
    gather_values(moved.edit(), values.values.data(), rows.positions.data(), values.nvals(),
                  a.type().size);
    values.values = std::move(moved);
  }
  // Both outputs are made before either changes.
  Content indices{&builtin_type(TypeCode::Int64), rows.pattern, rows.columns.buffer(), false,
                  columns};
  if (sorted != nullptr) values = ready_for(*sorted, std::move(values));
  if (permutation != nullptr) permutation->replace(ready_for(*permutation, std::move(indices)));
  if (sorted != nullptr) sorted->replace(std::move(values));
}

}  // namespace bitgb
