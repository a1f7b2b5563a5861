// Which rank owns which vertex.
//
// Chunks of 32 consecutive vertices are dealt out like cards. No tile is larger than a chunk, so
// the blocks have exactly the tiles of the whole matrix, while a run of hubs is spread over all
// ranks. Each deal starts at a pseudo-random rank, since in a graph such as R-MAT a vertex's degree
// follows the low bits of its number.
#pragma once

#include <algorithm>
#include <cstdint>

namespace demo::mpi {

class Partition {
 public:
  static constexpr uint64_t kChunk = 32;

  struct Place {
    int rank;
    uint64_t index;  // in that rank's piece, which keeps the order of its vertices
  };

  Partition(uint64_t vertices, int ranks) : vertices_(vertices), ranks_(ranks) {}

  uint64_t vertices() const { return vertices_; }

  Place place(uint64_t vertex) const {
    const uint64_t deal = vertex / kChunk / ranks_, turn = vertex / kChunk % ranks_;
    const uint64_t rank = first_rank(deal) + turn;
    return {static_cast<int>(rank < ranks_ ? rank : rank - ranks_),
            deal * kChunk + vertex % kChunk};
  }

  uint64_t vertex(Place place) const {
    const uint64_t deal = place.index / kChunk;
    const uint64_t turn = (place.rank + ranks_ - first_rank(deal)) % ranks_;
    return (deal * ranks_ + turn) * kChunk + place.index % kChunk;
  }

  // The vertices of a rank.
  uint64_t size(int rank) const {
    const uint64_t in_whole_deals = vertices_ / (kChunk * ranks_) * kChunk;
    const uint64_t next = std::min(vertex({rank, in_whole_deals}), vertices_);
    return in_whole_deals + std::min(vertices_ - next, kChunk);
  }

  // The largest size, in whole chunks.
  uint64_t stride() const { return (vertices_ + kChunk * ranks_ - 1) / (kChunk * ranks_) * kChunk; }

 private:
  uint64_t first_rank(uint64_t deal) const {
    constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    uint64_t hash = deal * kGoldenRatio;
    hash = (hash ^ hash >> 32) * kGoldenRatio;
    return (hash >> 32) * ranks_ >> 32;
  }

  uint64_t vertices_, ranks_;
};

}  // namespace demo::mpi
