// Times a job, and the machine's memory.
#pragma once

#include <limits>
#include <set>

#include "job.hpp"

namespace bench {

struct Measurement {
  // The shortest of each kind of run, in seconds.
  double first = std::numeric_limits<double>::infinity();  // on a freshly built matrix
  double later = std::numeric_limits<double>::infinity();

  // The library's memory, inputs included.
  int64_t peak_bytes = 0;
  int64_t held_bytes = 0;  // after the last run, its result included

  Digest digest;
  std::set<std::string> kernels;
};

// Makes a fixed number of runs, and more later ones until they have taken that many seconds.
Measurement measure(const Job& job, const Workload& graph, double seconds, bool with_kernels);

// Seconds for one first run.
double time_once(const Job& job, const Workload& graph);

// Bytes a second that all threads together can read from memory.
double memory_bandwidth();

}  // namespace bench
