// The columns that a row of a product reaches, given back in order without a comparison sort.
//
// A few columns stay in a list and are ranked by counting. More are set in a bitmap, whose words
// in use are again a set of indices, 64 times smaller, to be put in order the same way.
#pragma once

#include <array>

#include "cpu/csr/collector.hpp"
#include "cpu/elementwise/ranks.hpp"
#include "support/bits.hpp"
#include "support/workspace.hpp"

namespace bitgb::csr {

class ColumnSet {
 public:
  // Ranking is quadratic, and beyond this many it loses to the bitmap.
  static constexpr size_t kMostRanked = 96;
  // How far past its end a list that is to be ranked may be read and written.
  static constexpr size_t kSlack = kRankSlack;

  explicit ColumnSet(Index cols);
  ColumnSet(const ColumnSet&) = delete;
  ColumnSet& operator=(const ColumnSet&) = delete;
  ~ColumnSet();

  void insert(std::span<const uint32_t> columns);
  // Inserts 64 * words[k] + b for each set bit b of bits[k], which is not zero.
  void insert_words(std::span<const uint32_t> words, const Word* bits);
  // Appends the members and the listed columns, which may repeat, to a narrow piece in rising
  // order. Leaves the set empty. The list is scratch, with kSlack places after its end.
  void drain(std::span<uint32_t> listed, Piece& piece);

 private:
  struct Level {
    Word* words;
    uint32_t* used;  // the words that are not zero
    Index word_count;
    Index used_count = 0;  // if they are not listed, at least their number
    bool is_listed = true;

    template <class WordOf, class BitsOf>
    void set(Index count, WordOf word_of, BitsOf bits_of);
    void list_by_scan();
    void insert(std::span<const uint32_t> indices);
    uint32_t* flatten(uint32_t* out, bool is_dense);
  };
  static constexpr size_t kMostLevels = 5;  // for 2^31 columns

  void sort_used_words(size_t depth);

  std::array<Level, kMostLevels> levels_;
  Index inserted_ = 0;  // at least the members
  Index cols_;
  RankKernel rank_ = rank_kernel();
  Workspace zeroed_;
  Workspace lists_;
};

}  // namespace bitgb::csr
