// Calls each algorithm under a stopwatch, and sums up its result.
#include "tool/answers.hpp"

#include <algorithm>
#include <chrono>
#include <random>

#include "algorithms/degrees.h"
#include "tool/wording.hpp"

namespace demo {
namespace {

template <typename Work>
void timed(Answer& answer, Work work) {
  const auto start = std::chrono::steady_clock::now();
  check(work());
  answer.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Runs an algorithm that makes a vector, and keeps the vector's entries.
template <typename Work>
const Entries& compute(Answer& answer, Work work) {
  Vector result;
  timed(answer, [&] { return work(result.out()); });
  timed(answer, [&] { return GrB_Vector_wait(result, GrB_MATERIALIZE); });
  return answer.by_vertex = Entries(result);
}

void answer_bfs(const Question& question, Answer& answer) {
  compute(answer,
          [&](GrB_Vector* level) { return bfs_levels(level, question.A, question.source); });
  tell_reach(answer.report, question.graph, answer.by_vertex, answer.by_vertex.size(), "depth");
}

void answer_sssp(const Question& question, Answer& answer) {
  const double delta = WeightSummary(question.graph).mean(question.graph.rows);
  compute(answer,
          [&](GrB_Vector* length) { return sssp(length, question.A, question.source, delta); });
  tell_reach(answer.report, question.graph, answer.by_vertex, answer.by_vertex.size(), "distance");
}

void answer_pagerank(const Question& question, Answer& answer) {
  const RunOptions& options = question.options;
  int rounds = 0;
  const Entries& ranks = compute(answer, [&](GrB_Vector* rank) {
    return pagerank(rank, &rounds, question.A, options.damping, options.tolerance,
                    options.max_rounds);
  });
  tell_rounds(answer.report, options, rounds);
  answer.report.add("top", top_vertices(question.graph, ranks, "rank"));
}

// Every vertex, or a sample of --max-sources that is the same on every run.
std::vector<GrB_Index> choose_sources(const Question& question, Answer& answer) {
  const uint64_t n = question.graph.rows;
  const uint64_t count = std::min<uint64_t>(n, question.options.max_sources);
  std::vector<GrB_Index> sources;
  std::mt19937_64 random(1);
  for (uint64_t vertex = 0; sources.size() < count; ++vertex) {
    if (random() % (n - vertex) < count - sources.size()) sources.push_back(vertex);
  }
  answer.report.add("sources", count);
  answer.report.add("exact", count == n);
  return sources;
}

void answer_betweenness(const Question& question, Answer& answer) {
  const std::vector<GrB_Index> sources = choose_sources(question, answer);
  compute(answer, [&](GrB_Vector* centrality) {
    const GrB_Info info = betweenness(centrality, question.A, sources.data(), sources.size());
    if (info != GrB_INVALID_VALUE) return info;
    throw std::runtime_error("two vertices have more shortest paths than can be counted, 10^308");
  });
  // A sample stands for all vertices, and an undirected path was counted from both of its ends.
  const double scale = static_cast<double>(question.graph.rows) / sources.size() /
                       (question.graph.undirected ? 2 : 1);
  for (double& value : answer.by_vertex.values) value *= scale;
  answer.report.add("top", top_vertices(question.graph, answer.by_vertex, "betweenness"));
}

void answer_closeness(const Question& question, Answer& answer) {
  const std::vector<GrB_Index> sources = choose_sources(question, answer);
  const Entries& scores = compute(answer, [&](GrB_Vector* centrality) {
    return closeness(centrality, question.A, sources.data(), sources.size());
  });
  answer.report.add("top", top_vertices(question.graph, scores, "closeness"));
}

void answer_components(const Question& question, Answer& answer) {
  const Entries& labels =
      compute(answer, [&](GrB_Vector* label) { return components(label, question.A); });
  std::vector<uint64_t> sizes(question.graph.rows);
  for (const double label : labels.values) ++sizes[static_cast<size_t>(label)];
  answer.report.add("components", sizes.size() - std::ranges::count(sizes, 0));
  answer.report.add("largest", std::ranges::max(sizes));
}

void answer_triangles(const Question& question, Answer& answer) {
  uint64_t count = 0;
  if (question.options.output.empty()) {
    timed(answer, [&] { return triangles(&count, question.A); });
  } else {
    const Entries& corners =
        compute(answer, [&](GrB_Vector* each) { return triangles_by_vertex(each, question.A); });
    for (const double at_vertex : corners.values) count += static_cast<uint64_t>(at_vertex);
    count /= 3;
  }
  answer.report.add("triangles", count);
}

void answer_ktruss(const Question& question, Answer& answer) {
  Matrix truss;
  timed(answer, [&] { return k_truss(truss.out(), question.A, question.options.k); });
  const Entries& members =
      compute(answer, [&](GrB_Vector* degree) { return out_degrees(degree, truss); });
  answer.report.add("k", question.options.k);
  answer.report.add("members", members.size());
  answer.report.add("edges", entry_count(truss) / 2);
}

Vector priorities(const Question& question, Answer& answer) {
  Vector priority;
  timed(answer, [&] { return random_priorities(priority.out(), question.graph.rows); });
  return priority;
}

void answer_mis(const Question& question, Answer& answer) {
  const Vector priority = priorities(question, answer);
  const Entries& members =
      compute(answer, [&](GrB_Vector* set) { return independent_set(set, question.A, priority); });
  answer.report.add("members", members.size());
}

void answer_colouring(const Question& question, Answer& answer) {
  const Vector priority = priorities(question, answer);
  const Entries& colours =
      compute(answer, [&](GrB_Vector* colour) { return colouring(colour, question.A, priority); });
  answer.report.add("colours", colours.values[greatest(colours)]);
}

void answer_diameter(const Question& question, Answer& answer) {
  Diameter found{};
  timed(answer, [&] { return diameter(&found, question.A, question.options.max_searches); });
  const Entries& levels =
      compute(answer, [&](GrB_Vector* level) { return bfs_levels(level, question.A, found.end); });
  answer.report.add("exact", found.lower == found.upper);
  if (found.lower == found.upper) {
    answer.report.add("diameter", found.lower);
  } else {
    answer.report.add("at_least", found.lower);
    answer.report.add("at_most", found.upper);
  }
  answer.report.add("from", question.graph.label(found.end));
  answer.report.add("to", question.graph.label(levels.indices[greatest(levels)]));
  answer.report.add("searches", found.searches);
}

void answer_cluster(const Question& question, Answer& answer) {
  constexpr int kConductanceDigits = 6;
  double conductance = 0;
  const Entries& members = compute(answer, [&](GrB_Vector* cluster) {
    return local_cluster(cluster, &conductance, question.A, question.source,
                         question.options.restart, question.options.epsilon);
  });
  answer.report.add("members", members.size());
  answer.report.add("conductance", Value(conductance, kConductanceDigits));
}

constexpr Needs kAsGiven{}, kWeights{.weights = true}, kUndirected{.undirected = true};

constexpr Algorithm kAlgorithms[] = {
    {"bfs", "breadth-first search from --source", answer_bfs, kAsGiven, true, "level",
     Column::kNumber},
    {"sssp", "shortest paths from --source", answer_sssp, kWeights, true, "distance",
     Column::kNumber},
    {"pagerank", "PageRank", answer_pagerank, kAsGiven, false, "rank", Column::kNumber},
    {"betweenness", "how many shortest paths pass through each vertex", answer_betweenness,
     kAsGiven, false, "betweenness", Column::kNumber},
    {"closeness", "how near the other vertices are to each", answer_closeness, kAsGiven, false,
     "closeness", Column::kNumber},
    {"components", "connected components", answer_components, kUndirected, false, "component",
     Column::kVertex},
    {"triangles", "the number of triangles", answer_triangles, kUndirected, false, "triangles",
     Column::kCount},
    {"ktruss", "the subgraph whose edges each lie in k - 2 of its triangles", answer_ktruss,
     kUndirected, false, "edges", Column::kCount},
    {"mis", "a maximal independent set", answer_mis, kUndirected, false, "member", Column::kCount},
    {"colouring", "colours such that neighbours differ", answer_colouring, kUndirected, false,
     "colour", Column::kNumber},
    {"diameter", "the greatest distance between two connected vertices", answer_diameter,
     kUndirected, false, "level", Column::kNumber},
    {"cluster", "a well-separated set of vertices around --source", answer_cluster, kUndirected,
     true, "score", Column::kNumber},
};

}  // namespace

std::span<const Algorithm> algorithms() { return kAlgorithms; }

}  // namespace demo
