// Masked SpMV on B2SR: the paper's BMV (Chen et al., 2022), compiled once for each instruction set.
//
// bin-bin-bin and bin-bin-full are word arithmetic: a tile is ANDed with x's bits, repeated on
// each row. In bin-full-full the bits of a tile select lanes of x for a vector fold.
#include "support/targets.hpp"

#include "cpu/spmv/kernels.hpp"
#include "cpu/spmv/task.hpp"
#include "storage/b2sr/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/spmv/b2sr.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

#include "cpu/spmv/b2sr_fold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bitgb::spmv::HWY_NAMESPACE {
namespace {

// The tiles of a matrix, cut down to the columns where x has entries.
template <unsigned E>
struct MatchedTiles {
  MatchedTiles(const Tiles& tiles, const Task& task)
      : columns(tiles.columns.data()), bits(tile_array<E>(tiles)), present(task.x_present) {}

  Tile<E> operator[](Index at) const {
    if (present == nullptr) return bits[at];
    return bits[at] & Tile<E>::of_columns(tile_bits_of<E>(present, columns[at]));
  }

  const uint32_t* columns;
  const Tile<E>* bits;
  const Word* present;
};

// compute(top row, tiles, wanted rows) gives the rows of a tile row that have a result.
template <class Compute>
HWY_INLINE void for_each_tile_row(const Tiles& tiles, unsigned size, const Task& task, Extent words,
                                  const Compute& compute) {
  const CsrView<uint32_t> index = tiles.index();
  const Word* occupied = tiles.occupied.data();
  for (Index word = words.begin; word < words.end; ++word) {
    const Word wanted = task.allowed(word) & occupied[word];
    Word found = 0;
    for (unsigned shift = 0; shift < 64 && wanted >> shift != 0; shift += size) {
      const Word rows = wanted >> shift & low_bits(size);
      const Index top = 64 * word + shift;
      if (rows != 0)
        found |= Word{compute(top, index.extent(top >> std::countr_zero(size)), rows)} << shift;
    }
    task.present(word) = found & wanted;
  }
}

// take(row, k) gets each row's first neighbour in x. A tile row ends once all its rows have one.
template <unsigned E, class Take>
void pull_first(const Tiles& tiles, const Task& task, Extent words, const Take& take) {
  const MatchedTiles<E> matched(tiles, task);
  for_each_tile_row(tiles, E, task, words, [&](Index top, Extent run, Word wanted) HWY_ATTR {
    Word missing = wanted;
    auto open = Tile<E>::of_rows(missing);
    for (Index at = run.begin; at < run.end; ++at) {
      const Tile<E> hits = matched[at] & open;
      if (hits.empty()) continue;
      const Word rows = hits.occupied_rows();
      for_each_bit(rows, 0, [&](Index r) HWY_ATTR {
        take(top + r, Index{matched.columns[at]} * E + std::countr_zero(hits.row(r)));
      });
      missing &= ~rows;
      if (missing == 0) break;
      open = Tile<E>::of_rows(missing);
    }
    return wanted & ~missing;
  });
}

template <unsigned E>
void pull_counts(const Tiles& tiles, const Task& task, Extent words) {
  const MatchedTiles<E> matched(tiles, task);
  for_each_tile_row(tiles, E, task, words, [&](Index top, Extent run, Word /*wanted*/) HWY_ATTR {
    uint32_t counts[E] = {};
    Tile<E> any{};
    for (Index at = run.begin; at < run.end; ++at) {
      const Tile<E> hits = matched[at];
      any |= hits;
      for (unsigned r = 0; r < E; ++r) counts[r] += hwy::PopCount(hits.row(r));
    }
    std::copy_n(counts, E, static_cast<uint32_t*>(task.y_values) + (top - task.y_first));
    return any.occupied_rows();
  });
}

void pull_generic(const Tiles& tiles, const Task& task, Extent words) {
  List<uint32_t> columns;
  for_each_tile_row(tiles, tiles.size, task, words,
                    [&](Index top, Extent /*run*/, Word wanted) HWY_ATTR {
                      Word found = 0;
                      for_each_bit(wanted, 0, [&](Index r) {
                        if (fold_generic(task, top + r, row_of_tiles(tiles, top + r, columns)))
                          found |= bit_of(r);
                      });
                      return found;
                    });
}

template <class Fold>
HWY_NOINLINE void pull_fold(const Tiles& tiles, const Task& task, Extent words) {
  using Lane = typename Fold::Lane;
  if constexpr (Fold::kIsAny) {
    with_tile_size(tiles.size, [&](auto edge) HWY_ATTR {
      pull_first<edge.value>(tiles, task, words, task.taker<Lane>());
    });
  } else {
    const PaddedInput<Lane> input(static_cast<const Lane*>(task.x_values), task.x_size, tiles.size);
    const auto y_at = [y = static_cast<Lane*>(task.y_values), first = task.y_first](Index top) {
      return y + (top - first);
    };
    if (tiles.size != 4) {
      return for_each_tile_row(
          tiles, tiles.size, task, words, [&](Index top, Extent run, Word /*wanted*/) HWY_ATTR {
            return fold_large_tiles<Fold>(tiles, run, input, task.x_present, y_at(top));
          });
    }
    const MatchedTiles<4> matched(tiles, task);
    if (task.x_present == nullptr) {
      return for_each_tile_row(
          tiles, 4, task, words, [&](Index top, Extent run, Word wanted) HWY_ATTR {
            fold_4x4_tiles<Fold>(
                matched.columns, run, input, y_at(top),
                [bits = matched.bits](Index at) -> const Tile<4>& { return bits[at]; });
            return wanted;
          });
    }
    for_each_tile_row(tiles, 4, task, words, [&](Index top, Extent run, Word /*wanted*/) HWY_ATTR {
      Tile<4> any{};
      fold_4x4_tiles<Fold>(matched.columns, run, input, y_at(top), [&](Index at) {
        const Tile<4> hits = matched[at];
        any |= hits;
        return hits;
      });
      return any.occupied_rows();
    });
  }
}

}  // namespace

void pull_kernel(const Task& task, Extent words) {
  const Tiles& tiles = *task.tiles;
  if (task.scheme == Scheme::BinFullFull) {
    if (task.add.is_generic()) return pull_generic(tiles, task, words);
    return with_lane_fold(
        task.add, [&](auto fold) HWY_ATTR { pull_fold<decltype(fold)>(tiles, task, words); });
  }
  with_tile_size(tiles.size, [&](auto edge) HWY_ATTR {
    if (task.scheme == Scheme::BinBinFull) return pull_counts<edge.value>(tiles, task, words);
    pull_first<edge.value>(tiles, task, words, [](Index, Index) {});
  });
}

}  // namespace bitgb::spmv::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb::spmv {

Content b2sr(const VectorProduct& product) {
  return run_in_tasks(BITGB_DISPATCH(pull_kernel), product);
}

}  // namespace bitgb::spmv
#endif
