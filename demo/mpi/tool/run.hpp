// bitgb-mpi run.
#pragma once

#include "mpi/distributed.hpp"
#include "tool/answers.hpp"

namespace demo::mpi {

// Those of `bitgb run` that can be distributed.
std::vector<Algorithm> offered_algorithms();

// Collective, with the library open. Every rank gets the report.
Report run_command(Grid& grid, const RunOptions& options);

}  // namespace demo::mpi
