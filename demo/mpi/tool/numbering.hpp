// Closes the gaps between the ids of an edge list, of which no rank sees all.
#pragma once

#include "mpi/tool/input.hpp"

namespace demo::mpi {

// Collective. On entry, the graph's vertices are those of this rank's edges, with their `ids`. On
// return they are the whole graph's, in the order of their ids.
Labels number_vertices(Grid& grid, Graph& graph);

}  // namespace demo::mpi
