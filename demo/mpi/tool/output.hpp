// The --output file, which rank 0 writes.
#pragma once

#include "mpi/tool/input.hpp"
#include "tool/output_file.hpp"

namespace demo::mpi {

// Collective. `values` are this rank's, and `file` is null on all ranks but 0. Does not commit.
void write_csv(Grid& grid, OutputFile* file, const Labels& labels, const Algorithm& algorithm,
               const Entries& values);

}  // namespace demo::mpi
