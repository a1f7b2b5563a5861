// Which rank owns which vertex.
//
// Chunks of 32 consecutive vertices are dealt out like cards, and a *deal* is one chunk for each
// rank. No tile is larger than a chunk, so the blocks have exactly the tiles of the whole matrix.
// Each deal starts at a pseudo-random rank, since in a graph such as R-MAT a vertex's degree
// follows the low bits of its number.
//
// Where vertices are numbered by degree, one chunk may outweigh a rank's share of the edges. Its
// deal is then made vertex by vertex, at the price of those few rows' and columns' tiles.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace demo::mpi {

class Partition {
 public:
  static constexpr uint64_t kChunk = 32;

  struct Place {
    int rank;
    uint64_t index;  // in that rank's piece, which keeps the order of its vertices
  };

  // The deals that hold one of the hubs are made vertex by vertex.
  Partition(uint64_t vertices, int ranks, const std::vector<uint64_t>& hubs = {})
      : vertices_(vertices), ranks_(ranks) {
    for (const uint64_t hub : hubs) fine_deals_.push_back(hub / deal_size());
    std::sort(fine_deals_.begin(), fine_deals_.end());
  }

  bool operator==(const Partition&) const = default;

  uint64_t vertices() const { return vertices_; }
  int ranks() const { return static_cast<int>(ranks_); }

  Place place(uint64_t vertex) const {
    const uint64_t deal = vertex / deal_size(), offset = vertex % deal_size();
    const auto [turn, card] = is_fine(deal) ? std::pair(offset % ranks_, offset / ranks_)
                                            : std::pair(offset / kChunk, offset % kChunk);
    const uint64_t rank = first_rank(deal) + turn;
    return {static_cast<int>(rank < ranks_ ? rank : rank - ranks_), deal * kChunk + card};
  }

  uint64_t vertex(Place place) const {
    const uint64_t deal = place.index / kChunk, card = place.index % kChunk;
    const uint64_t turn = (place.rank + ranks_ - first_rank(deal)) % ranks_;
    return deal * deal_size() + (is_fine(deal) ? card * ranks_ + turn : turn * kChunk + card);
  }

  // The vertices of a rank.
  uint64_t size(int rank) const {
    const uint64_t last_deal = vertices_ / deal_size(), in_whole_deals = last_deal * kChunk;
    const uint64_t left = vertices_ - std::min(vertex({rank, in_whole_deals}), vertices_);
    return in_whole_deals +
           (is_fine(last_deal) ? (left + ranks_ - 1) / ranks_ : std::min(left, kChunk));
  }

  // The largest size, in whole chunks.
  uint64_t stride() const { return (vertices_ + deal_size() - 1) / deal_size() * kChunk; }

 private:
  uint64_t deal_size() const { return kChunk * ranks_; }
  bool is_fine(uint64_t deal) const { return std::ranges::binary_search(fine_deals_, deal); }

  uint64_t first_rank(uint64_t deal) const {
    constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    uint64_t hash = deal * kGoldenRatio;
    hash = (hash ^ hash >> 32) * kGoldenRatio;
    return (hash >> 32) * ranks_ >> 32;
  }

  uint64_t vertices_, ranks_;
  std::vector<uint64_t> fine_deals_;
};

}  // namespace demo::mpi
