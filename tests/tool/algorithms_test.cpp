// Each algorithm of demo/ against a plain implementation, on CSR and on tiles.
#include <numeric>
#include <set>

#include "algorithms/handles.hpp"
#include "graphs/generators.hpp"
#include "harness/catch.hpp"
#include "plain.hpp"

namespace {

using plain::Values;

struct Example {
  plain::Graph lists;
  demo::Matrix A;
};

// Weights run from 0 to 6. A directed graph keeps some edges one way, some the other, some both.
Example example(const demo::Graph& graph, bool directed) {
  Example made{plain::Graph(graph.rows), demo::new_matrix(GrB_FP64, graph.rows, graph.rows)};
  const auto add = [&](uint64_t from, uint64_t to) {
    const auto weight = static_cast<double>((from * to + from + to) % 7);
    made.lists[from][to] = weight;
    OK(GrB_Matrix_setElement_FP64(made.A, weight, from, to));
  };
  for (size_t edge = 0; edge < graph.sources.size(); ++edge) {
    if (!directed || edge % 3 != 0) add(graph.sources[edge], graph.targets[edge]);
    if (!directed || edge % 3 != 1) add(graph.targets[edge], graph.sources[edge]);
  }
  return made;
}

template <typename Check>
void for_each_example(bool directed, Check check) {
  const std::pair<const char*, uint32_t> families[] = {
      {"streets", 1}, {"streets", 13},  {"mycielskian", 2}, {"mycielskian", 6},
      {"solid", 3},   {"geometric", 7}, {"debruijn", 6},    {"kronecker", 7}};
  for (const char* tiles : {"auto", "always"}) {
    const test::Setting setting(BitGB_TILES, tiles);
    for (const auto& family : families) {
      INFO(family.first << ' ' << family.second << ", tiles " << tiles);
      check(example(demo::generate(family.first, family.second), directed));
    }
  }
}

Values values_of(GrB_Vector vector) {
  const demo::Entries entries(vector);
  Values values;
  for (size_t k = 0; k < entries.size(); ++k) values[entries.indices[k]] = entries.values[k];
  return values;
}

std::vector<uint64_t> make_priorities(demo::Vector& priority, GrB_Index n) {
  OK(random_priorities(priority.out(), n));
  std::vector<uint64_t> values(n);
  for (GrB_Index v = 0; v < n; ++v) OK(GrB_Vector_extractElement_UINT64(&values[v], priority, v));
  REQUIRE(std::set(values.begin(), values.end()).size() == n);
  return values;
}

// Every vertex, which on the larger examples takes several batches, and then every third.
template <typename Algorithm, typename Plain>
void check_centrality(Algorithm algorithm, Plain plain_algorithm) {
  for_each_example(true, [&](const Example& graph) {
    for (const GrB_Index step : {1, 3}) {
      std::vector<GrB_Index> sources;
      for (GrB_Index v = 0; v < graph.lists.size(); v += step) sources.push_back(v);
      demo::Vector result;
      OK(algorithm(result.out(), graph.A, sources.data(), sources.size()));
      const Values actual = values_of(result);
      for (const auto& [v, expected] : plain_algorithm(graph.lists, sources)) {
        REQUIRE(actual.at(v) == Approx(expected).epsilon(1e-12));
      }
    }
  });
}

}  // namespace

TEST_CASE("bfs gives the levels, and the least parent on the level before") {
  for_each_example(true, [](const Example& graph) {
    const GrB_Index source = graph.lists.size() / 2;
    const Values levels = plain::distances(graph.lists, source, false);
    Values parents{{source, source}};
    for (const auto& [v, level] : levels) {
      for (const auto& edge : graph.lists[v]) {
        if (levels.at(edge.first) == level + 1) parents.emplace(edge.first, v);
      }
    }
    demo::Vector result;
    OK(bfs_levels(result.out(), graph.A, source));
    CHECK(values_of(result) == levels);
    OK(bfs_parents(result.out(), graph.A, source));
    CHECK(values_of(result) == parents);
  });
}

TEST_CASE("sssp gives Dijkstra's distances for any delta") {
  for_each_example(true, [](const Example& graph) {
    const GrB_Index source = graph.lists.size() / 3;
    for (const double delta : {0.0, 2.5, 1e300}) {
      demo::Vector distance;
      OK(sssp(distance.out(), graph.A, source, delta));
      CHECK(values_of(distance) == plain::distances(graph.lists, source, true));
    }
  });
}

TEST_CASE("pagerank converges to the ranks of plain power iteration") {
  for_each_example(true, [](const Example& graph) {
    demo::Vector rank;
    int rounds = 0;
    OK(pagerank(rank.out(), &rounds, graph.A, 0.85F, 1e-5F, 200));
    CHECK(rounds < 200);
    const Values actual = values_of(rank);
    double error = 0;
    for (const auto& [v, expected] : plain::pagerank(graph.lists, 0.85, 200)) {
      error += std::abs(actual.at(v) - expected);
    }
    CHECK(error < 1e-4);
  });
}

TEST_CASE("betweenness gives each vertex its share of the shortest paths") {
  check_centrality(betweenness, plain::betweenness);
}

TEST_CASE("betweenness refuses more paths than it can count") {
  // Each layer of two vertices doubles the paths.
  demo::Graph ladder;
  ladder.rows = 2 * 1030;
  for (uint64_t v = 0; v + 2 < ladder.rows; ++v) {
    for (const uint64_t side : {0, 1}) ladder.add_edge(v, v / 2 * 2 + 2 + side);
  }
  const GrB_Index source = 0;
  demo::Vector result;
  RETURNS(GrB_INVALID_VALUE, betweenness(result.out(), example(ladder, false).A, &source, 1));
  CHECK(GrB_Vector{result} == nullptr);
}

TEST_CASE("closeness follows the distances from the sources") {
  check_centrality(closeness, plain::closeness);
}

TEST_CASE("k_truss keeps the edges that peeling leaves, with their triangles") {
  for_each_example(false, [](const Example& graph) {
    for (const int k : {3, 5, 9}) {
      demo::Matrix truss;
      OK(k_truss(truss.out(), graph.A, k));
      GrB_Index count = demo::entry_count(truss);
      std::vector<GrB_Index> from(count + 1), to(count + 1);
      std::vector<double> triangles(count + 1);
      OK(GrB_Matrix_extractTuples_FP64(from.data(), to.data(), triangles.data(), &count, truss));
      plain::Graph actual(graph.lists.size());
      for (GrB_Index at = 0; at < count; ++at) actual[from[at]][to[at]] = triangles[at];
      CHECK(actual == plain::k_truss(graph.lists, k));
    }
  });
}

TEST_CASE("components labels each vertex with the smallest that it reaches") {
  for_each_example(false, [](const Example& graph) {
    demo::Vector label;
    OK(components(label.out(), graph.A));
    CHECK(values_of(label) == plain::components(graph.lists));
  });
}

TEST_CASE("triangles counts each once in all, and once at each corner") {
  for_each_example(false, [](const Example& graph) {
    const Values expected = plain::triangles_by_vertex(graph.lists);
    double corners = 0;
    for (const auto& entry : expected) corners += entry.second;
    uint64_t total = 0;
    demo::Vector each;
    OK(triangles(&total, graph.A));
    OK(triangles_by_vertex(each.out(), graph.A));
    CHECK(3 * total == corners);
    CHECK(values_of(each) == expected);
  });
}

TEST_CASE("colouring is first fit by priority, and the independent set is its first colour") {
  for_each_example(false, [](const Example& graph) {
    demo::Vector priority, result;
    Values colours =
        plain::first_fit_colours(graph.lists, make_priorities(priority, graph.lists.size()));
    OK(colouring(result.out(), graph.A, priority));
    CHECK(values_of(result) == colours);
    std::erase_if(colours, [](const auto& entry) { return entry.second != 1; });
    OK(independent_set(result.out(), graph.A, priority));
    CHECK(values_of(result) == colours);
  });
}

TEST_CASE("diameter is exact with enough searches, and bounded with too few") {
  for_each_example(false, [](const Example& graph) {
    const double expected = plain::diameter(graph.lists);
    Diameter found{};
    OK(diameter(&found, graph.A, 1000));
    CHECK((found.lower == expected && found.upper == expected));
    double farthest = 0;
    for (const auto& reached : plain::distances(graph.lists, found.end, false)) {
      farthest = std::max(farthest, reached.second);
    }
    CHECK(farthest == expected);
    OK(diameter(&found, graph.A, 1));
    CHECK((found.searches <= 1 && found.lower <= expected && expected <= found.upper));
  });
}

TEST_CASE("local_cluster finds a set as good as the plain sweep's") {
  for_each_example(false, [](const Example& graph) {
    const GrB_Index seed = graph.lists.size() / 2;
    for (const double epsilon : {1e-3, 0.9}) {
      demo::Vector cluster;
      double conductance = -1;
      OK(local_cluster(cluster.out(), &conductance, graph.A, seed, 0.1, epsilon));
      // Rounding may order vertices of equal score either way, so the sets are not compared.
      const Values expected = plain::local_cluster(graph.lists, seed, 0.1, epsilon);
      CHECK(conductance == Approx(plain::conductance(graph.lists, values_of(cluster))));
      CHECK(conductance == Approx(plain::conductance(graph.lists, expected)).epsilon(0.02));
    }
  });
}

TEST_CASE("local_cluster cuts the one edge between two cliques") {
  demo::Graph barbell;
  barbell.rows = 14;
  for (uint64_t a = 0; a < 14; ++a) {
    for (uint64_t b = a < 6 ? 0 : 6; b < a; ++b) barbell.add_edge(a, b);
  }
  barbell.add_edge(5, 6);
  demo::Vector cluster;
  double conductance = 0;
  OK(local_cluster(cluster.out(), &conductance, example(barbell, false).A, 0, 0.1, 1e-6));
  CHECK(demo::Entries(cluster).indices == std::vector<GrB_Index>{0, 1, 2, 3, 4, 5});
  CHECK(conductance == Approx(1.0 / 31));
}

TEST_CASE("an algorithm that fails returns the error and no vector") {
  const Example graph = example(demo::generate("streets", 3), false);
  demo::Vector result;
  double conductance = 0;
  RETURNS(GrB_INVALID_INDEX, bfs_levels(result.out(), graph.A, 9));
  CHECK(GrB_Vector{result} == nullptr);
  RETURNS(GrB_INVALID_INDEX, sssp(result.out(), graph.A, 9, 1));
  CHECK(GrB_Vector{result} == nullptr);
  RETURNS(GrB_INVALID_VALUE, local_cluster(result.out(), &conductance, graph.A, 0, 0, 1e-3));
  CHECK(GrB_Vector{result} == nullptr);
}
