// B2SR to CSR. A table turns up to eight bits of a tile's row into their columns at once.
#include <numeric>

#include "storage/b2sr/tile.hpp"
#include "storage/values.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Appends the columns of a tile's row. Writes whole lists, and so beyond them, until near `end`.
template <unsigned E, class I>
I* append_columns(uint32_t row, I left, I* next, const I* end) {
  constexpr unsigned kStep = std::min(E, 8U);
  for (unsigned shift = 0; shift < E; shift += kStep) {
    const unsigned byte = row >> shift & 0xff;
    const uint32_t* __restrict positions = kBitLists.positions[byte];
    if (end - next >= kStep) [[likely]] {
      for (unsigned at = 0; at < kStep; ++at) next[at] = left + shift + positions[at];
    } else {
      for (unsigned at = 0; at < kBitLists.counts[byte]; ++at)
        next[at] = left + shift + positions[at];
    }
    next += kBitLists.counts[byte];
  }
  return next;
}

// Writes the column of every entry, and calls done(row, its positions, where its thread's part
// ends).
template <unsigned E, class I, class Done>
void write_columns(const Tiles& tiles, I* first, Done done) {
  const CsrView<uint32_t> index = tiles.index();
  const Tile<E>* bits = tile_array<E>(tiles);
  const int threads = threads_for(tiles.entries);
  const size_t parts = tasks_for(threads);
  List<Index> starts(parts + 1);
  starts[parts] = tiles.entries;
  run_tasks(parts - 1, threads, [&](size_t part, int /*thread*/) {
    const Index end = index.offsets[index.split(part + 1, parts)];
    Index entries = 0;
    for (Index at = index.offsets[index.split(part, parts)]; at < end; ++at)
      entries += bits[at].count();
    starts[part + 1] = entries;
  });
  std::partial_sum(starts.begin(), starts.end() - 1, starts.begin());

  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    I* next = first + starts[part];
    const I* end = first + starts[part + 1];
    const Index last_row = std::min(tiles.rows, E * index.split(part + 1, parts));
    for (Index row = E * index.split(part, parts); row < last_row; ++row) {
      const Index begin = next - first;
      const Extent run = index.extent(row / E);
      for (Index at = run.begin; at < run.end; ++at) {
        next = append_columns<E, I>(bits[at].row(row % E), E * index.columns[at], next, end);
      }
      done(row, Extent{begin, static_cast<Index>(next - first)}, static_cast<Index>(end - first));
    }
  });
}

template <unsigned E, class I>
CsrArrays unpack(const Tiles& tiles) {
  Array<I> offsets(tiles.rows + 1);
  Array<I> columns(tiles.entries);
  I* offset = offsets.edit();
  write_columns<E>(tiles, columns.edit(), [=](Index row, Extent run, Index /*limit*/) {
    offset[row] = static_cast<I>(run.begin);
  });
  offset[tiles.rows] = static_cast<I>(tiles.entries);
  return CsrArrays::plain(std::move(offsets), std::move(columns));
}

// The rows of some tile rows, which have that many entries.
CsrArrays unpack_slab(const Tiles& tiles, Extent tile_rows, Index entries) {
  const Extent run{tiles.offsets[tile_rows.begin], tiles.offsets[tile_rows.end]};
  const Index top = tile_rows.begin * tiles.size;
  const Index height = std::min(tiles.rows, tile_rows.end * tiles.size) - top;
  const size_t bytes = tile_bytes(tiles.size);
  Array<uint32_t> offsets(tile_rows.size() + 1);
  std::transform(&tiles.offsets[tile_rows.begin], &tiles.offsets[tile_rows.end] + 1, offsets.edit(),
                 [&](Index offset) { return static_cast<uint32_t>(offset - run.begin); });
  CsrArrays rows = unpack_tiles(
      {tiles.size,
       height,
       tiles.cols,
       entries,
       std::move(offsets),
       Array<uint32_t>(Buffer::borrow(&tiles.columns[run.begin], run.size() * sizeof(uint32_t))),
       Buffer::borrow(tiles.bits.data() + run.begin * bytes, run.size() * bytes),
       {}});
  with_index_type(rows.wide, [&]<class I>(I /*index*/) {
    Array<I> ids(height);
    std::iota(ids.edit(), ids.edit() + height, static_cast<I>(top));
    rows.ids = std::move(ids).buffer();
  });
  rows.hyper = true;
  return rows;
}

}  // namespace

void for_each_slab(const Tiles& tiles, Index entries, FunctionRef<void(CsrArrays)> visit) {
  const Array<uint32_t> lengths = row_lengths(tiles);
  for (Extent slab; slab.end < tiles.tile_rows(); slab.begin = slab.end) {
    Index count = 0;
    for (; slab.end < tiles.tile_rows() && count < entries; ++slab.end) {
      const uint32_t* first = &lengths[slab.end * tiles.size];
      count = std::accumulate(first, first + tiles.size, count);
    }
    if (count != 0) visit(unpack_slab(tiles, slab, count));
  }
}

std::span<const uint32_t> row_of_tiles(const Tiles& tiles, Index row, List<uint32_t>& space) {
  const Extent run = tiles.index().extent(row / tiles.size);
  if (space.size() < run.size() * tiles.size) space.resize(run.size() * tiles.size);
  uint32_t* next = space.data();
  with_tile_size(tiles.size, [&](auto edge) {
    constexpr unsigned E = edge.value;
    for (Index at = run.begin; at < run.end; ++at) {
      next = append_columns<E, uint32_t>(tile_array<E>(tiles)[at].row(row % E),
                                         E * tiles.columns[at], next, space.data() + space.size());
    }
  });
  return {space.data(), next};
}

void write_tile_coordinates(const Tiles& tiles, Index* rows, Index* cols) {
  with_tile_size(tiles.size, [&](auto edge) {
    write_columns<edge.value>(tiles, cols, [=](Index row, Extent run, Index limit) {
      if (rows != nullptr) fill_run(rows + run.begin, run.size(), limit - run.begin, row);
    });
  });
}

CsrArrays unpack_tiles(const Tiles& tiles) {
  return with_tile_size(tiles.size, [&](auto edge) {
    return needs_wide(tiles.rows, tiles.cols, tiles.entries) ? unpack<edge.value, uint64_t>(tiles)
                                                             : unpack<edge.value, uint32_t>(tiles);
  });
}

}  // namespace bitgb
