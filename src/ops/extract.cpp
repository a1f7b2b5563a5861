#include "ops/extract.hpp"

#include "cpu/index/submatrix.hpp"
#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"
#include "plan/probing.hpp"

namespace bitgb {
namespace {

Content read_for_extract(Input a, const IndexList& rows, const IndexList& cols) {
  const bool by_col = a.matrix->by_col() != a.transposed;
  const IndexList& major = by_col ? cols : rows;
  const IndexList& minor = by_col ? rows : cols;
  if (!a.matrix->has_changes())
    return major.is_all() ? oriented_for_minor_lines(a.read(), minor.size()) : a.read();
  const bool columns = by_col != (major.is_all() && minor.size() < major.size());
  const IndexList& lines = columns ? cols : rows;
  return should_probe(*a.matrix, columns, Reading::Entries, lines.size())
             ? read_lines(a, lines.to_list(), columns)
             : a.read();
}

}  // namespace

void extract(const Output& c, Input a, const IndexList& rows, const IndexList& cols) {
  const IndexList row_list = rows.as_counted(a.nrows(), c.matrix->nrows());
  const IndexList col_list = cols.as_counted(a.ncols(), c.matrix->ncols());
  check_output(c, a.type(), row_list.size_within(a.nrows()), col_list.size_within(a.ncols()));
  const IndexList chosen_rows = row_list.within(a.nrows(), "row");
  const IndexList chosen_cols = col_list.within(a.ncols(), "column");
  if (may_use_device() && chosen_cols.is_all() && gpu::try_extract(c, a, chosen_rows)) return;
  Content result =
      submatrix(read_for_extract(a, chosen_rows, chosen_cols), chosen_rows, chosen_cols);
  write_back(c, std::move(result));
}

void extract_col(const Output& w, Input a, const IndexList& rows, Index col) {
  require_index(col, a.ncols(), "column");
  extract(w, a, rows, IndexList::single(col));
}

}  // namespace bitgb
