// The library takes the first GPU that it can see, and as many threads as OpenMP offers.
#include "mpi/tool/machine.hpp"

#include <mpi.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

#include "algorithms/handles.hpp"
#include "graphs/lines.hpp"
#include "graphs/numbers.hpp"

namespace demo::mpi {

std::string visible_gpu(unsigned place, const char* visible) {
  if (visible == nullptr) return std::to_string(place);
  Fields devices;
  split(visible, ',', devices);
  if (devices.size() <= 1) return visible;  // the launcher or the user has chosen
  return place < devices.size() ? std::string(devices[place]) : "";
}

void claim_gpu() {
  constexpr const char* kVisible = "CUDA_VISIBLE_DEVICES";
  // As Open MPI, MPICH and Slurm give it.
  for (const char* name : {"OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID"}) {
    const char* text = std::getenv(name);
    if (const std::optional<uint64_t> place = text != nullptr ? parse_whole(text) : std::nullopt) {
      setenv(kVisible, visible_gpu(*place, std::getenv(kVisible)).c_str(), 1);
      return;
    }
  }
}

int ranks_on_this_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  int ranks = 0;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &ranks);
  MPI_Comm_free(&machine);
  return ranks;
}

void share_cores(int ranks) {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return;
  int32_t offered = 0;  // the cores that this rank is bound to
  check(GrB_Global_get_INT32(GrB_GLOBAL, &offered, GxB_NTHREADS));
  const int share = static_cast<int>(std::thread::hardware_concurrency()) / ranks;
  check(GrB_Global_set_INT32(GrB_GLOBAL, std::clamp(share, 1, offered), GxB_NTHREADS));
}

}  // namespace demo::mpi
