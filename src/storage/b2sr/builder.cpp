#include "storage/b2sr/builder.hpp"

#include <atomic>

#include "support/parallel.hpp"

namespace bitgb {

Index lengths_to_offsets(std::span<uint32_t> lengths) {
  Index count = 0;
  for (uint32_t& length : lengths) length = static_cast<uint32_t>(count += length);
  if (count > UINT32_MAX) fail(GrB_OUT_OF_MEMORY, "%" PRIu64 " tiles are too many to index", count);
  return count;
}

Tiles TileBuild::run(FunctionRef<void(Extent, TileWriter&)> write, Buffer* counts) const {
  Tiles tiles{size, rows, cols, 0, {}, {}, {}, Array<Word>::zeroed(words_for(rows))};
  const Index tile_rows = tiles.tile_rows();
  tiles.offsets = Array<uint32_t>::zeroed(tile_rows + 1);
  uint32_t* offsets = tiles.offsets.edit();
  Word* occupied = tiles.occupied.edit();

  const size_t parts = tasks_for(threads);
  // Parts begin on a word of `occupied`.
  const auto begin_of = [&](size_t part) {
    return part == parts ? tile_rows : split(part, parts) / (64 / size) * (64 / size);
  };
  List<EntryBuffer> tiles_of_part(parts, EntryBuffer({}));
  List<EntryBuffer> counts_of_part = tiles_of_part;
  std::atomic<Index> entries = 0;
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    TileWriter writer(size);  // on this thread's stack, away from the others' cache lines
    writer.lengths_ = offsets + 1;
    writer.occupied_ = occupied;
    const Extent range{part == 0 ? 0 : begin_of(part), begin_of(part + 1)};
    if (range.size() != 0) write(range, writer);
    (tiles_of_part[part] = std::move(writer.tiles_)).trim();
    (counts_of_part[part] = std::move(writer.counts)).trim();
    entries += writer.entries_;
  });

  tiles.entries = entries;
  lengths_to_offsets({offsets + 1, tile_rows});

  EntryBuffer joined = EntryBuffer::join(tiles_of_part);
  tiles.columns = Array<uint32_t>(joined.take_columns());
  tiles.bits = joined.take_values();
  if (counts != nullptr) *counts = EntryBuffer::join(counts_of_part).take_columns();
  return tiles;
}

}  // namespace bitgb
