// In the output's orientation the blocks form strips of whole rows. The rows of a strip are
// counted, and then each block in turn appends its part to them.
#include "ops/concat.hpp"

#include <cstring>
#include <numeric>

#include "cpu/ewise/union.hpp"
#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// In the terms of the output's pattern.
struct Block {
  Content content;
  Index row;
  Index col;
};

Index saturated_sum(Index a, Index b) { return std::min(a + b, kMostEntries); }

void check_grid(const Matrix& c, std::span<const Matrix* const> blocks, Index grid_cols) {
  Shape whole{0, 0};
  for (size_t at = 0; at < blocks.size(); ++at) {
    const Matrix& block = *blocks[at];
    require_cast(c.type(), block.type(), "a block");
    const Shape place{blocks[at - at % grid_cols]->nrows(), blocks[at % grid_cols]->ncols()};
    require_shape(shape_of(block), "a block", place, "its place in the grid");
    if (at % grid_cols == 0) whole.nrows = saturated_sum(whole.nrows, block.nrows());
    if (at < grid_cols) whole.ncols = saturated_sum(whole.ncols, block.ncols());
  }
  require_shape(shape_of(c), "the output", whole, "the grid of blocks");
}

// Those with entries. Within a strip they come from left to right.
List<Block> read_blocks(const Matrix& c, std::span<const Matrix* const> blocks, Index grid_cols) {
  List<Block> result;
  Index row = 0;
  Index col = 0;
  for (size_t at = 0; at < blocks.size(); ++at) {
    const Matrix& block = *blocks[at];
    if (block.nvals() != 0) {
      result.push_back(
          {as_type(reoriented(strictly_conformed(block.read(), block.policy()), c.by_col()),
                   c.type()),
           c.by_col() ? col : row, c.by_col() ? row : col});
    }
    col += block.ncols();
    if ((at + 1) % grid_cols == 0) std::tie(row, col) = std::pair(row + block.nrows(), 0);
  }
  return result;
}

void copy_values(const Content& from, Extent run, std::byte* to) {
  const size_t size = from.type->size;
  if (from.iso) return fill_values(to, from.values.data(), run.size(), size);
  std::memcpy(to, from.value(run.begin), run.size() * size);
}

// Calls visit(row of the output, view, entries) for each row of a sparse block, in parallel.
template <class Visit>
void for_each_row(const Block& block, const Visit& visit) {
  block.content.pattern->compressed().visit([&](auto view) {
    parallel_ranges(view.stored_rows, view.entries() + view.stored_rows,
                    [&](Index begin, Index end) {
                      for (Index stored = begin; stored < end; ++stored) {
                        const Extent run = view.extent(stored);
                        if (run.size() != 0) visit(block.row + view.row_of(stored), view, run);
                      }
                    });
  });
}

template <class I>
Array<I> joined_row_ids(const List<Block>& blocks, Index entries) {
  Array<I> ids(entries);
  I* first = ids.edit();
  I* last = first;
  for (const Block& block : blocks) {
    for (const Index row : rows_in_use(*block.content.pattern)) *last++ = block.row + row;
  }
  std::sort(first, last);
  ids.truncate(std::unique(first, last) - first);
  return ids;
}

// `values` is null for an iso result.
template <class I>
CsrArrays join_sparse(const List<Block>& blocks, Index height, Index entries, std::byte* values) {
  Array<I> columns(entries);
  const bool hyper = height > entries;
  Array<I> ids = hyper ? joined_row_ids<I>(blocks, entries) : Array<I>();
  const CsrView<I> layout{ids.data(), nullptr, nullptr, hyper ? ids.size() : height};
  // Shifted by one, so that each row's cursor ends as the next row's offset.
  auto offsets = Array<I>::zeroed(layout.stored_rows + 2);
  I* cursors = offsets.edit() + 1;
  for (const Block& block : blocks) {
    for_each_row(block, [&](Index row, auto /*view*/, Extent run) {
      cursors[layout.stored_row_from(row) + 1] += run.size();
    });
  }
  std::partial_sum(cursors, cursors + layout.stored_rows, cursors);
  I* to = columns.edit();
  for (const Block& block : blocks) {
    for_each_row(block, [&](Index row, auto view, Extent run) {
      I& at = cursors[layout.stored_row_from(row)];
      if (values != nullptr)
        copy_values(block.content, run, values + at * block.content.type->size);
      std::ranges::transform(view.columns_of(run), to + at,
                             [&](Index col) { return block.col + col; });
      at += run.size();
    });
  }
  offsets.truncate(layout.stored_rows + 1);
  if (hyper) return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
  return CsrArrays::plain(std::move(offsets), std::move(columns));
}

void join_full(const List<Block>& blocks, Index width, std::byte* values) {
  for (const Block& block : blocks) {
    const Pattern& pattern = *block.content.pattern;
    parallel_ranges(pattern.rows(), pattern.entries(), [&](Index begin, Index end) {
      for (Index row = begin; row < end; ++row) {
        copy_values(block.content, {row * pattern.cols(), (row + 1) * pattern.cols()},
                    values + ((block.row + row) * width + block.col) * block.content.type->size);
      }
    });
  }
}

Content joined(const Matrix& c, List<Block> blocks) {
  const Index height = c.by_col() ? c.ncols() : c.nrows();
  const Index width = c.by_col() ? c.nrows() : c.ncols();
  Content result{&c.type(), nullptr, blocks[0].content.values, true, c.by_col()};
  Index entries = 0;
  __uint128_t filled = 0;
  for (const Block& block : blocks) {
    const Content& part = block.content;
    entries = saturated_sum(entries, part.nvals());
    if (part.pattern->is_full()) filled += static_cast<__uint128_t>(part.nrows()) * part.ncols();
    result.iso = result.iso && part.iso && same_value(part.values, result.values, c.type());
  }
  if (!result.iso) result.values = Buffer(array_bytes(entries, c.type().size));
  std::byte* values = result.iso ? nullptr : result.values.edit();
  if (filled == static_cast<__uint128_t>(height) * width) {
    if (!result.iso) join_full(blocks, width, values);
    result.pattern = Pattern::full(height, width);
    return result;
  }
  for (Block& block : blocks) block.content = as_sparse(std::move(block.content));
  CsrArrays rows = with_index_type(needs_wide(height, width, entries), [&](auto index) {
    return join_sparse<decltype(index)>(blocks, height, entries, values);
  });
  result.pattern = Pattern::sparse(height, width, std::move(rows));
  return result;
}

}  // namespace

void concat(Matrix& c, std::span<const Matrix* const> blocks, Index grid_cols) {
  check_grid(c, blocks, grid_cols);
  List<Block> parts = read_blocks(c, blocks, grid_cols);
  if (parts.empty()) return c.clear();
  c.store(joined(c, std::move(parts)));
}

}  // namespace bitgb
