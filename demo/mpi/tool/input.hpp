// From a file, of which each rank reads a part, to the distributed matrix. All here is collective.
#pragma once

#include "mpi/tool/lookup.hpp"
#include "tool/wording.hpp"

namespace demo::mpi {

// What the file calls the vertices of this rank.
struct Labels {
  uint64_t id(uint64_t index) const {
    return are_numbered ? partition.vertex({rank, index}) + 1 : ids[index];
  }

  Partition partition;
  int rank;
  bool are_numbered;  // from 1, so that `ids` is empty
  Integers ids = {};
};

struct Input {
  Graph graph;  // the whole graph's size, direction and notes; the edges that this rank read
  Labels labels;
  WeightSummary weights;  // of the whole graph
};

Input read_parts(Grid& grid, const InputOptions& options, bool weights);

std::string label_of(Grid& grid, const Labels& labels, uint64_t vertex);

// The vertex that the options name, or else the first with the most edges out.
uint64_t choose_source(Grid& grid, const Input& input, const RunOptions& options);

// Takes the graph's edges, and adds a note for each way in which the matrix differs from the file.
DistributedMatrix adjacency_matrix(Grid& grid, Input& input, Needs needs,
                                   GrB_Orientation orientation);

}  // namespace demo::mpi
