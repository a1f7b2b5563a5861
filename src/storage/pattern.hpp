// Which entries of a matrix are present, and the views derived from that.
//
// A pattern is always described by row; Content::by_col says when it stands for its transpose.
// Patterns are shared and never change while shared, so any thread may ask for a view at any time.
#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "storage/csr/csr.hpp"
#include "support/bits.hpp"

namespace bitgb {

class Pattern;
struct Tiles;
class TileRuns;
struct PatternViews;
using PatternRef = std::shared_ptr<const Pattern>;

// The format fixes the position of an entry's value.
enum class Format : uint8_t {
  Sparse,  // in row-major order of the entries. Held as compressed rows, as tiles, or as both.
  Bitmap,  // row * cols + col, which is also its bit. Bits past the end are zero.
  Full,    // row * cols + col
};

// What a full matrix reports when it has more entries than that.
inline constexpr Index kMostEntries = INT64_MAX;

// rows * cols, or kMostEntries if that is smaller.
constexpr Index saturated_area(Index rows, Index cols) {
  Index area = 0;
  return __builtin_mul_overflow(rows, cols, &area) ? kMostEntries : std::min(area, kMostEntries);
}

class Pattern {
 public:
  static PatternRef empty(Index rows, Index cols);
  static std::shared_ptr<Pattern> sparse(Index rows, Index cols, CsrArrays compressed);
  static PatternRef tiled(Tiles tiles);
  static PatternRef kept(TileRuns runs);
  static PatternRef bitmap(Index rows, Index cols, Array<Word> bits, Index entries);
  static PatternRef full(Index rows, Index cols);

  Pattern(Format format, Index rows, Index cols, Index entries)
      : format_(format), rows_(rows), cols_(cols), entries_(entries) {}
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;
  ~Pattern();

  Format format() const { return format_; }
  bool is_sparse() const { return format_ == Format::Sparse; }
  bool is_bitmap() const { return format_ == Format::Bitmap; }
  bool is_full() const { return format_ == Format::Full; }
  Index rows() const { return rows_; }
  Index cols() const { return cols_; }
  Index entries() const { return entries_; }
  // The length of a value array that is not iso.
  Index value_slots() const { return is_bitmap() ? rows_ * cols_ : entries_; }

  // Sparse only. Expands the tiles on first use if they are the only copy.
  const CsrArrays& compressed() const {
    if (!has_rows_.load(std::memory_order_acquire)) expand_tiles();
    return compressed_;
  }
  bool is_tiles_only() const { return is_sparse() && !has_rows_.load(std::memory_order_acquire); }
  // Tiles alone, at a program's request, so that operations spare it its rows (kept_tiles.hpp).
  bool is_kept_as_tiles() const { return run_size_ != 0 && is_tiles_only(); }
  // The tile size of its runs if it is, or once was, kept as tiles. Otherwise 0.
  unsigned run_size() const { return run_size_; }
  bool is_hyper() const { return is_sparse() && !is_tiles_only() && compressed_.hyper; }

  // Bitmap only.
  const Word* bits() const { return bits_.data(); }
  const Array<Word>& bit_array() const { return bits_; }

  // Whether it is part of a matrix whose arrays came from a program. Nothing else may keep it.
  bool is_callers() const { return is_callers_; }
  void mark_as_callers() { is_callers_ = true; }
  // The same entries on the same arrays, in a new object with no views and no mark.
  std::shared_ptr<Pattern> bare_copy() const;

  // The position of an entry's value.
  std::optional<Index> find(Index row, Index col) const;

  // Derived views: see views.hpp.
  PatternViews& views() const;
  PatternViews* existing_views() const { return views_.load(std::memory_order_acquire); }
  size_t bytes() const;  // with the views

  // For a pattern that is not shared, such as one that Content::edit_bitmap returns.
  CsrArrays& edit_compressed() { return compressed_; }
  Word* edit_bits() { return bits_.edit(); }
  void set_entries(Index entries) { entries_ = entries; }
  void drop_views() noexcept;

 private:
  void expand_tiles() const;

  Format format_;
  bool is_callers_ = false;
  uint8_t run_size_ = 0;
  mutable std::atomic<bool> has_rows_{false};
  Index rows_;
  Index cols_;
  Index entries_;
  mutable CsrArrays compressed_;
  Array<Word> bits_;
  mutable std::atomic<PatternViews*> views_{nullptr};
};

// Calls visit(row, col, position) for the entries of a sparse pattern.
template <class Visit>
void for_each_entry(const Pattern& pattern, const Visit& visit) {
  if (pattern.entries() == 0) return;
  pattern.compressed().visit([&](auto rows) {
    for_row_parts(rows, {0, pattern.entries()}, [&](Index row, Extent part) {
      for (Index at = part.begin; at < part.end; ++at) visit(row, rows.columns[at], at);
    });
  });
}

}  // namespace bitgb
