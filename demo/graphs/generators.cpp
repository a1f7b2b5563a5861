// The generators. They draw raw bits from std::mt19937_64, which the standard fixes, and use none
// of its distributions, which differ between libraries.
#include "graphs/generators.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <stdexcept>

namespace demo {
namespace {

using Random = std::mt19937_64;

double unit(Random& random) { return static_cast<double>(random() >> 11) * 0x1p-53; }

struct Edges {
  uint32_t vertices = 0;
  std::vector<std::pair<uint32_t, uint32_t>> pairs = {};  // (smaller, larger)

  void add(uint32_t a, uint32_t b) {
    if (a != b) pairs.emplace_back(std::min(a, b), std::max(a, b));
  }
};

Edges mycielskian(uint32_t order, Random&) {
  Edges edges{2, {{0, 1}}};
  for (uint32_t step = 2; step < order; ++step) {
    const uint32_t n = edges.vertices;
    for (const auto& [a, b] : std::vector(edges.pairs)) {
      edges.add(a, n + b);
      edges.add(b, n + a);
    }
    for (uint32_t v = 0; v < n; ++v) edges.add(n + v, 2 * n);
    edges.vertices = 2 * n + 1;
  }
  return edges;
}

// A 27-point stencil with three unknowns at each node.
Edges solid(uint32_t size, Random&) {
  Edges edges{3 * size * size * size};
  const int side = static_cast<int>(size);
  for (int node = 0; node < side * side * side; ++node) {
    for (int step = 0; step < 27; ++step) {
      const int x = node % side + step % 3 - 1;
      const int y = node / side % side + step / 3 % 3 - 1;
      const int z = node / (side * side) + step / 9 - 1;
      const int other = (z * side + y) * side + x;
      if (std::min({x, y, z}) < 0 || std::max({x, y, z}) >= side || other < node) continue;
      for (int pair = 0; pair < 9; ++pair) edges.add(3U * node + pair / 3, 3U * other + pair % 3);
    }
  }
  return edges;
}

Edges streets(uint32_t side, Random& random) {
  constexpr double kOpen = 0.75;
  Edges edges{side * side};
  for (uint32_t v = 0; v < edges.vertices; ++v) {
    if (v % side + 1 < side && unit(random) < kOpen) edges.add(v, v + 1);
    if (v + side < edges.vertices && unit(random) < kOpen) edges.add(v, v + side);
  }
  return edges;
}

// The radius is the side of a cell, and points are numbered cell by cell. So a point's neighbours
// are in three cells of its own row and three of the next, or else find it from the row before.
Edges geometric(uint32_t scale, Random& random) {
  constexpr double kMeanDegree = 13;
  struct Point {
    int cell;
    double x, y;
  };
  Edges edges{1U << scale};
  const auto cells =
      static_cast<int>(1 / std::sqrt(kMeanDegree / (std::numbers::pi * edges.vertices)));
  std::vector<Point> points(edges.vertices);
  for (Point& point : points) {
    point.x = unit(random) * cells;
    point.y = unit(random) * cells;
    point.cell = static_cast<int>(point.y) * cells + static_cast<int>(point.x);
  }
  std::ranges::stable_sort(points, {}, &Point::cell);
  for (uint32_t v = 0; v < edges.vertices; ++v) {
    for (const int first : {points[v].cell, points[v].cell + cells - 1}) {
      auto other = std::ranges::lower_bound(points, first, {}, &Point::cell);
      for (; other != points.end() && other->cell <= first + 2; ++other) {
        const double distance = std::hypot(other->x - points[v].x, other->y - points[v].y);
        if (distance < 1) edges.add(v, other - points.begin());
      }
    }
  }
  return edges;
}

Edges de_bruijn(uint32_t scale, Random&) {
  Edges edges{1U << scale};
  for (uint32_t v = 0; v < edges.vertices; ++v) {
    edges.add(v, 2 * v % edges.vertices);
    edges.add(v, (2 * v + 1) % edges.vertices);
  }
  return edges;
}

// Graph500's: each bit of an edge picks a quadrant with the odds 57, 19, 19 and 5 in 100.
Edges kronecker(uint32_t scale, Random& random) {
  Edges edges{1U << scale};
  std::vector<uint32_t> shuffled(edges.vertices);
  std::iota(shuffled.begin(), shuffled.end(), 0);
  for (uint32_t v = edges.vertices - 1; v > 0; --v) {
    std::swap(shuffled[v], shuffled[random() % (v + 1)]);
  }
  for (uint64_t edge = 0; edge < uint64_t{16} * edges.vertices; ++edge) {
    uint32_t a = 0, b = 0;
    for (uint32_t bit = 0; bit < scale; ++bit) {
      const double draw = unit(random);
      const int quadrant = (draw >= 0.57) + (draw >= 0.76) + (draw >= 0.95);
      a = 2 * a + quadrant / 2;
      b = 2 * b + quadrant % 2;
    }
    edges.add(shuffled[a], shuffled[b]);
  }
  return edges;
}

Edges uniform(uint32_t scale, Random& random) {
  Edges edges{1U << scale};
  for (uint64_t edge = 0; edge < uint64_t{8} * edges.vertices; ++edge) {
    const uint32_t a = random() % edges.vertices;
    edges.add(a, random() % edges.vertices);
  }
  return edges;
}

struct Family {
  std::string_view name;
  Edges (*make)(uint32_t size, Random& random);
  uint32_t least_size;
  double (*edge_bound)(double size);
  std::string_view description;
};

constexpr Family kFamilies[] = {
    {"mycielskian", mycielskian, 2, [](double s) { return std::pow(3, s) / 2; },
     "dense blocks and no triangles; needs SIZE colours"},
    {"solid", solid, 1, [](double s) { return 126 * s * s * s; },
     "a cube of finite elements, SIZE nodes a side"},
    {"streets", streets, 1, [](double s) { return 2 * s * s; },
     "a SIZE by SIZE grid with a quarter of its streets closed"},
    {"geometric", geometric, 4, [](double s) { return 10 * std::exp2(s); },
     "2^SIZE random points, joined where they are close"},
    {"debruijn", de_bruijn, 1, [](double s) { return 2 * std::exp2(s); },
     "the de Bruijn graph on 2^SIZE vertices: stripes"},
    {"kronecker", kronecker, 1, [](double s) { return 16 * std::exp2(s); },
     "a power law on 2^SIZE shuffled vertices"},
    {"uniform", uniform, 1, [](double s) { return 8 * std::exp2(s); },
     "random edges on 2^SIZE vertices: the worst case for tiles"},
};

const Family& find_family(std::string_view name, uint32_t size) {
  constexpr double kBytesAnEdge = 32;
  constexpr double kMostEdges = 0x1p32;  // keeps every family's vertex numbers within 32 bits
  const Family* family = std::ranges::find(kFamilies, name, &Family::name);
  if (family == std::end(kFamilies)) {
    throw std::runtime_error("there is no family '" + std::string(name) + "'; choose from\n" +
                             describe_families());
  }
  const double most_edges = std::min(kMostEdges, machine_memory() / kBytesAnEdge);
  uint32_t largest = family->least_size;
  while (family->edge_bound(largest + 1) <= most_edges) ++largest;
  if (size < family->least_size || size > largest) {
    throw std::runtime_error("the size of " + std::string(name) + " must be from " +
                             std::to_string(family->least_size) + " to " + std::to_string(largest) +
                             " on this machine, not " + std::to_string(size));
  }
  return *family;
}

}  // namespace

std::string describe_families() {
  constexpr size_t kNameWidth = 13;
  std::string text;
  for (const Family& family : kFamilies) {
    text.append(text.empty() ? "  " : "\n  ").append(family.name);
    text.append(kNameWidth - family.name.size(), ' ').append(family.description);
  }
  return text;
}

Graph generate(std::string_view family, uint32_t size, uint64_t seed) {
  Random random(seed);
  Edges edges = find_family(family, size).make(size, random);
  std::sort(edges.pairs.begin(), edges.pairs.end());
  edges.pairs.erase(std::unique(edges.pairs.begin(), edges.pairs.end()), edges.pairs.end());

  Graph graph;
  graph.rows = graph.columns = edges.vertices;
  graph.undirected = true;
  graph.sources.reserve(edges.pairs.size());
  graph.targets.reserve(edges.pairs.size());
  for (const auto& [smaller, larger] : edges.pairs) graph.add_edge(larger, smaller);
  return graph;
}

}  // namespace demo
