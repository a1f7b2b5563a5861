// One B2SR tile, and the bit arithmetic on it.
#pragma once

#include "storage/b2sr/b2sr.hpp"
#include "support/bit_lists.hpp"

namespace bitgb {

// From the lowest bit up: `width` ones, as many zeros, and so on. The width divides 32.
constexpr Word alternating(unsigned width) { return kAllBits / (bit_of(width) + 1); }

template <unsigned E>
struct Tile {
  using Unit = std::conditional_t<E == 4, uint16_t, Word>;
  static constexpr unsigned kUnits = E == 4 ? 1 : E * E / 64;
  static constexpr unsigned kRowsPerUnit = E / kUnits;
  // Bit 0 of each row in a unit.
  static constexpr Word kRowStarts = low_bits(E * kRowsPerUnit) / low_bits(E);

  Unit units[kUnits];

  uint32_t row(unsigned r) const {
    return static_cast<uint32_t>(units[r / kRowsPerUnit] >> (r % kRowsPerUnit * E) & low_bits(E));
  }
  void add_to_row(unsigned r, Word bits) {
    units[r / kRowsPerUnit] |= static_cast<Unit>(bits << (r % kRowsPerUnit * E));
  }

  bool empty() const {
    Word any = 0;
    for (const Word unit : units) any |= unit;
    return any == 0;
  }
  unsigned count() const {
    unsigned total = 0;
    for (const Word unit : units) total += count_bits(unit);
    return total;
  }
  // A bit for each row that has an entry.
  uint32_t occupied_rows() const {
    if constexpr (kUnits == 1) {
      // Carries each row into its top bit, and lines those bits up with one multiplication.
      constexpr Word kLow = kRowStarts * low_bits(E - 1);
      const Word tops = (((units[0] & kLow) + kLow) | units[0]) >> (E - 1) & kRowStarts;
      return E == 4 ? tops * 0x1248 >> 12 & 0xf : byte_of_flags(tops);
    }
    uint32_t rows = 0;
    for (unsigned r = 0; r < E; ++r) rows |= static_cast<uint32_t>(row(r) != 0) << r;
    return rows;
  }
  // A bit for each column that has an entry.
  uint32_t occupied_columns() const {
    Word any = 0;
    for (const Word unit : units) any |= unit;
    for (unsigned shift = E * kRowsPerUnit / 2; shift >= E; shift /= 2) any |= any >> shift;
    return static_cast<uint32_t>(any & low_bits(E));
  }

  // All of the named columns.
  static Tile of_columns(Word columns) {
    Tile tile;
    for (Unit& unit : tile.units) unit = static_cast<Unit>(columns * kRowStarts);
    return tile;
  }
  // All of the named rows.
  static Tile of_rows(Word rows) {
    if constexpr (kUnits == 1) {
      // Row r keeps bit r alone, which is then carried to the top and spread over the row.
      constexpr Word kDiagonal = E == 4 ? 0x8421 : 0x8040201008040201;
      const Word tops = ((rows * kRowStarts & kDiagonal) + kRowStarts * low_bits(E - 1)) >> (E - 1);
      return {static_cast<Unit>((tops & kRowStarts) * low_bits(E))};
    }
    Tile tile{};
    for (unsigned r = 0; r < E; ++r) tile.add_to_row(r, (rows >> r & 1) * low_bits(E));
    return tile;
  }

  // Swaps ever larger blocks across the diagonal: first within each unit, then between units.
  Tile transposed() const {
    Tile result = *this;
#pragma GCC unroll 3
    for (unsigned block = 1; block < kRowsPerUnit; block *= 2) {
      const Word upper_right = alternating(block * E) & ~alternating(block);
      const unsigned distance = block * (E - 1);
      for (Unit& unit : result.units) {
        const Word differ = (unit ^ unit >> distance) & upper_right;
        unit ^= static_cast<Unit>(differ ^ differ << distance);
      }
    }
#pragma GCC unroll 4
    for (unsigned step = 1; step < kUnits; step *= 2) {
      const unsigned block = step * kRowsPerUnit;
#pragma GCC unroll 16
      for (unsigned at = 0; at < kUnits; ++at) {
        if ((at & step) != 0) continue;
        Unit& upper = result.units[at];
        Unit& lower = result.units[at + step];
        const Word differ = (upper >> block ^ lower) & alternating(block);
        upper ^= static_cast<Unit>(differ << block);
        lower ^= static_cast<Unit>(differ);
      }
    }
    return result;
  }

  // Calls visit(r, c) for each entry, in row-major order.
  template <class Visit>
  void for_each_entry(Visit&& visit) const {
    for (unsigned at = 0; at < kUnits; ++at) {
      for_each_bit(units[at], 64 * at, [&](Index bit) { visit(bit / E, bit % E); });
    }
  }

  bool operator==(const Tile&) const = default;
  Tile& operator|=(const Tile& other) {
    for (unsigned at = 0; at < kUnits; ++at) units[at] |= other.units[at];
    return *this;
  }
  friend Tile operator&(Tile tile, const Tile& other) {
    for (unsigned at = 0; at < kUnits; ++at) tile.units[at] &= other.units[at];
    return tile;
  }
  friend Tile operator~(Tile tile) {
    for (Unit& unit : tile.units) unit = static_cast<Unit>(~unit);
    return tile;
  }
};

template <unsigned E>
const Tile<E>* tile_array(const Tiles& tiles) {
  return tiles.bits.as<Tile<E>>();
}

// The E bits of a bitmap that line up with tile row or tile column `at`.
template <unsigned E>
Word tile_bits_of(const Word* words, Index at) {
  return words[at / (64 / E)] >> (at % (64 / E) * E) & low_bits(E);
}

template <unsigned E>
struct TileSize {
  static constexpr unsigned value = E;
};

// Calls visit with the size as a TileSize.
template <class Visit>
decltype(auto) with_tile_size(unsigned size, Visit&& visit) {
  switch (size) {
    case 4: return visit(TileSize<4>{});
    case 8: return visit(TileSize<8>{});
    case 16: return visit(TileSize<16>{});
    default: return visit(TileSize<32>{});
  }
}

}  // namespace bitgb
