// Reads the graph, runs one algorithm under a stopwatch, and sums up the ranks' pieces of its
// result.
#include "mpi/tool/run.hpp"

#include "mpi/tool/algorithms.hpp"
#include "mpi/tool/output.hpp"
#include "tool/library.hpp"

namespace demo::mpi {
namespace {

struct Job {
  // Runs the algorithm, from when all ranks are ready until all are done.
  template <typename Work>
  void timed(Work work) {
    grid.max(0);
    const Traffic before = grid.traffic();
    const double start = MPI_Wtime();
    work();
    traffic = {grid.traffic().bytes - before.bytes,
               grid.traffic().collectives - before.collectives};
    grid.max(0);
    seconds = MPI_Wtime() - start;
  }

  // The same for an algorithm that makes a vector, whose entries it keeps.
  template <typename Work>
  void compute(Work work) {
    Vector piece;
    timed([&] {
      piece = work();
      check(GrB_Vector_wait(piece, GrB_MATERIALIZE));
    });
    by_vertex = Entries(piece);
  }

  Grid& grid;
  const RunOptions& options;
  const Input& input;
  const DistributedMatrix& A;
  GrB_Index source;

  Report& report;
  double seconds = 0;
  Traffic traffic = {};
  Entries by_vertex = {};  // of this rank's piece
};

// The vertices with each rank's greatest values, as a graph of their own. It has the whole graph's.
struct Leaders {
  explicit Leaders(Job& job) {
    struct Leader {
      uint64_t id;
      double value;
    };
    std::vector<Leader> mine, all;
    for (const size_t k : top_places(job.by_vertex)) {
      mine.push_back({job.input.labels.id(job.by_vertex.indices[k]), job.by_vertex.values[k]});
    }
    for (const auto theirs : job.grid.all_gather<Leader>(Among::kAll, mine)) {
      all.insert(all.end(), theirs.begin(), theirs.end());
    }
    std::ranges::sort(all, {}, &Leader::id);
    for (const Leader& leader : all) {
      entries.indices.push_back(graph.ids.size());
      entries.values.push_back(leader.value);
      graph.ids.push_back(leader.id);
    }
  }

  Graph graph;
  Entries entries;
};

void tell_reach(Job& job, const char* measure) {
  const Leaders leaders(job);
  tell_reach(job.report, leaders.graph, leaders.entries, job.grid.sum(job.by_vertex.size()),
             measure);
}

void answer_bfs(Job& job) {
  job.compute([&] { return bfs_levels(job.A, job.source); });
  tell_reach(job, "depth");
}

void answer_sssp(Job& job) {
  const double delta = job.input.weights.mean(job.input.graph.rows);
  job.compute([&] { return sssp(job.A, job.source, delta); });
  tell_reach(job, "distance");
}

void answer_pagerank(Job& job) {
  const RunOptions& options = job.options;
  int rounds = 0;
  job.compute([&] {
    return pagerank(
        job.A, {options.damping, options.tolerance, options.max_rounds, job.input.graph.undirected},
        rounds);
  });
  tell_rounds(job.report, options, rounds);
  const Leaders leaders(job);
  job.report.add("top", top_vertices(leaders.graph, leaders.entries, "rank"));
}

void answer_components(Job& job) {
  job.compute([&] { return components(job.A); });
  const Vector roots = job.A.new_piece(GrB_UINT64);
  count_into(job.grid, job.A.partition(), roots,
             Integers(job.by_vertex.values.begin(), job.by_vertex.values.end()));
  const Integers sizes = values_of(roots);
  job.report.add("components", job.grid.sum(sizes.size()));
  job.report.add("largest", job.grid.max(sizes.empty() ? 0 : std::ranges::max(sizes)));
}

void answer_triangles(Job& job) {
  uint64_t count = 0;
  if (job.options.output.empty()) {
    job.timed([&] { count = triangles(job.A); });
  } else {
    job.compute([&] { return triangles_by_vertex(job.A); });
    for (const double at_vertex : job.by_vertex.values) count += static_cast<uint64_t>(at_vertex);
    count = job.grid.sum(count) / 3;
  }
  job.report.add("triangles", count);
}

struct Method {
  std::string_view name;
  void (*answer)(Job& job);
  GrB_Orientation orientation;  // a push from a sparse vector reads rows, and a pull reads columns
};

constexpr Method kMethods[] = {
    {"bfs", answer_bfs, GrB_ROWMAJOR},
    {"sssp", answer_sssp, GrB_ROWMAJOR},
    {"pagerank", answer_pagerank, GrB_COLMAJOR},
    {"components", answer_components, GrB_COLMAJOR},
    {"triangles", answer_triangles, GrB_ROWMAJOR},
};

std::map<std::string, uint64_t> kernels_of_all(Grid& grid, const KernelLog& log) {
  std::string mine;
  for (const auto& [kernel, count] : log.counts())
    mine += std::to_string(count) + ' ' + kernel + '\n';
  std::map<std::string, uint64_t> all;
  for (const auto theirs : grid.all_gather<char>(Among::kAll, mine)) {
    for (std::string_view rest(theirs.begin(), theirs.end()); !rest.empty();) {
      const size_t gap = rest.find(' '), end = rest.find('\n');
      all[std::string(rest.substr(gap + 1, end - gap - 1))] +=
          std::stoull(std::string(rest.substr(0, gap)));
      rest.remove_prefix(end + 1);
    }
  }
  return all;
}

void tell_distribution(Job& job, uint64_t entries) {
  constexpr int kDigits = 3;
  Grid& grid = job.grid;
  const auto largest = static_cast<double>(grid.max(entry_count(job.A.block())));
  job.report.add("ranks", grid.size());
  job.report.add("grid", std::to_string(grid.rows()) + 'x' + std::to_string(grid.columns()));
  job.report.add("imbalance", Value(entries > 0 ? largest * grid.size() / entries : 1, kDigits));
  job.report.add("bytes_sent", grid.max(job.traffic.bytes));
  job.report.add("collectives", job.traffic.collectives);
}

}  // namespace

std::vector<Algorithm> offered_algorithms() {
  std::vector<Algorithm> offered;
  for (const Method& method : kMethods)
    offered.push_back(*std::ranges::find(algorithms(), method.name, &Algorithm::name));
  return offered;
}

Report run_command(Grid& grid, const RunOptions& options) {
  const Algorithm& algorithm = chosen_algorithm(options);
  const Method& method = *std::ranges::find(kMethods, algorithm.name, &Method::name);
  std::optional<OutputFile> output;
  if (!options.output.empty() && grid.rank() == 0)
    output.emplace(options.output, options.input.path);

  Input input = read_parts(grid, options.input, algorithm.needs.weights && !options.unweighted);
  const GrB_Index source = algorithm.has_source ? choose_source(grid, input, options) : 0;
  const DistributedMatrix A = adjacency_matrix(grid, input, algorithm.needs, method.orientation);

  const uint64_t entries = A.entries();
  Report report = start_report(options, input.graph, entries);
  if (algorithm.has_source) report.add("source", label_of(grid, input.labels, source));
  Job job{grid, options, input, A, source, report};
  {
    const KernelLog log;
    method.answer(job);
    tell_work(report, job.seconds, kernels_of_all(grid, log));
  }
  tell_distribution(job, entries);
  if (options.output.empty()) return report;

  write_csv(grid, output ? &*output : nullptr, input.labels, algorithm, job.by_vertex);
  grid.max(0);  // no rank has failed
  if (output) output->commit();
  return report;
}

}  // namespace demo::mpi
