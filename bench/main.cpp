// The worker that compare.py starts for each case. It prints "key value..." lines.
#include <algorithm>
#include <iostream>
#include <vector>

#include "graphs/generators.hpp"
#include "graphs/reader.hpp"
#include "library.hpp"
#include "measure.hpp"

namespace bench {
namespace {

constexpr const char* kUsage = R"(usage: (bench/compare.py is the benchmark; this is its worker)
  bitgb-bench describe
  bitgb-bench bandwidth
  bitgb-bench prepare PREPARED FILE
  bitgb-bench prepare PREPARED FAMILY SIZE
  bitgb-bench once PREPARED JOB
  bitgb-bench run PREPARED JOB SECONDS [kernels])";

std::vector<Job> all_jobs() {
  std::vector<Job> jobs = algorithm_jobs();
  for (const auto group : {traversal_jobs(), operation_jobs(), kernel_jobs()}) {
    jobs.insert(jobs.end(), group.begin(), group.end());
  }
  return jobs;
}

template <typename Value>
void print(const char* key, const Value& value) {
  std::cout << key << ' ' << value << '\n';
}

// Some of LAGraph's algorithms print, and may leave their line open.
void print_first(double seconds) {
  std::cout << '\n';
  print("first", seconds);
}

void describe() {
  start_library();
  print("library", library_path());
  print("algorithms", algorithm_provider());
  print("isa", instruction_set());
  print("device", device_status());
  for (const Job& job : all_jobs()) print("job", job.name);
}

void prepare(const demo::Graph& graph, const std::string& path) {
  const Workload workload = make_workload(graph);
  save(workload, path);
  print("vertices", workload.vertices);
  print("entries", workload.entries());
  print("depth", std::ranges::max(plain_levels(workload, workload.sources[0])));
  print("square_work", square_work(workload));
  for (const uint64_t size : {4, 8, 16, 32}) print("tiles", count_tiles(workload, size));
}

Job job_named(const std::string& name) {
  for (const Job& job : all_jobs()) {
    if (job.name == name) return job;
  }
  throw std::runtime_error("there is no job " + name);
}

void run(const std::string& path, const std::string& name, double seconds, bool with_kernels) {
  start_library();
  const Measurement measured = measure(job_named(name), load(path), seconds, with_kernels);
  print_first(measured.first);
  print("later", measured.later);
  print("peak_bytes", measured.peak_bytes);
  print("held_bytes", measured.held_bytes);
  print("hash", measured.digest.hash);
  for (const double projection : measured.digest.projections) print("projection", projection);
  for (const std::string& kernel : measured.kernels) print("kernel", kernel);
}

void dispatch(const std::vector<std::string>& words) {
  const auto is = [&](const char* command, size_t arguments) {
    return words.size() == 1 + arguments && words[0] == command;
  };
  if (is("describe", 0)) return describe();
  if (is("bandwidth", 0)) return print("bytes_a_second", memory_bandwidth());
  if (is("prepare", 2)) return prepare(demo::read_graph(words[2]), words[1]);
  if (is("prepare", 3)) return prepare(demo::generate(words[2], std::stoul(words[3])), words[1]);
  if (is("once", 2)) {
    start_library();
    return print_first(time_once(job_named(words[2]), load(words[1])));
  }
  if (is("run", 3) || is("run", 4))
    return run(words[1], words[2], std::stod(words[3]), is("run", 4));
  throw std::runtime_error(kUsage);
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  try {
    std::cout.precision(10);
    bench::dispatch({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
