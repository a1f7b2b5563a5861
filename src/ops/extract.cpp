#include "ops/extract.hpp"

#include "cpu/index/submatrix.hpp"
#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"
#include "plan/probing.hpp"
#include "storage/convert.hpp"
#include "storage/kept_tiles.hpp"

namespace bitgb {
namespace {

// Of an iso matrix that is kept as tiles, only these rows, or with `by_col` columns.
Content lines_of_tiles(Content tiled, const IndexList& chosen, bool by_col) {
  List<Index> lines = chosen.to_list();
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  tiled = reoriented(std::move(tiled), by_col);
  if (tiled.pattern->is_kept_as_tiles()) tiled.pattern = kept_rows(*tiled.pattern, lines);
  return tiled;
}

Content read_for_extract(Input a, const IndexList& rows, const IndexList& cols) {
  const bool by_col = a.matrix->by_col() != a.transposed;
  const IndexList& major = by_col ? cols : rows;
  const IndexList& minor = by_col ? rows : cols;
  const bool columns = by_col != (major.is_all() && minor.size() < major.size());
  const IndexList& lines = columns ? cols : rows;
  Content content;
  if (!a.matrix->has_changes()) {
    content = major.is_all() ? oriented_for_minor_lines(a.read(), minor.size()) : a.read();
  } else if (should_probe(*a.matrix, columns, Reading::Entries, lines.size())) {
    content = read_lines(a, lines.to_list(), columns);
  } else {
    content = a.read();
  }
  const bool are_few = lines.size() < (columns ? a.ncols() : a.nrows()) / 2;
  if (!are_few || !content.iso || !content.pattern->is_kept_as_tiles()) return content;
  return lines_of_tiles(std::move(content), lines, columns);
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
