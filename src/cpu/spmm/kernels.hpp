// SpMM: a sparse matrix times a dense or thin one. plan/ chooses among these.
//
// "spmm-by-vector" has no kernel here: it is one SpMV or SpMSpV for each row of a thin matrix.
#pragma once

#include "cpu/primitives/lane_monoid.hpp"
#include "cpu/spgemm/valued.hpp"
#include "cpu/spmm/vertex_words.hpp"

namespace bitgb::spmm {

// A graph times a thin structure: each target gets the OR of its sources' words, within the mask.
struct BitsProduct {
  PatternRef graph;  // sparse, with a row for each target in a pull, and for each source in a push
  VertexWords x;
  VertexWords mask;  // has no data if there is none
  bool complement = false;
  int threads = 1;
};

// Reads the edges of each target until it has every bit that the mask allows. Wins once most
// vertices are in some search's frontier.
VertexWords bits_pull(const BitsProduct& product);
// Reads the edges of each source that has a bit.
VertexWords bits_push(const BitsProduct& product);

// A graph times a dense matrix of terms, under a monoid that is not generic.
struct FeatureProduct {
  BitsProduct structure;  // for a pull
  Content terms;          // lanes, bitmap or full, with a row for each source
  LaneMonoid add;
  bool is_complete;  // the result is known to be full, and so `structure` has no words
};

// One pass over the graph for all columns. Gives lanes, with a row for each target.
Content features(const FeatureProduct& product);

// The saxpy method's accumulator for a fused semiring and a full right operand that is not iso.
Owned<spgemm::RowAccumulator> dense(const spgemm::ValuedProduct& product);

}  // namespace bitgb::spmm
