// A block of 64 by 64 bits is transposed in six rounds, which swap its off-diagonal quarters, then
// theirs, and so on (Warren, Hacker's Delight, 7-3). A panel of blocks that lie side by side along
// the longer dimension goes through those rounds together, a block in each vector lane.
#include "storage/bit_transpose.hpp"

#include <algorithm>
#include <atomic>

#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

constexpr Index kPanelBlocks = 32;
constexpr Index kPanelLength = 64 * kPanelBlocks;
constexpr Index kBlocksAtOnce = 4;

// The part of a matrix that a panel holds: up to 64 long lines, over a stretch of their length.
struct Window {
  Extent lines;
  Extent along;

  Index blocks() const { return words_for(along.size()); }
};

class Panel {
 public:
  void read_long_rows(BitRows<const Word> from, Window window) {
    const Index whole = window.along.size() / 64;
    for (Index line = 0; line < window.lines.size(); ++line) {
      const Index first = (window.lines.begin + line) * from.stride + window.along.begin;
      const Word* source = from.words + first / 64;
      const Index shift = first % 64;
      Word* row = words_[line];
      if (shift == 0) {
        std::copy_n(source, whole, row);
      } else {
        for (Index at = 0; at < whole; ++at)
          row[at] = source[at] >> shift | source[at + 1] << (64 - shift);
      }
      if (const Index rest = window.along.size() % 64; rest != 0)
        row[whole] = load_bits(from.words, first + 64 * whole, rest);
    }
    for (Index line = window.lines.size(); line < 64; ++line)
      std::fill_n(words_[line], kPanelBlocks, 0);
  }

  void read_short_rows(BitRows<const Word> from, Window window) {
    const Index first = window.along.begin * from.stride + window.lines.begin;
    const Index count = window.along.size();
    if (from.stride % 64 == 0) {
      for_each_short_row(count, [=](Index at, Word& word) {
        word = from.words[first / 64 + at * (from.stride / 64)];
      });
    } else {
      for_each_short_row(count, [=](Index at, Word& word) {
        word = load_bits(from.words, first + at * from.stride, window.lines.size());
      });
    }
    for (Index at = count; at % 64 != 0; ++at) words_[at % 64][at / 64] = 0;
  }

  // The first and the last word of each run may also hold another thread's bits.
  void write_long_rows(BitRows<Word> to, Window window) const {
    for (Index line = 0; line < window.lines.size(); ++line) {
      const Index first = (window.lines.begin + line) * to.stride + window.along.begin;
      Word* target = to.words + first / 64;
      const Index shift = first % 64;
      const Index last = (shift + window.along.size() - 1) / 64;
      const Word* row = words_[line];
      const auto carried = [=](Index at) { return row[at - 1] >> 1 >> (63 - shift); };
      share(target[0], row[0] << shift);
      for (Index at = 1; at < last; ++at) target[at] = row[at] << shift | carried(at);
      if (last != 0)
        share(target[last], (last < window.blocks() ? row[last] << shift : 0) | carried(last));
    }
  }

  void write_short_rows(BitRows<Word> to, Window window) {
    const Index first = window.along.begin * to.stride + window.lines.begin;
    if (to.stride % 64 == 0) {
      return for_each_short_row(window.along.size(), [=](Index at, Word word) {
        to.words[first / 64 + at * (to.stride / 64)] = word;
      });
    }
    for_each_short_row(window.along.size(), [=](Index at, Word word) {
      or_bits(to.words, first + at * to.stride, word);
    });
  }

  void transpose(Index blocks) {
    for (Index block = blocks; block % kBlocksAtOnce != 0; ++block) {
      for (auto& row : words_) row[block] = 0;
    }
    for (Index block = 0; block < blocks; block += kBlocksAtOnce) {
      swap_quarters<32>(block);
      swap_quarters<16>(block);
      swap_quarters<8>(block);
      swap_quarters<4>(block);
      swap_quarters<2>(block);
      swap_quarters<1>(block);
    }
  }

 private:
  static void share(Word& word, Word bits) {
    if (bits != 0) std::atomic_ref(word).fetch_or(bits, std::memory_order_relaxed);
  }

  template <class Visit>
  void for_each_short_row(Index count, Visit visit) {
    for (Index block = 0; 64 * block < count; ++block) {
      const Index height = std::min<Index>(64, count - 64 * block);
#pragma GCC unroll 4
      for (Index row = 0; row < height; ++row) visit(64 * block + row, words_[row][block]);
    }
  }

  // Within each square of twice this size.
  template <unsigned Size>
  void swap_quarters(Index first_block) {
    using Lanes [[gnu::vector_size(kBlocksAtOnce * sizeof(Word)), gnu::may_alias]] = Word;
    constexpr Word kLeftHalves = kAllBits / (bit_of(Size) + 1);
    for (unsigned square = 0; square < 64; square += 2 * Size) {
      for (unsigned row = square; row < square + Size; ++row) {
        Lanes& upper = *reinterpret_cast<Lanes*>(words_[row] + first_block);
        Lanes& lower = *reinterpret_cast<Lanes*>(words_[row + Size] + first_block);
        const Lanes differences = (upper >> Size ^ lower) & kLeftHalves;
        upper ^= differences << Size;
        lower ^= differences;
      }
    }
  }

  // By row, then by block. The padding spreads a block's words over the cache's sets.
  alignas(64) Word words_[64][kPanelBlocks + kBlocksAtOnce];
};

}  // namespace

void transpose_bits(BitRows<const Word> from, Index rows, Index cols, BitRows<Word> to) {
  const Index length = std::max(rows, cols);
  const Index lines = std::min(rows, cols);
  parallel_ranges(length, length * words_for(lines), [=](Index begin, Index end) {
    run_wide(length, [=] {
      Panel panel;
      for (Index first = begin; first < end; first += kPanelLength) {
        for (Index line = 0; line < lines; line += 64) {
          const Window window{{line, std::min(lines, line + 64)},
                              {first, std::min(end, first + kPanelLength)}};
          rows <= cols ? panel.read_long_rows(from, window) : panel.read_short_rows(from, window);
          panel.transpose(window.blocks());
          rows <= cols ? panel.write_short_rows(to, window) : panel.write_long_rows(to, window);
        }
      }
    });
  });
}

}  // namespace bitgb
