// Written for clarity, and for graphs of a few hundred vertices.
#include "plain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace plain {
namespace {

// The mass that comes to rest at each vertex, for each of its edges.
Values spread(const Graph& graph, uint64_t seed, double restart, double epsilon) {
  Values score, moving{{seed, 1}};
  while (true) {
    Values active;
    for (const auto& [v, mass] : moving) {
      if (!graph[v].empty() && mass / graph[v].size() >= epsilon)
        active[v] = mass / graph[v].size();
    }
    if (active.empty()) return score;
    for (const auto& [v, share] : active) moving.erase(v);
    for (const auto& [v, share] : active) {
      score[v] += restart * share;
      for (const auto& [neighbour, weight] : graph[v]) moving[neighbour] += (1 - restart) * share;
    }
  }
}

}  // namespace

Values distances(const Graph& graph, uint64_t source, bool weighted) {
  Values settled;
  std::set<std::pair<double, uint64_t>> queue{{0, source}};
  while (!queue.empty()) {
    const auto [distance, v] = queue.extract(queue.begin()).value();
    if (!settled.emplace(v, distance).second) continue;
    for (const auto& [target, weight] : graph[v]) {
      if (!settled.contains(target)) queue.emplace(distance + (weighted ? weight : 1), target);
    }
  }
  return settled;
}

Values pagerank(const Graph& graph, double damping, int rounds) {
  const size_t n = graph.size();
  std::vector<double> rank(n, 1.0 / n);
  for (int round = 0; round < rounds; ++round) {
    std::vector<double> next(n, (1 - damping) / n);
    for (size_t v = 0; v < n; ++v) {
      for (const auto& edge : graph[v]) next[edge.first] += damping * rank[v] / graph[v].size();
      if (!graph[v].empty()) continue;
      for (double& each : next) each += damping * rank[v] / n;
    }
    rank = next;
  }
  Values result;
  for (size_t v = 0; v < n; ++v) result[v] = rank[v];
  return result;
}

// By the definition: v is on paths(s, v) * paths(v, t) of the shortest paths from s to t, if any.
Values betweenness(const Graph& graph, const std::vector<uint64_t>& sources) {
  const size_t n = graph.size();
  std::vector<std::vector<double>> length(n, std::vector<double>(n, INFINITY));
  std::vector<std::vector<double>> paths(n, std::vector<double>(n));
  for (size_t s = 0; s < n; ++s) {
    std::multimap<double, uint64_t> by_length;
    for (const auto& [v, d] : distances(graph, s, false)) by_length.emplace(length[s][v] = d, v);
    paths[s][s] = 1;
    for (const auto& [d, v] : by_length) {
      for (const auto& edge : graph[v]) {
        if (length[s][edge.first] == d + 1) paths[s][edge.first] += paths[s][v];
      }
    }
  }
  Values centrality;
  for (size_t v = 0; v < n; ++v) {
    double& sum = centrality[v];
    for (const uint64_t s : sources) {
      for (size_t t = 0; t < n; ++t) {
        if (v == s || v == t || paths[s][t] == 0) continue;
        if (length[s][v] + length[v][t] == length[s][t])
          sum += paths[s][v] * paths[v][t] / paths[s][t];
      }
    }
  }
  return centrality;
}

Values closeness(const Graph& graph, const std::vector<uint64_t>& sources) {
  Values reached, total, centrality;
  for (const uint64_t s : sources) {
    for (const auto& [v, d] : distances(graph, s, false)) {
      reached[v] += v != s;
      total[v] += d;
    }
  }
  for (size_t v = 0; v < graph.size(); ++v) {
    const double others = sources.size() - std::ranges::count(sources, v);
    centrality[v] = reached[v] == 0 ? 0 : reached[v] / others / (total[v] / reached[v]);
  }
  return centrality;
}

Graph k_truss(Graph graph, int k) {
  for (size_t dropped = 1; dropped > 0;) {
    for (auto& edges : graph) {
      for (auto& [to, triangles] : edges) {
        triangles = 0;
        for (const auto& other : graph[to]) triangles += edges.contains(other.first);
      }
    }
    dropped = 0;
    for (auto& edges : graph) {
      dropped += std::erase_if(edges, [&](const auto& edge) { return edge.second < k - 2; });
    }
  }
  return graph;
}

Values components(const Graph& graph) {
  Values label;
  for (size_t first = 0; first < graph.size(); ++first) {
    if (label.contains(first)) continue;
    for (const auto& reached : distances(graph, first, false)) label[reached.first] = first;
  }
  return label;
}

Values triangles_by_vertex(const Graph& graph) {
  Values count;
  for (size_t v = 0; v < graph.size(); ++v) {
    for (const auto& a : graph[v]) {
      for (const auto& b : graph[v]) {
        if (a.first < b.first && graph[a.first].contains(b.first)) ++count[v];
      }
    }
  }
  return count;
}

Values first_fit_colours(const Graph& graph, const std::vector<uint64_t>& priority) {
  std::vector<uint64_t> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return priority[a] > priority[b]; });
  Values colour;
  for (const uint64_t v : order) {
    std::set<double> taken;
    for (const auto& edge : graph[v]) {
      if (colour.contains(edge.first)) taken.insert(colour[edge.first]);
    }
    for (colour[v] = 1; taken.contains(colour[v]);) ++colour[v];
  }
  return colour;
}

double diameter(const Graph& graph) {
  double longest = 0;
  for (size_t v = 0; v < graph.size(); ++v) {
    for (const auto& reached : distances(graph, v, false))
      longest = std::max(longest, reached.second);
  }
  return longest;
}

double conductance(const Graph& graph, const Values& members) {
  double cut = 0, inside = 0, outside = 0;
  for (size_t v = 0; v < graph.size(); ++v) {
    (members.contains(v) ? inside : outside) += graph[v].size();
    for (const auto& edge : graph[v]) cut += members.contains(v) && !members.contains(edge.first);
  }
  return inside == 0 ? 0 : cut / std::min(inside, outside);
}

Values local_cluster(const Graph& graph, uint64_t seed, double restart, double epsilon) {
  std::set<std::pair<double, uint64_t>> order;
  for (const auto& [v, score] : spread(graph, seed, restart, epsilon)) order.emplace(-score, v);
  Values prefix, best{{seed, 0}};
  for (const auto& [negated_score, v] : order) {
    prefix[v] = -negated_score;
    if (prefix.size() == 1 || conductance(graph, prefix) < conductance(graph, best)) best = prefix;
  }
  return best;
}

}  // namespace plain
