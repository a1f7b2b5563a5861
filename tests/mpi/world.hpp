// Starts MPI for the first test that needs it, and ends it with the program.
#pragma once

#include "mpi/distributed.hpp"

inline MPI_Comm world() {
  static const struct Session {
    Session() {
      int provided = 0;
      MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    }
    ~Session() { MPI_Finalize(); }
  } session;
  return MPI_COMM_WORLD;
}
