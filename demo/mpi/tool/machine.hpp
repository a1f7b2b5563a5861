// How the ranks on one machine share its GPUs, cores and memory.
#pragma once

#include <string>

namespace demo::mpi {

// What CUDA_VISIBLE_DEVICES should be for the rank at this place on its machine, given what it is,
// which may be null. A rank that is left without a GPU runs on the CPU.
std::string visible_gpu(unsigned place, const char* visible);

// Sets that variable. Call it before MPI_Init, in which an MPI that knows CUDA may read it.
void claim_gpu();

// Collective.
int ranks_on_this_machine();

// Unless OMP_NUM_THREADS is set, limits the library to this rank's share of the cores.
void share_cores(int ranks);

}  // namespace demo::mpi
