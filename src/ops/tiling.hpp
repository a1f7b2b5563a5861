// What a caller may ask about a matrix's tiles, and of them.
#pragma once

#include <array>

#include "storage/matrix.hpp"

namespace bitgb {

struct TileReport {
  Index entries;
  Index csr_bytes;
  std::array<Index, 4> tiles;  // for 4, 8, 16 and 32
  std::array<Index, 4> bytes;
  unsigned mxv_tile_size;  // 0 for CSR
  unsigned mxm_tile_size;
};

TileReport report_tiles(const Matrix& matrix, bool exact);

// BitGB_TILE_SIZE and BitGB_TILES_ONLY.
unsigned held_tile_size(const Matrix& matrix);
void request_tiles(Matrix& matrix, int size);
bool is_tiles_only(const Matrix& matrix);
void set_tiles_only(Matrix& matrix, bool tiles_only);

}  // namespace bitgb
