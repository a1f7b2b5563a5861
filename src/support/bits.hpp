// Arrays of bits in 64-bit words: bit i is bit i % 64 of word i / 64.
#pragma once

#include <bit>
#include <cstdint>
#include <type_traits>

#include "support/error.hpp"

namespace bitgb {

static_assert(std::endian::native == std::endian::little, "bitmaps and tiles are read as bytes");

using Word = uint64_t;
inline constexpr Word kAllBits = ~Word{0};

template <size_t Size>
using UnsignedOfSize =
    std::conditional_t<Size <= 2, std::conditional_t<Size == 1, uint8_t, uint16_t>,
                       std::conditional_t<Size == 4, uint32_t, uint64_t>>;

constexpr Index ceil_div(Index count, Index size) { return count / size + (count % size != 0); }
constexpr Index words_for(Index bits) { return ceil_div(bits, 64); }
constexpr Word bit_of(Index at) { return Word{1} << at % 64; }
constexpr Word low_bits(Index count) { return count >= 64 ? kAllBits : bit_of(count) - 1; }

inline bool test_bit(const Word* words, Index at) { return (words[at / 64] >> at % 64 & 1) != 0; }
inline void set_bit(Word* words, Index at) { words[at / 64] |= bit_of(at); }
inline void clear_bit(Word* words, Index at) { words[at / 64] &= ~bit_of(at); }

// Inline arithmetic: without a named instruction set std::popcount is a call into libgcc.
constexpr unsigned count_bits(Word word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return (((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
}

inline Index count_bits(const Word* words, Index word_count) {
  Index count = 0;
  for (Index at = 0; at < word_count; ++at) count += count_bits(words[at]);
  return count;
}

// The 1 to 64 bits that start at bit `first`. Reads no word beyond them.
inline Word load_bits(const Word* words, Index first, Index count) {
  const Index shift = first % 64;
  Word bits = words[first / 64] >> shift;
  if (shift + count > 64) bits |= words[first / 64 + 1] << (64 - shift);
  return bits & low_bits(count);
}

// Calls visit(base + b) for each set bit b, in rising order.
template <class Visit>
inline void for_each_bit(Word word, Index base, Visit&& visit) {
  for (; word != 0; word &= word - 1) visit(base + std::countr_zero(word));
}

// Calls visit(i) for each set bit i in [begin, end), in rising order.
template <class Visit>
inline void for_each_bit(const Word* words, Index begin, Index end, Visit&& visit) {
  for (Index base = begin / 64 * 64; base < end; base += 64) {
    Word word = words[base / 64] & low_bits(end - base);
    if (base < begin) word &= ~low_bits(begin - base);
    for_each_bit(word, base, visit);
  }
}

}  // namespace bitgb
