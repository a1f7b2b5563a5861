// SpMM: a graph times a matrix that has a dense row of cells for each vertex. A cell is a value, or
// a word of 64 searches.
//
// A team of lanes takes a row of the graph. Its lanes lie side by side across the cells, 16 bytes
// each, so that an edge is one coalesced load. If that leaves lanes over, they share out the row's
// edges. A row that the schedule has cut into pieces gets a warp for each, and only those results
// take atomic operations.
//
// On tiles a team takes a band of four rows, and loads a neighbour's cells once for all of them.
#pragma once

#include <algorithm>
#include <bit>

#include "kernels/tiles.cuh"

namespace bitgb::gpu {

inline constexpr uint32_t kBandRows = 4;

// What one lane loads at once.
template <class T>
struct alignas(16) Pack {
  static constexpr uint32_t kCells = 16 / sizeof(T);
  T cells[kCells];
};

// The place of a pack in a dense matrix.
struct Spot {
  uint32_t vertex;
  uint32_t cell;
};

template <class T>
struct DenseRows {
  T* cells;
  uint32_t length;

  __device__ T* at(Spot spot) const { return cells + uint64_t{spot.vertex} * length + spot.cell; }

  // Cells past the end of the row are zero.
  __device__ Pack<T> read(Spot spot) const {
    if (is_aligned()) return load(reinterpret_cast<const Pack<T>*>(at(spot)));
    Pack<T> pack{};
    for_each_cell(spot, [&](T* cell, uint32_t k) { pack.cells[k] = load(cell); });
    return pack;
  }
  __device__ void write(Spot spot, const Pack<T>& pack) const {
    if (is_aligned()) return store(reinterpret_cast<Pack<T>*>(at(spot)), pack);
    for_each_cell(spot, [&](T* cell, uint32_t k) { store(cell, pack.cells[k]); });
  }
  template <class Visit>
  __device__ void for_each_cell(Spot spot, Visit visit) const {
    BITGB_UNROLL
    for (uint32_t k = 0; k < Pack<T>::kCells; ++k) {
      if (spot.cell + k < length) visit(at(spot) + k, k);
    }
  }

 private:
  __device__ bool is_aligned() const { return length % Pack<T>::kCells == 0; }
};

// One lane's part of a product.
struct Share {
  Spot first;      // in the first of its rows
  uint32_t rows;   // a bit for each row that it has
  Extent tiles;    // it takes the first, and then one in every `step`
  uint32_t step;   // the number of lanes that share these cells of these rows
  bool is_leader;  // of those
  bool is_cut;     // other warps have the rest of the rows' edges
};

// How a launch deals out a graph. Warps that are neighbours take the same tiles, for other cells or
// another band, so the graph comes from memory once.
class Teams {
 public:
  template <class T>
  Teams(const Tiles& a, const Schedule& plan, DenseRows<T> dense)
      : plan_(plan), packs_(static_cast<uint32_t>(ceil_div(dense.length, Pack<T>::kCells))) {
    // However narrow the dense rows, a team has a lane for so many of its longest row's neighbours.
    constexpr uint32_t kNeighboursPerLane = 8;
    const uint32_t across = std::bit_ceil(std::min(packs_, kLanes));
    const uint32_t for_edges =
        std::bit_floor(std::min(plan.longest * a.size / kNeighboursPerLane, kLanes));
    across_log2_ = std::countr_zero(across);
    team_log2_ = std::countr_zero(std::max(across, for_edges));
    bands_log2_ = std::countr_zero(std::max(a.size / kBandRows, 1U));
    strips_ = static_cast<uint32_t>(ceil_div(packs_, kLanes));
    warps_ = (plan.piece_count + ceil_div(uint64_t{tile_rows(a)} << team_log2_, kLanes)) * strips_
             << bands_log2_;
  }

  uint64_t warps() const { return warps_; }
  // The distance between lanes that have the same cells.
  __device__ uint32_t across() const { return 1U << across_log2_; }

  // The first warps take the pieces, since those are the longest work.
  template <uint32_t R, class T>
  __device__ Share share(const Tiles& a) const {
    const uint32_t band = warp_id() & low_bits(bands_log2_);
    const uint32_t layer = warp_id() >> bands_log2_;
    const uint32_t unit = strips_ == 1 ? layer : layer / strips_;
    const uint32_t pack = (layer - unit * strips_) * kLanes + (lane_id() & (across() - 1));
    const bool is_cut = unit < plan_.piece_count;
    const uint32_t team_log2 = is_cut ? 5 : team_log2_;
    Piece piece{};
    bool has_work = pack < packs_;
    if (is_cut) {
      piece = load(plan_.pieces + unit);
    } else {
      piece.tile_row = ((unit - plan_.piece_count) << (5 - team_log2)) + (lane_id() >> team_log2);
      const Extent tiles =
          piece.tile_row * a.size < a.rows ? extent_of(a, piece.tile_row) : Extent{};
      piece.begin = tiles.begin;
      piece.end = tiles.end;
      has_work = has_work && tiles.length() != 0 && tiles.length() <= plan_.longest;
    }
    const uint32_t row = piece.tile_row * a.size + band * R;
    const uint32_t member = (lane_id() & low_bits(team_log2)) >> across_log2_;
    return {{row, pack * Pack<T>::kCells},
            has_work && row < a.rows ? low_bits(smaller(R, a.rows - row)) : 0,
            {piece.begin + member, piece.end},
            1U << (team_log2 - across_log2_),
            member == 0,
            is_cut};
  }

 private:
  Schedule plan_;
  uint32_t packs_;  // in a dense row
  uint32_t across_log2_;
  uint32_t team_log2_;
  uint32_t bands_log2_;  // in a tile row
  uint32_t strips_;      // of a warp's width, in a dense row
  uint64_t warps_;
};

// A vertex, and a bit for each of a lane's rows that has an edge to it.
struct Neighbour {
  uint32_t vertex = 0;
  uint32_t rows = 0;
};

// Goes through a lane's tiles, for some of its R rows. R is 1 on CSR.
template <uint32_t R>
class Neighbours {
 public:
  __device__ Neighbours(const Tiles& a, const Share& share, uint32_t rows)
      : a_(a),
        tile_(share.tiles.begin),
        end_(rows != 0 ? share.tiles.end : 0),
        step_(share.step),
        row_in_tile_(share.first.vertex & (a.size - 1)),
        rows_(rows) {}

  __device__ bool has_more() const { return tile_ < end_ || unseen_ != 0; }

  // Has no rows once there is none left.
  __device__ Neighbour next() {
    if constexpr (R == 1) {
      if (tile_ >= end_) return {};
      tile_ += step_;
      return {load(a_.columns + (tile_ - step_)), 1};
    } else {
      for (; unseen_ == 0; tile_ += step_) {
        if (tile_ >= end_) return {};
        read_tile();
      }
      const uint32_t column = lowest_bit(unseen_);
      unseen_ &= unseen_ - 1;
      Neighbour found{first_column_ + column};
      BITGB_UNROLL
      for (uint32_t r = 0; r < R; ++r) found.rows |= (bits_[r] >> column & 1) << r;
      return found;
    }
  }

 private:
  __device__ void read_tile() {
    first_column_ = load(a_.columns + tile_) * a_.size;
    const uint64_t first_bit = (uint64_t{tile_} * a_.size + row_in_tile_) * a_.size;
    const uint32_t* words = a_.bits + first_bit / 32;
    BITGB_UNROLL
    for (uint32_t r = 0; r < R; ++r) {
      const uint32_t at = static_cast<uint32_t>(first_bit % 32) + r * a_.size;
      bits_[r] = (rows_ >> r & 1) != 0 ? load(words + at / 32) >> at % 32 & low_bits(a_.size) : 0;
      unseen_ |= bits_[r];
    }
  }

  const Tiles& a_;
  uint32_t tile_;
  uint32_t end_;
  uint32_t step_;
  uint32_t row_in_tile_;
  uint32_t rows_;
  // Of the tile in hand.
  uint32_t first_column_ = 0;
  uint32_t bits_[R] = {};
  uint32_t unseen_ = 0;  // its columns that have an edge
};

// Calls visit(r) for each bit r < R, as a constant once unrolled, so that arrays stay in registers.
template <uint32_t R, class Visit>
__device__ void for_each_row(uint32_t rows, Visit visit) {
  BITGB_UNROLL
  for (uint32_t r = 0; r < R; ++r) {
    if ((rows >> r & 1) != 0) visit(r);
  }
}

template <class Sum, class T>
__device__ void add_pack(const Sum& sum, Pack<T>& total, const Pack<T>& terms) {
  BITGB_UNROLL
  for (uint32_t k = 0; k < Pack<T>::kCells; ++k) {
    total.cells[k] = sum.add(total.cells[k], terms.cells[k]);
  }
}

// Each row gets the sum of its neighbours' cells. A Sum has
//   x, y                         DenseRows
//   start(spot, total)           sets the total, and gives false if no cell of it is wanted
//   add(cell, cell)
//   is_settled(total)            whether more terms would change nothing
//   finish(spot, total, is_cut)  writes it, or adds it atomically
template <uint32_t R, class T, class Sum>
__global__ void pull_rows(Tiles a, Teams teams, Sum sum) {
  constexpr uint32_t kAtOnce = 4;  // loads that are under way before any is used
  const Share share = teams.share<R, T>(a);
  const auto spot_of = [&](uint32_t r) { return Spot{share.first.vertex + r, share.first.cell}; };
  Pack<T> totals[R] = {};
  uint32_t wanted = 0;
  for_each_row<R>(share.rows,
                  [&](uint32_t r) { wanted |= uint32_t{sum.start(spot_of(r), totals[r])} << r; });
  if (vote(wanted != 0) == 0) return;

  Neighbours<R> neighbours(a, share, wanted);
  for (uint32_t open = wanted; open != 0 && neighbours.has_more();) {
    Neighbour batch[kAtOnce];
    Pack<T> terms[kAtOnce] = {};
    BITGB_UNROLL
    for (Neighbour& neighbour : batch) neighbour = neighbours.next();
    BITGB_UNROLL
    for (uint32_t k = 0; k < kAtOnce; ++k) {
      if (batch[k].rows != 0) terms[k] = sum.x.read({batch[k].vertex, share.first.cell});
    }
    BITGB_UNROLL
    for (uint32_t k = 0; k < kAtOnce; ++k) {
      for_each_row<R>(batch[k].rows, [&](uint32_t r) { add_pack(sum, totals[r], terms[k]); });
    }
    for_each_row<R>(open, [&](uint32_t r) { open &= ~(uint32_t{sum.is_settled(totals[r])} << r); });
  }

  for (uint32_t flip = teams.across(); flip < teams.across() * share.step; flip *= 2) {
    BITGB_UNROLL
    for (Pack<T>& total : totals) {
      BITGB_UNROLL
      for (T& cell : total.cells) cell = sum.add(cell, exchange(cell, flip));
    }
  }
  if (!share.is_leader) return;
  for_each_row<R>(wanted, [&](uint32_t r) { sum.finish(spot_of(r), totals[r], share.is_cut); });
}

template <class T, class Sum>
void launch_pull(const Tiles& a, const Schedule& plan, const Sum& sum) {
  const Teams teams(a, plan, sum.y);
  launch_warps(a.size == 1 ? pull_rows<1, T, Sum> : pull_rows<kBandRows, T, Sum>, teams.warps(), a,
               teams, sum);
}

}  // namespace bitgb::gpu
