// The pattern of a thin matrix as words of bits for each vertex.
//
// A thin matrix has a long dimension, the vertices of a graph, and a short one, its "width": the
// searches of a multi-source BFS, or the features of a vertex. Bit s of a vertex's words says
// whether the matrix has the entry of that vertex and search s.
#pragma once

#include "storage/pattern.hpp"
#include "support/workspace.hpp"

namespace bitgb::spmm {

// A pattern, and which way round it is.
struct ThinPattern {
  PatternRef pattern;
  bool by_vertex;  // its rows are the vertices

  Index vertices() const { return by_vertex ? pattern->rows() : pattern->cols(); }
  Index width() const { return by_vertex ? pattern->cols() : pattern->rows(); }
};

// Kernels take this many of a vertex's words at a time: one vector of AVX2.
inline constexpr Index kStripWords = 4;

// The words of each vertex: 1, 2, or whole strips. Bits past the width are zero.
constexpr Index words_a_vertex(Index width) {
  return width <= 128 ? words_for(width) : kStripWords * ceil_div(width, 64 * kStripWords);
}

class VertexWords {
 public:
  VertexWords() = default;
  // With no bit set.
  VertexWords(Index vertices, Index width);
  // A bitmap that has this layout already is read where it is.
  explicit VertexWords(const ThinPattern& thin);

  Index vertices() const { return vertices_; }
  Index width() const { return width_; }
  Index stride() const { return words_a_vertex(width_); }
  Index size() const { return vertices_ * stride(); }

  const Word* data() const { return shared_ != nullptr ? shared_->bits() : own_; }
  // Only of words that began with no bit set.
  Word* edit() { return own_; }

  // A bitmap.
  PatternRef to_pattern(bool by_vertex) const;

 private:
  Index vertices_ = 0;
  Index width_ = 0;
  Workspace room_;
  Word* own_ = nullptr;  // in the room, where no strip straddles two cache lines
  PatternRef shared_;
};

// Whether any of a vertex's words has a bit.
inline bool has_bits(const Word* words, Index stride) {
  Word any = words[0];
  for (Index at = 1; at < stride; ++at) any |= words[at];
  return any != 0;
}

}  // namespace bitgb::spmm
