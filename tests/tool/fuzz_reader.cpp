// A libFuzzer target: whatever the bytes, the reader gives a sound graph or a ReadError.
// It reads them with the default options, and with others that their hash chooses. The files in
// samples/ start it off in each format and each kind of packing.
#include <algorithm>
#include <cmath>

#include "graphs/encoding.hpp"
#include "graphs/reader.hpp"

namespace {

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void check_sound(const demo::Graph& graph) {
  const size_t edges = graph.sources.size();
  require(graph.targets.size() == edges, "an edge has one end");
  require(graph.weights.empty() || graph.weights.size() == edges, "an edge has no weight");
  require(!graph.undirected || graph.rows == graph.columns, "undirected but not square");
  require(graph.ids.empty() || graph.ids.size() == graph.rows, "a vertex has no id");
  require(graph.names.empty() || graph.names.size() == graph.rows, "a vertex has no name");
  require(std::ranges::is_sorted(graph.ids), "the ids are out of order");
  for (size_t edge = 0; edge < edges; ++edge) {
    require(graph.sources[edge] < graph.rows && graph.targets[edge] < graph.columns,
            "an edge leaves the graph");
  }
  for (const double weight : graph.weights)
    require(!std::isnan(weight), "a weight is not a number");
}

void try_reading(const std::string& bytes, const demo::ReadOptions& options) {
  try {
    const demo::Graph graph = demo::parse_graph(bytes, "fuzz", options);
    check_sound(graph);
    require(options.weights || graph.weights.empty(), "weights were read unasked");
  } catch (const demo::ReadError& error) {
    require(demo::printable(error.what()) == error.what(), "a message is not printable");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string bytes(data, data + size);
  demo::ReadOptions options;
  options.memory = 1 << 18;
  try_reading(bytes, options);

  const size_t choices = std::hash<std::string>()(bytes);
  const auto is_chosen = [&](int bit) { return (choices >> bit & 1) != 0; };
  const std::vector<std::string> formats = demo::format_names();
  options.weights = is_chosen(0);
  options.names = is_chosen(1) && is_chosen(2);
  options.decimal_comma = is_chosen(3) && is_chosen(4);
  if (is_chosen(5) && is_chosen(6)) options.columns = {3, 1, 2};
  if (is_chosen(7) && is_chosen(8)) options.skip = 1;
  if (is_chosen(9)) options.format = formats[(choices >> 10) % formats.size()];
  try_reading(bytes, options);
  return 0;
}
