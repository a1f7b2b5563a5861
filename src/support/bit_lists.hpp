// Between bits and the arrays that stand for them: lists of positions, and a flag byte each.
#pragma once

#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace bitgb {

// For each byte, which of its bits are set.
struct BitLists {
  alignas(32) uint32_t positions[256][8];
  uint8_t counts[256];
};

inline constexpr BitLists kBitLists = [] {
  BitLists lists{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    for (unsigned bit = 0; bit < 8; ++bit) {
      if ((byte >> bit & 1) != 0) lists.positions[byte][lists.counts[byte]++] = bit;
    }
  }
  return lists;
}();

// The eight bytes of a word, each 0 or 1, as the bits of a byte.
constexpr uint64_t byte_of_flags(uint64_t eight) { return eight * 0x0102040810204080 >> 56; }

// 64 bytes, each 0 or 1, as the bits of a word. Not by byte_of_flags: to Valgrind its product
// spreads a flag that was never written over the bits of all the others.
inline uint64_t word_of_flags(const uint8_t* flags) {
  uint64_t word = 0;
#ifdef __SSE2__
  for (unsigned at = 0; at < 64; at += 16) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(flags + at));
    word |= uint64_t{static_cast<uint16_t>(_mm_movemask_epi8(_mm_slli_epi64(some, 7)))} << at;
  }
#else
  for (unsigned at = 0; at < 64; at += 8) {
    uint64_t eight = 0;
    std::memcpy(&eight, flags + at, sizeof eight);
    for (const int shift : {7, 14, 28}) eight |= eight >> shift;
    word |= (eight & 255) << at;
  }
#endif
  return word;
}

}  // namespace bitgb
