// Patterns that are kept as tiles, for BitGB_TILES_ONLY. Their rows may be too large for the
// machine, so nothing here expands more than a slab of them at a time.
//
// Such a pattern grows as a log-structured merge tree does (O'Neil et al., 1996). It is a list of
// *runs*: B2SR matrices of its shape, of which no two share an entry, and each takes over twice
// the bytes of all after it. A batch becomes a run at the end, and is merged with those before it
// until that holds again. So a tile is copied a logarithmic number of times, in whatever order the
// batches come. Counting and finding entries work on the runs; all else asks for the pattern's
// tiles, which merges them into one.
#pragma once

#include "storage/b2sr/b2sr.hpp"
#include "storage/pattern.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

// Any pattern for which can_index_tiles holds, kept as tiles of that size. With a size of 0 they
// are the most compact, or stay as they are if that is near enough.
PatternRef kept_as_tiles(const PatternRef& pattern, unsigned size);

// The entries of both patterns, of which one at least is kept as tiles. Costs the smaller one,
// amortised, and a pass over the tile rows.
PatternRef kept_union(const PatternRef& a, const PatternRef& b);

// The entries of a kept pattern that the mask has, or with `complement` lacks.
PatternRef kept_within(const Pattern& kept, const PatternRef& mask, bool complement);

// The entries that choose(slab) returns for each slab of a kept pattern. A slab is a sparse pattern
// of the same shape, with the entries of some neighbouring rows.
PatternRef kept_selection(const Pattern& kept, FunctionRef<PatternRef(PatternRef)> choose);

// A hypersparse pattern of the same shape, with only these rows. They rise strictly.
PatternRef kept_rows(const Pattern& kept, std::span<const Index> rows);

// Tiles of a sparse pattern, which does not keep them as a view if they are new.
TilesRef packed_tiles(const Pattern& sparse, unsigned size);

// The runs of a kept pattern, as they stand. Another reader may merge them meanwhile.
class TileRuns {
 public:
  explicit TileRuns(TilesRef tiles) : runs_{std::move(tiles)} {}
  static std::shared_ptr<const TileRuns> of(const Pattern& kept);

  const Tiles& largest() const { return *runs_.front(); }
  bool is_merged() const { return runs_.size() == 1; }
  Index entries() const;
  size_t bytes() const;
  bool has_entry(Index row, Index col) const;

  // The batch has the same shape and tile size, and may repeat entries.
  void add(const Tiles& batch);
  // The same runs within larger dimensions.
  TileRuns enlarged(Index rows, Index cols) const;
  TilesRef merged() const;

 private:
  List<TilesRef> runs_;
};

}  // namespace bitgb
