#include "ops/extract.hpp"

#include "cpu/index/submatrix.hpp"
#include "ops/checks.hpp"
#include "ops/write_back.hpp"

namespace bitgb {

void extract(const Output& c, Input a, const IndexList& rows, const IndexList& cols) {
  const IndexList row_list = rows.as_counted(a.nrows(), c.matrix->nrows());
  const IndexList col_list = cols.as_counted(a.ncols(), c.matrix->ncols());
  check_output(c, a.type(), row_list.size_within(a.nrows()), col_list.size_within(a.ncols()));
  const IndexList chosen_rows = row_list.within(a.nrows(), "row");
  const IndexList chosen_cols = col_list.within(a.ncols(), "column");
  Content result = submatrix(a.read(), chosen_rows, chosen_cols);
  write_back(c, std::move(result));
}

void extract_col(const Output& w, Input a, const IndexList& rows, Index col) {
  require_index(col, a.ncols(), "column");
  extract(w, a, rows, IndexList::single(col));
}

}  // namespace bitgb
