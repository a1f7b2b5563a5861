// A round builds the matrix afresh and times one run on it, and the last round then times more. A
// run ends when its result is complete and counted, so no library gains by putting work off.
#include "measure.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <chrono>

#include "library.hpp"
#include "meter.hpp"

namespace bench {
namespace {

// The first round also pays for memory that the machine has never touched, which in a virtual one
// can cost more than the job.
constexpr int kFirstRuns = 2;
// A later run may be the one that builds tiles or a transpose, once earlier products have shown
// that they would pay.
constexpr int kLaterRuns = 4;

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Two OpenMP threads that wake on one core spin against each other for milliseconds at each
// barrier. So each worker keeps a core of its own. The main thread only starts on one, since
// threads made later inherit its set. OMP_PROC_BIND cannot do this: the wheel's second OpenMP
// runtime would bind the main thread first, and leave the other runtime a single core.
void spread_threads() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  std::vector<int> cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &allowed)) cores.push_back(core);
  }
#pragma omp parallel
  {
    cpu_set_t own;
    CPU_ZERO(&own);
    CPU_SET(cores[omp_get_thread_num() % cores.size()], &own);
    sched_setaffinity(0, sizeof own, &own);
  }
  sched_setaffinity(0, sizeof allowed, &allowed);
}

bool is_directed(Input input) {
  return input == Input::kDirectedPattern || input == Input::kDirectedWeights;
}

int value_at(Input input, uint64_t i, uint64_t j) {
  if (input == Input::kUnitWeights) return 1;
  if (input == Input::kReals) return weight(i, j);
  return i == j ? 0 : weight(std::min(i, j), std::max(i, j));
}

Matrix build_input(Input input, const Workload& graph) {
  const GrB_Index n = graph.vertices;
  if (input == Input::kNone) return {};
  if (input == Input::kPattern) return demo::pattern_matrix(n, n, graph.rows, graph.columns);

  std::vector<GrB_Index> rows, columns;
  rows.reserve(graph.entries() + n);
  columns.reserve(graph.entries() + n);
  for (uint64_t entry = 0; entry < graph.entries(); ++entry) {
    // The source keeps its edges, so that a search always gets under way.
    const bool may_drop = is_directed(input) && graph.rows[entry] != graph.sources[0];
    if (may_drop && scramble(entry) % 3 == 0) continue;
    rows.push_back(graph.rows[entry]);
    columns.push_back(graph.columns[entry]);
  }
  if (input == Input::kDirectedPattern) return demo::pattern_matrix(n, n, rows, columns);
  for (GrB_Index i = 0; input == Input::kRealWeights && i < n; ++i) {
    rows.push_back(i);
    columns.push_back(i);
  }

  std::vector<int32_t> values(rows.size());
  for (size_t k = 0; k < values.size(); ++k) values[k] = value_at(input, rows[k], columns[k]);
  const bool real = input == Input::kReals || input == Input::kRealWeights;
  Matrix matrix = demo::new_matrix(real ? GrB_FP64 : GrB_INT32, n, n);
  if (real) {
    check(GrB_Matrix_build_FP64(matrix, rows.data(), columns.data(),
                                std::vector<double>(values.begin(), values.end()).data(),
                                values.size(), GrB_PLUS_FP64));
  } else {
    check(GrB_Matrix_build_INT32(matrix, rows.data(), columns.data(), values.data(), values.size(),
                                 GrB_PLUS_INT32));
  }
  return matrix;
}

State fresh_state(const Job& job, const Workload& graph) {
  State state{graph, is_directed(job.input), build_input(job.input, graph)};
  if (state.A) check(GrB_Matrix_wait(state.A, GrB_MATERIALIZE));
  if (job.prepare) job.prepare(state);
  return state;
}

// GrB_MATERIALIZE would also make SuiteSparse sort rows that it is free to leave unsorted.
void complete(const Result& result) {
  if (result.matrix) {
    check(GrB_Matrix_wait(result.matrix, GrB_COMPLETE));
    demo::entry_count(result.matrix);
  }
  if (result.vector) {
    check(GrB_Vector_wait(result.vector, GrB_COMPLETE));
    demo::entry_count(result.vector);
  }
}

double timed_run(const Job& job, State& state) {
  state.result = {};
  const double start = now();
  job.run(state);
  complete(state.result);
  return now() - start;
}

double time_later_runs(const Job& job, State& state, double seconds) {
  const double start = now();
  double shortest = std::numeric_limits<double>::infinity();
  for (int runs = 0; runs < kLaterRuns || now() - start < seconds; ++runs)
    shortest = std::min(shortest, timed_run(job, state));
  return shortest;
}

}  // namespace

double time_once(const Job& job, const Workload& graph) {
  spread_threads();
  State state = fresh_state(job, graph);
  return timed_run(job, state);
}

Measurement measure(const Job& job, const Workload& graph, double seconds, bool with_kernels) {
  spread_threads();
  Measurement best;
  const int64_t bytes_before = meter::held();
  for (int round = 1;; ++round) {
    State state = fresh_state(job, graph);
    meter::reset_peak();
    best.first = std::min(best.first, timed_run(job, state));
    if (round < kFirstRuns) continue;

    best.later = time_later_runs(job, state, seconds);
    best.peak_bytes = meter::peak() - bytes_before;
    if (with_kernels) best.kernels = kernels_of([&] { timed_run(job, state); });
    best.held_bytes = meter::held() - bytes_before;
    best.digest = job.digest(state);
    return best;
  }
}

double memory_bandwidth() {
  constexpr size_t kWords = size_t{1} << 27;  // a gibibyte: beyond any cache
  constexpr int kPasses = 5;
  spread_threads();
  const std::unique_ptr<uint64_t[]> words(new uint64_t[kWords]);
#pragma omp parallel for
  for (size_t k = 0; k < kWords; ++k) words[k] = 1;

  double shortest = std::numeric_limits<double>::infinity();
  for (int pass = 0; pass < kPasses; ++pass) {
    const double start = now();
    uint64_t sum = 0;
    // Four streams at once, since one alone does not keep the memory busy.
#pragma omp parallel for reduction(+ : sum)
    for (size_t k = 0; k < kWords / 4; ++k) {
      sum += words[k] + words[k + kWords / 4] + words[k + kWords / 2] + words[k + kWords / 4 * 3];
    }
    shortest = std::min(shortest, now() - start);
    if (sum != kWords) throw std::runtime_error("the bandwidth test read a wrong sum");
  }
  return kWords * sizeof(uint64_t) / shortest;
}

}  // namespace bench
