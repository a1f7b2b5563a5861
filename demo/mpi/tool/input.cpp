// The steps of tool/adjacency.cpp and tool/run.cpp, with the counts added up over the ranks.
#include "mpi/tool/input.hpp"

#include "graphs/numbers.hpp"
#include "graphs/part_reader.hpp"
#include "mpi/tool/numbering.hpp"

namespace demo::mpi {
namespace {

// A fault is reported by the lowest rank that meets one, so it is the file's first. The ranks below
// that one have read all of their parts, and know how many lines lie above.
Graph read_part(Grid& grid, const std::string& path, const ReadOptions& options) {
  PartReader reader(path, options);
  const Integers sizes = grid.each(reader.file_size());
  if (reader.file_size() != sizes[0]) {
    throw ReadError(path + ": it has " + std::to_string(sizes[0]) + " bytes on rank 0, but " +
                    std::to_string(reader.file_size()) + " here");
  }

  Tally own;
  bool has_failed = false;
  try {
    own = reader.read(grid.rank(), grid.size());
  } catch (const ReadError&) {
    has_failed = true;
  }
  Tally above, whole;
  const std::vector<Tally> tallies = grid.each(own);
  for (int rank = 0; rank < grid.size(); ++rank) {
    if (rank == grid.rank()) above = whole;
    whole += tallies[rank];
  }
  if (grid.max(has_failed ? 1 : 0) > 0 || reader.doubts(whole)) {
    above.has_decimal_comma = whole.has_decimal_comma;
    whole = grid.sum(reader.read(grid.rank(), grid.size(), above));
  }
  return reader.finish(whole);
}

std::optional<uint64_t> find_vertex(Grid& grid, const Labels& labels, std::string_view label) {
  const std::optional<uint64_t> id = parse_whole(label);
  if (!id) return std::nullopt;
  uint64_t number = *id <= labels.partition.vertices() ? *id : 0;  // from 1, or 0 for none
  if (!labels.are_numbered) {
    const auto found = std::ranges::lower_bound(labels.ids, *id);
    const uint64_t index = found - labels.ids.begin();
    const bool is_here = found != labels.ids.end() && *found == *id;
    number = grid.max(is_here ? labels.partition.vertex({labels.rank, index}) + 1 : 0);
  }
  return number > 0 ? std::optional(number - 1) : std::nullopt;
}

uint64_t vertex_with_most_edges(Grid& grid, const Partition& partition, const Graph& graph) {
  const uint64_t size = partition.size(grid.rank());
  const Vector piece = new_vector(GrB_UINT64, size);
  check(GrB_Vector_assign_UINT64(piece, nullptr, nullptr, 0, GrB_ALL, size, nullptr));
  count_into(grid, partition, piece, graph.sources);
  if (graph.undirected) count_into(grid, partition, piece, graph.targets);

  const Integers edges = values_of(piece);
  const uint64_t most = grid.max(edges.empty() ? 0 : std::ranges::max(edges));
  const uint64_t index = std::ranges::find(edges, most) - edges.begin();
  return ~grid.max(index < size ? ~partition.vertex({grid.rank(), index}) : 0);  // the least
}

}  // namespace

Input read_parts(Grid& grid, const InputOptions& options, bool weights) {
  ReadOptions read = options.read;
  read.weights = weights;
  Graph graph = read_part(grid, options.path, read);
  graph.undirected |= options.undirected;
  const WeightSummary summary = grid.sum(WeightSummary(graph));
  Labels labels = graph.format == "mtx"
                      ? Labels{balanced_partition(grid, graph.rows, graph.sources, graph.targets),
                               grid.rank(), true}
                      : number_vertices(grid, graph);
  require_vertices(graph, options.path);
  return {std::move(graph), std::move(labels), summary};
}

std::string label_of(Grid& grid, const Labels& labels, uint64_t vertex) {
  const Partition::Place place = labels.partition.place(vertex);
  return std::to_string(grid.max(place.rank == labels.rank ? labels.id(place.index) : 0));
}

uint64_t choose_source(Grid& grid, const Input& input, const RunOptions& options) {
  const Labels& labels = input.labels;
  if (options.source.empty()) return vertex_with_most_edges(grid, labels.partition, input.graph);
  if (const std::optional<uint64_t> vertex = find_vertex(grid, labels, options.source))
    return *vertex;
  const std::string first = label_of(grid, labels, 0);
  refuse_source(options, first, label_of(grid, labels, input.graph.rows - 1));
}

DistributedMatrix adjacency_matrix(Grid& grid, Input& input, Needs needs,
                                   GrB_Orientation orientation) {
  Graph& graph = input.graph;
  const bool weighted = grid.max(graph.weights.size()) > 0;
  DistributedMatrix A(grid, weighted ? GrB_FP64 : GrB_BOOL, input.labels.partition, orientation);
  EntryCounts counts{.edges = grid.sum<uint64_t>(graph.sources.size())};
  {
    const Integers sources = std::move(graph.sources), targets = std::move(graph.targets);
    const std::vector<double> weights = std::move(graph.weights);
    GrB_BinaryOp dup = weighted ? GrB_MIN_FP64 : GrB_LOR;
    A.insert(sources, targets, weights, dup);
    counts.distinct = A.entries();
    if (graph.undirected || needs.undirected) A.insert(targets, sources, weights, dup);
  }
  counts.mirrored = A.entries();
  if (needs.undirected) A = A.without_diagonal();
  counts.kept = A.entries();
  note_changes(graph, counts, weighted);
  return A;
}

}  // namespace demo::mpi
