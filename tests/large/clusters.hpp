// A directed graph of any size that is given by a rule, and plain algorithms on that rule.
//
// The vertices form clusters of 4,096. Each points to a run of about half its own cluster, but a
// few point nowhere. Single edges join the first seven eighths of the clusters into a binary tree.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

namespace large {

class Clusters {
 public:
  static constexpr uint64_t kSize = 4096;

  explicit Clusters(uint64_t count) : count_(count) {}

  uint64_t vertices() const { return count_ * kSize; }

  // Calls visit(begin, end) for each run of the vertex's targets, in rising order.
  template <class Visit>
  void for_each_run(uint64_t vertex, Visit visit) const {
    if (vertex % 1021 == 1020) return;
    const uint64_t cluster = vertex / kSize;
    const uint64_t hash = (vertex + 1) * 0x9e3779b97f4a7c15 >> 24;
    const uint64_t length = 1536 + hash % 1281;
    const uint64_t begin = cluster * kSize + (hash >> 16) % (kSize - length + 1);
    visit(begin, begin + length);
    const uint64_t child = 2 * cluster + 1 + vertex % 2;
    if (vertex % kSize / 2 == kSize / 4 && child < count_ - count_ / 8)
      visit(child * kSize + 7, child * kSize + 8);
  }

  std::vector<double> out_degrees() const {
    std::vector<double> degree(vertices());
    for (uint64_t vertex = 0; vertex < vertices(); ++vertex)
      for_each_run(vertex, [&](uint64_t begin, uint64_t end) { degree[vertex] += end - begin; });
    return degree;
  }

  // What each vertex receives, if each sends its amount along all its edges.
  std::vector<double> received(const std::vector<double>& sent) const {
    std::vector<long double> steps(vertices() + 1);
    for (uint64_t vertex = 0; vertex < vertices(); ++vertex) {
      for_each_run(vertex, [&](uint64_t begin, uint64_t end) {
        steps[begin] += sent[vertex];
        steps[end] -= sent[vertex];
      });
    }
    std::partial_sum(steps.begin(), steps.end(), steps.begin());
    return {steps.begin(), steps.end() - 1};
  }

  // -1 where a vertex is not reached.
  std::vector<double> levels(uint64_t source) const {
    std::vector<double> level(vertices(), -1);
    std::vector<uint64_t> queue{source};
    level[source] = 0;
    for (size_t next = 0; next < queue.size(); ++next) {
      const uint64_t vertex = queue[next];
      for_each_run(vertex, [&](uint64_t begin, uint64_t end) {
        for (uint64_t target = begin; target < end; ++target) {
          if (level[target] >= 0) continue;
          level[target] = level[vertex] + 1;
          queue.push_back(target);
        }
      });
    }
    return level;
  }

  std::vector<double> ranks(double damping, int rounds) const {
    const auto n = static_cast<double>(vertices());
    const std::vector<double> degree = out_degrees();
    std::vector<double> rank(vertices(), 1 / n);
    for (int round = 0; round < rounds; ++round) {
      double stranded = 0;
      for (uint64_t vertex = 0; vertex < vertices(); ++vertex) {
        if (degree[vertex] == 0) stranded += rank[vertex];
        rank[vertex] *= damping / std::max(degree[vertex], 1.0);
      }
      rank = received(rank);
      for (double& value : rank) value += (1 - damping + damping * stranded) / n;
    }
    return rank;
  }

  // The least vertex in each one's weak component, by union-find.
  std::vector<double> components() const {
    std::vector<uint64_t> parent(vertices());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](uint64_t vertex) {
      while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
      return vertex;
    };
    const auto join = [&](uint64_t a, uint64_t b) {
      const auto [least, other] = std::minmax({root(a), root(b)});
      parent[other] = least;
    };
    // A run joins its source to its first vertex, and each of its vertices to the next.
    std::vector<uint64_t> run_end(vertices());
    for (uint64_t vertex = 0; vertex < vertices(); ++vertex) {
      for_each_run(vertex, [&](uint64_t begin, uint64_t end) {
        join(vertex, begin);
        run_end[begin] = std::max(run_end[begin], end);
      });
    }
    for (uint64_t vertex = 0, end = 0; vertex < vertices(); ++vertex) {
      end = std::max(end, run_end[vertex]);
      if (vertex + 1 < end) join(vertex, vertex + 1);
    }
    std::vector<double> label(vertices());
    for (uint64_t vertex = 0; vertex < vertices(); ++vertex) label[vertex] = root(vertex);
    return label;
  }

 private:
  uint64_t count_;
};

}  // namespace large
