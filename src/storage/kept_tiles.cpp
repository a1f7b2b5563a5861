#include "storage/kept_tiles.hpp"

#include <numeric>

#include "storage/b2sr/set_operations.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Changing the size costs a pass over the entries, so it must leave at most this share of the
// bytes.
constexpr double kRetilingShare = 0.75;

// Tiles with no entries.
TilesRef blank_tiles(Index rows, Index cols, unsigned size) {
  return bitgb::make_shared<Tiles>(
      Tiles{size, rows, cols, 0, Array<uint32_t>::zeroed(ceil_div(rows, size) + 1),
            Array<uint32_t>(0), Buffer(0), Array<Word>::zeroed(words_for(rows))});
}

PatternRef kept_pattern(Tiles tiles) {
  return Pattern::kept(TileRuns(bitgb::make_shared<Tiles>(std::move(tiles))));
}

// Tiles of any size, of what `choose` leaves of each slab.
TileRuns repacked(const Pattern& kept, unsigned size, FunctionRef<PatternRef(PatternRef)> choose) {
  const Tiles& tiles = *held_tiles(kept, kept.run_size());
  // A slab costs a pass over the new tile rows, and takes a small part of the tiles' memory.
  constexpr Index kLeastSlabEntries = 1 << 14;
  const Index slab_entries =
      std::max({kLeastSlabEntries, 4 * ceil_div(tiles.rows, size), Index{tiles.bytes() / 64}});
  TileRuns runs(blank_tiles(tiles.rows, tiles.cols, size));
  for_each_slab(tiles, slab_entries, [&](CsrArrays rows) {
    const PatternRef chosen = choose(Pattern::sparse(tiles.rows, tiles.cols, std::move(rows)));
    if (chosen->entries() != 0) runs.add(*packed_tiles(*sparse_pattern(chosen), size));
  });
  return runs;
}

// Only merged runs can be sampled. They are that whenever the matrix has grown by half.
PatternRef compacted(const PatternRef& kept) {
  if (kept->entries() == 0 || !TileRuns::of(*kept)->is_merged()) return kept;
  const unsigned size = most_compact_tile_size(*kept);
  const auto bytes_at = [&](unsigned edge) {
    return static_cast<double>(b2sr_bytes(kept->rows(), estimated_tiles(*kept, edge), edge));
  };
  PatternRef result = kept;
  if (bytes_at(size) <= kRetilingShare * bytes_at(kept->run_size()))
    if_memory_allows([&] { result = kept_as_tiles(kept, size); });
  return result;
}

}  // namespace

std::shared_ptr<const TileRuns> TileRuns::of(const Pattern& kept) {
  const PatternViews& views = kept.views();
  const CommitLock commit(&views.runs);
  return views.runs;
}

Index TileRuns::entries() const {
  Index total = 0;
  for (const TilesRef& run : runs_) total += run->entries;
  return total;
}

size_t TileRuns::bytes() const {
  size_t total = 0;
  for (const TilesRef& run : runs_) total += run->bytes();
  return total;
}

bool TileRuns::has_entry(Index row, Index col) const {
  return std::ranges::any_of(runs_,
                             [=](const TilesRef& run) { return bitgb::has_entry(*run, row, col); });
}

void TileRuns::add(const Tiles& batch) {
  if (largest().entries == 0) {
    runs_ = {bitgb::make_shared<Tiles>(batch)};
    return;
  }
  Tiles fresh = mask_tiles(batch, runs_, true);
  if (fresh.entries == 0) return;
  size_t bytes = fresh.bytes();
  size_t first = runs_.size();
  while (first != 0 && runs_[first - 1]->bytes() <= 2 * bytes) bytes += runs_[--first]->bytes();
  runs_.push_back(bitgb::make_shared<Tiles>(std::move(fresh)));
  if (first + 1 == runs_.size()) return;
  runs_[first] = bitgb::make_shared<Tiles>(merge_tiles(std::span(runs_).subspan(first)));
  runs_.resize(first + 1);
}

TileRuns TileRuns::enlarged(Index rows, Index cols) const {
  TileRuns result = *this;
  for (TilesRef& run : result.runs_) {
    Tiles tiles = *run;
    tiles.rows = rows;
    tiles.cols = cols;
    tiles.offsets = Array<uint32_t>(tiles.tile_rows() + 1);
    uint32_t* offsets = tiles.offsets.edit();
    std::fill(std::ranges::copy(run->offsets, offsets).out, offsets + tiles.offsets.size(),
              static_cast<uint32_t>(run->count()));
    tiles.occupied = Array<Word>::zeroed(words_for(rows));
    std::ranges::copy(run->occupied, tiles.occupied.edit());
    run = bitgb::make_shared<Tiles>(std::move(tiles));
  }
  return result;
}

TilesRef TileRuns::merged() const {
  return is_merged() ? runs_.front() : bitgb::make_shared<Tiles>(merge_tiles(runs_));
}

TilesRef packed_tiles(const Pattern& sparse, unsigned size) {
  if (const Tiles* held = held_tiles(sparse, size)) return bitgb::make_shared<Tiles>(*held);
  if (sparse.entries() == 0) return blank_tiles(sparse.rows(), sparse.cols(), size);
  if (sparse.is_kept_as_tiles())
    return repacked(sparse, size, [](PatternRef slab) { return slab; }).merged();
  // Rows expanded only to be packed again are not worth keeping.
  const CsrArrays rows =
      sparse.is_tiles_only() ? unpack_tiles(*held_tiles(sparse)) : sparse.compressed();
  return bitgb::make_shared<Tiles>(pack_tiles(rows, sparse.rows(), sparse.cols(), size));
}

PatternRef kept_as_tiles(const PatternRef& pattern, unsigned size) {
  if (pattern->is_kept_as_tiles() && size == 0) return compacted(pattern);
  if (pattern->is_kept_as_tiles() && size == pattern->run_size()) return pattern;
  if (pattern->is_tiles_only() && !pattern->is_kept_as_tiles())  // as a product leaves it
    return kept_as_tiles(kept_pattern(*held_tiles(*pattern)), size);
  const PatternRef sparse = sparse_pattern(pattern);
  if (size == 0) size = most_compact_tile_size(*sparse);
  return Pattern::kept(TileRuns(packed_tiles(*sparse, size)));
}

PatternRef kept_union(const PatternRef& a, const PatternRef& b) {
  const bool a_leads =
      a->is_kept_as_tiles() && (!b->is_kept_as_tiles() || a->entries() >= b->entries());
  const PatternRef& base = a_leads ? a : b;
  TileRuns runs = *TileRuns::of(*base);
  runs.add(*packed_tiles(*sparse_pattern(a_leads ? b : a), runs.largest().size));
  // With nothing new the pattern keeps its views.
  return runs.entries() == base->entries() ? base : Pattern::kept(std::move(runs));
}

PatternRef kept_within(const Pattern& kept, const PatternRef& mask, bool complement) {
  const unsigned size = kept.run_size();
  const TilesRef others[] = {packed_tiles(*sparse_pattern(mask), size)};
  return kept_pattern(mask_tiles(*held_tiles(kept, size), others, complement));
}

PatternRef kept_selection(const Pattern& kept, FunctionRef<PatternRef(PatternRef)> choose) {
  return Pattern::kept(repacked(kept, kept.run_size(), choose));
}

PatternRef kept_rows(const Pattern& kept, std::span<const Index> rows) {
  if (rows.empty()) return Pattern::empty(kept.rows(), kept.cols());
  const Tiles& tiles = *held_tiles(kept, kept.run_size());
  const Index work = rows.size() * (1 + kept.entries() / kept.rows());
  const auto for_each_row = [&](const auto& visit) {
    parallel_ranges(rows.size(), work, [&](Index begin, Index end) {
      List<uint32_t> space;
      for (Index at = begin; at < end; ++at) visit(at, row_of_tiles(tiles, rows[at], space));
    });
  };
  List<Index> starts(rows.size() + 1);
  for_each_row([&](Index at, auto row) { starts[at + 1] = row.size(); });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const bool wide = needs_wide(kept.rows(), kept.cols(), starts.back());
  CsrArrays arrays = with_index_type(wide, [&]<class I>(I /*index*/) {
    Array<I> ids(rows.size());
    Array<I> offsets(starts.size());
    Array<I> columns(starts.back());
    std::ranges::copy(rows, ids.edit());
    std::ranges::copy(starts, offsets.edit());
    for_each_row([&, first = columns.edit()](Index at, auto row) {
      std::ranges::copy(row, first + starts[at]);
    });
    return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
  });
  return Pattern::sparse(kept.rows(), kept.cols(), std::move(arrays));
}

}  // namespace bitgb
