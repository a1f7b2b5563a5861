// Ordering a few indices by counting, for each, the smaller ones: quadratic, but in vector
// instructions and without a branch to mispredict.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bitgb {

// How far past their ends both arrays are read and written.
inline constexpr size_t kRankSlack = 16;

// Sets ranks[k] to the number of keys below keys[k], and returns the total of the ranks. The keys
// are narrow indices.
using RankKernel = size_t (*)(uint32_t* keys, size_t count, uint32_t* ranks);

RankKernel rank_kernel();

}  // namespace bitgb
