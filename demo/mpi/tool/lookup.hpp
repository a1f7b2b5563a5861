// Reading and updating a vector of integers at vertices that other ranks may own. Both are
// collective.
//
// A rank names each vertex once, however often it occurs in the list. So a vertex that all point
// to, as the root of a giant component, costs its owner one request a rank.
#pragma once

#include "mpi/distributed.hpp"

namespace demo::mpi {

using Integers = std::vector<uint64_t>;

// The value at each of the vertices. `piece` has a value for each vertex of this rank.
Integers gather(Grid& grid, const Partition& partition, const Integers& piece,
                std::span<const uint64_t> vertices);

// piece(vertices[k]) = op(piece(vertices[k]), values[k]), where `piece` is a UINT64 vector.
void scatter(Grid& grid, const Partition& partition, GrB_Vector piece, GrB_BinaryOp op,
             std::span<const uint64_t> vertices, std::span<const uint64_t> values);

// Adds to each vertex the number of times that it is listed.
void count_into(Grid& grid, const Partition& partition, GrB_Vector piece,
                std::span<const uint64_t> vertices);

// The entries of a vector, by ascending index. These two are not collective.
Integers indices_of(GrB_Vector vector);
Integers values_of(GrB_Vector vector);

}  // namespace demo::mpi
