// Rank sort: a key's place is the number of smaller keys. That is quadratic, but runs in vector
// instructions with no branch to mispredict, so it beats a comparison sort on short lists.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace bitgb {

class RankSorter {
 public:
  static constexpr size_t kMostKeys = 128;
  // The array of keys is read and written this far past its end.
  static constexpr size_t kSlack = 16;

  RankSorter();

  // Writes the distinct keys, which are below 2^31 - 1, to another array in rising order. Returns
  // their end, at which it may have written one more.
  uint32_t* sort(uint32_t* keys, size_t count, uint32_t* out);
  // Where the last call put its k-th key, if no key was repeated.
  uint32_t place_of(size_t k) const { return ranks_[k]; }

 private:
  size_t (*rank_)(uint32_t* keys, size_t count, uint32_t* ranks);  // returns the ranks' total
  std::array<uint32_t, kMostKeys + kSlack> ranks_;
};

}  // namespace bitgb
