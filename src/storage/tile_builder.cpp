#include "storage/tile_builder.hpp"

#include <cstring>

#include "support/parallel.hpp"

namespace bitgb {

void GrowingBuffer::grow(size_t bytes) {
  buffer_.extend(std::max(used_ + bytes, capacity_ + capacity_ / 2));
  data_ = buffer_.edit();
  capacity_ = buffer_.size();
}

void GrowingBuffer::finish() noexcept {
  buffer_.truncate(used_);
  data_ = const_cast<std::byte*>(buffer_.data());
}

Buffer GrowingBuffer::join(std::span<GrowingBuffer* const> pieces) {
  if (pieces.size() == 1) return std::move(pieces[0]->buffer_);
  List<size_t> starts(pieces.size() + 1);
  for (size_t at = 0; at < pieces.size(); ++at) starts[at + 1] = starts[at] + pieces[at]->used_;
  // In steps, so that the whole and all its pieces are never held together.
  constexpr size_t kSteps = 4;
  Buffer joined(0);
  for (size_t step = 0; step < kSteps; ++step) {
    const size_t first = pieces.size() * step / kSteps;
    const size_t last = pieces.size() * (step + 1) / kSteps;
    joined.extend(starts[last]);
    run_tasks(last - first, threads_for((starts[last] - starts[first]) / 4),
              [&, to = joined.edit()](size_t task, int /*thread*/) {
                GrowingBuffer& piece = *pieces[first + task];
                if (piece.used_ != 0)
                  std::memcpy(to + starts[first + task], piece.data_, piece.used_);
                piece = {};
              });
  }
  return joined;
}

Tiles TileBuild::run(FunctionRef<void(Extent, TileWriter&)> write, Buffer* values) const {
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
  List<TileWriter> writers(parts);
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    TileWriter writer;  // on this thread's stack, away from the others' cache lines
    writer.lengths_ = offsets + 1;
    writer.occupied_ = occupied;
    const Extent range{part == 0 ? 0 : begin_of(part), begin_of(part + 1)};
    if (range.size() != 0) write(range, writer);
    for (GrowingBuffer* piece : {&writer.columns_, &writer.bits_, &writer.values}) piece->finish();
    writers[part] = std::move(writer);
  });

  for (const TileWriter& writer : writers) tiles.entries += writer.entries_;
  Index count = 0;
  for (Index tile_row = 1; tile_row <= tile_rows; ++tile_row) {
    count += offsets[tile_row];
    offsets[tile_row] = static_cast<uint32_t>(count);
  }
  if (count > UINT32_MAX) fail(GrB_OUT_OF_MEMORY, "%" PRIu64 " tiles are too many to index", count);

  const auto join = [&](GrowingBuffer TileWriter::*member) {
    List<GrowingBuffer*> pieces;
    pieces.reserve(parts);
    for (TileWriter& writer : writers) pieces.push_back(&(writer.*member));
    return GrowingBuffer::join(pieces);
  };
  tiles.columns = Array<uint32_t>(join(&TileWriter::columns_));
  tiles.bits = join(&TileWriter::bits_);
  if (values != nullptr) *values = join(&TileWriter::values);
  return tiles;
}

}  // namespace bitgb
