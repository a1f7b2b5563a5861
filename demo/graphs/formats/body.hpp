// The rows under a file's header, for a format in which any run of them can be read alone.
#pragma once

#include <algorithm>

#include "graphs/graph.hpp"
#include "graphs/lines.hpp"

namespace demo {

// What the checks on a whole file need to know of a run of its lines.
struct Tally {
  uint64_t lines = 0;
  uint64_t rows = 0;  // the lines that are neither blank nor comments

  // Of an edge list. The ids leave out the first row's, which may be no edge.
  uint64_t short_rows = 0;
  uint64_t largest_source = 0, largest_target = 0, least_id = UINT64_MAX;
  bool has_decimal_comma = false;

  Tally& operator+=(const Tally& other) {
    lines += other.lines;
    rows += other.rows;
    short_rows += other.short_rows;
    largest_source = std::max(largest_source, other.largest_source);
    largest_target = std::max(largest_target, other.largest_target);
    least_id = std::min(least_id, other.least_id);
    has_decimal_comma |= other.has_decimal_comma;
    return *this;
  }
};

// Each function throws ReadError for a fault in the file.
class Body {
 public:
  virtual ~Body() = default;

  // A position on the first row, if there is one.
  virtual std::optional<Lines> first_row() const = 0;

  virtual void reserve(uint64_t rows) = 0;

  // Adds the edges of the run, which starts after the position. `above` is of the lines before it.
  virtual Tally read(const Lines& run, const Tally& above) = 0;

  // Whether a run that passed alone may fail once `above` is known.
  virtual bool doubts(const Tally& whole) const = 0;

  // Checks the file as a whole, whose last line is at `end`, and gives the edges that were read.
  virtual Graph finish(const Lines& end, const Tally& whole) = 0;
};

}  // namespace demo
