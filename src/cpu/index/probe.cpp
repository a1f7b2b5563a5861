#include "cpu/index/probe.hpp"

#include "cpu/primitives/walk.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/filter.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {

Content entries_at(const Content& source, const PatternRef& cells, bool by_col) {
  const Index count = cells->entries();
  const Pattern& pattern = *source.pattern;
  if (count == 0 || source.nvals() == 0)
    return {source.type, Pattern::empty(cells->rows(), cells->cols()), {}, false, by_col};
  const size_t size = source.type->size;
  const bool flips = source.by_col != by_col;
  auto marks = Array<Word>::zeroed(words_for(count));
  Buffer values = source.iso ? source.values : Buffer(array_bytes(count, size));
  std::byte* to = source.iso ? nullptr : values.edit();
  Word* found = marks.edit();
  // locate(row, col) gives a position in the source, or kAbsent.
  const auto look_up = [&](auto locate) {
    parallel_ranges(count, 8 * count, [&](Index begin, Index end) {
      cells->compressed().visit([&](auto view) {
        with_value_mover(size, [&, from = source.values.data()](auto move) {
          for_row_parts(view, {begin, end}, [&](Index row, Extent part) {
            for (Index at = part.begin; at < part.end; ++at) {
              const Index position = locate(row, view.columns[at]);
              if (position == kAbsent) continue;
              set_bit(found, at);
              if (to != nullptr) move(to, at, from, position);
            }
          });
        });
      });
    });
  };
  if (source.iso && pattern.is_kept_as_tiles()) {
    look_up([flips, runs = TileRuns::of(pattern)](Index row, Index col) -> Index {
      return (flips ? runs->has_entry(col, row) : runs->has_entry(row, col)) ? 0 : kAbsent;
    });
  } else if (pattern.is_sparse()) {
    look_up([&](Index row, Index col) {
      return (flips ? pattern.find(col, row) : pattern.find(row, col)).value_or(kAbsent);
    });
  } else {
    look_up([bits = pattern.is_bitmap() ? pattern.bits() : nullptr,
             row_step = flips ? 1 : pattern.cols(),
             col_step = flips ? pattern.cols() : 1](Index row, Index col) {
      const Index cell = row * row_step + col * col_step;
      return bits == nullptr || test_bit(bits, cell) ? cell : kAbsent;
    });
  }
  return Filter(cells,
                std::move(marks))({source.type, cells, std::move(values), source.iso, by_col});
}

List<Index> indices_in_use(const Pattern& sparse, bool of_columns) {
  if (!of_columns) return rows_in_use(sparse);
  return sparse.compressed().visit(
      [](auto view) { return List<Index>(view.columns, view.columns + view.entries()); });
}

}  // namespace bitgb
