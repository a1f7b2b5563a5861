// Each part of the file is a batch: it is built as a matrix, and added to one that keeps tiles
// alone. An edge list is read twice, since its vertices are numbered in the order of all its ids.
#include "tool/tiled_input.hpp"

#include <algorithm>
#include <filesystem>

#include "graphs/part_reader.hpp"
#include "tool/progress.hpp"
#include "tool/wording.hpp"

namespace demo {
namespace {

constexpr uint64_t kPartBytes = 4 << 20;

// The parts of a file, in order.
class Parts {
 public:
  Parts(const InputOptions& options, Needs needs)
      : reader_(options.path, with_weights(options.read, needs.weights)),
        count_(reader_.file_size() / kPartBytes + 1) {}

  uint64_t count() const { return count_; }

  // They are read from the first on. Only the last has the notes on the whole file.
  Graph read(uint64_t part) {
    if (part == 0) above_ = {};
    above_ += reader_.read(part, count_, above_);
    // Until its end, the file may have as many rows as any header promises.
    return reader_.finish(part + 1 == count_ ? above_ : Tally{.rows = UINT64_MAX});
  }

 private:
  static ReadOptions with_weights(ReadOptions options, bool weights) {
    options.weights = weights;
    return options;
  }

  PartReader reader_;
  uint64_t count_;
  Tally above_;
};

// The ids of an edge list, ascending. A Matrix Market file has none.
std::vector<uint64_t> read_ids(Parts& parts) {
  Progress progress("finding the vertices");
  std::vector<uint64_t> ids;
  size_t distinct = 0;  // at the front, and sorted
  for (uint64_t at = 0; at < parts.count(); ++at) {
    const Graph part = parts.read(at);
    if (part.format == "mtx") break;
    ids.insert(ids.end(), part.ids.begin(), part.ids.end());
    progress.set_share(static_cast<double>(at + 1) / parts.count());
    // Merging only once the list has doubled keeps many parts from costing their square.
    if (ids.size() < 2 * distinct && at + 1 < parts.count()) continue;
    std::sort(ids.begin() + distinct, ids.end());
    std::inplace_merge(ids.begin(), ids.begin() + distinct, ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    distinct = ids.size();
  }
  ids.shrink_to_fit();
  return ids;
}

// Gives the vertices of an edge list's part their numbers in the whole graph.
void renumber_within(const std::vector<uint64_t>& ids, Graph& part) {
  for (uint64_t& id : part.ids) id = std::ranges::lower_bound(ids, id) - ids.begin();
  for (uint64_t& end : part.sources) end = part.ids[end];
  for (uint64_t& end : part.targets) end = part.ids[end];
  part.rows = part.columns = ids.size();
}

}  // namespace

bool should_read_into_tiles(const InputOptions& options, Needs needs) {
  // Read whole, an edge is listed, sorted and mirrored, and before that its text is held.
  constexpr uint64_t kBytesAnEdge = 48;
  constexpr uint64_t kShortestLine = 4;  // "1 2" and its end
  const uint64_t most_edges = options.read.memory / kBytesAnEdge;
  std::error_code unreadable;
  const uint64_t size = std::filesystem::file_size(options.path, unreadable);
  if (unreadable || size / kShortestLine <= most_edges) return false;
  const bool is_refused_whole = size > text_limit(options.read);
  try {
    Parts parts(options, needs);
    const Graph sample = parts.read(0);
    return is_refused_whole ||
           (sample.weights.empty() && sample.sources.size() * parts.count() > most_edges);
  } catch (const ReadError& error) {
    if (!is_refused_whole) return false;
    throw ReadError(std::string(error.what()) + " (the file is too large to be read whole)");
  }
}

TiledGraph read_into_tiles(const InputOptions& options, Needs needs) {
  Parts parts(options, needs);
  std::vector<uint64_t> ids = read_ids(parts);
  Progress progress("reading into tiles");
  TiledGraph loaded;
  uint64_t edges = 0;
  for (uint64_t at = 0; at < parts.count(); ++at) {
    Graph& part = loaded.graph = parts.read(at);
    if (!part.weights.empty()) {
      throw std::runtime_error(options.path + ": tiles alone hold no weights; pass --unweighted");
    }
    if (!ids.empty()) renumber_within(ids, part);
    apply_direction(options, part);
    if (at == 0) {
      require_vertices(part, options.path);
      loaded.A = new_matrix(GrB_BOOL, part.rows, part.columns);
      const GrB_Info info = GrB_Matrix_set_INT32(loaded.A, 1, BitGB_TILES_ONLY);
      if (info == GrB_INVALID_VALUE)
        throw std::runtime_error(options.path + ": tiles need fewer than 2^31 vertices");
      check(info);
    }
    count_edges_out(part, loaded.edges_out);
    edges += part.sources.size();
    check(GrB_Matrix_eWiseAdd_BinaryOp(
        loaded.A, nullptr, nullptr, GrB_LOR, loaded.A,
        pattern_matrix(part.rows, part.columns, part.sources, part.targets), nullptr));
    progress.set_share(static_cast<double>(at + 1) / parts.count());
  }
  loaded.graph.ids = std::move(ids);
  loaded.graph.sources.clear();
  loaded.graph.targets.clear();
  adapt_matrix(loaded.A, loaded.graph, edges, needs);
  return loaded;
}

}  // namespace demo
