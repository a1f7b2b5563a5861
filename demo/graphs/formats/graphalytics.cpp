// The graphs of LDBC Graphalytics, which are up to three files side by side:
//   NAME.v            a vertex's id on each line, and perhaps its properties
//   NAME.e            FROM TO, and perhaps the edge's properties
//   NAME.properties   lines of KEY = VALUE: whether it is directed, and which property is the
//   weight
// Either of the first two stands for the graph.
#include <algorithm>
#include <utility>

#include "graphs/formats/formats.hpp"
#include "graphs/packing/members.hpp"
#include "graphs/tables/edge_table.hpp"

namespace demo {
namespace {

struct Sibling {
  std::string name, text;
};

bool has_ending(const Source& source, std::string_view ending) {
  return unpacked_name(source.lines.name()).ends_with(ending);
}

// The file with another ending, either compressed like this one or not at all.
std::optional<Sibling> open_sibling(const Source& source, const std::string& ending) {
  const std::string& own = source.lines.name();
  const std::string_view unpacked = unpacked_name(own);
  const std::string plain = std::string(unpacked.substr(0, unpacked.rfind('.'))) + ending;
  for (const std::string& name : {plain + own.substr(unpacked.size()), plain}) {
    if (std::optional<std::string> text = source.open(name)) return Sibling{name, std::move(*text)};
  }
  return std::nullopt;
}

// The value of the key that ends so, such as "graph.NAME.directed".
std::string_view property(Lines lines, std::string_view key_ending) {
  while (lines.next_data()) {
    const size_t equals = lines.line().find('=');
    if (equals != std::string_view::npos &&
        trim(lines.line().substr(0, equals)).ends_with(key_ending)) {
      return trim(lines.line().substr(equals + 1));
    }
  }
  return {};
}

void apply_properties(const Source& source, Layout& layout) {
  const bool may_choose_weight = source.options.columns.empty();
  if (may_choose_weight && layout.width > 2) layout.weight = 2;
  const std::optional<Sibling> file = open_sibling(source, ".properties");
  if (!file) {
    layout.notes.emplace_back(
        "no .properties file gives the direction; if the graph has none, pass --undirected");
    return;
  }
  const Lines lines(file->text, file->name, source.options.on_progress);
  layout.undirected = lower_case(property(lines, ".directed")) == "false";
  Fields names;
  split(property(lines, ".edge-properties.names"), ',', names);
  const auto weight = std::ranges::find(names, property(lines, ".sssp.weight-property"));
  if (may_choose_weight && weight != names.end()) layout.weight = 2 + (weight - names.begin());
}

// Returns their number.
uint64_t add_listed_vertices(EdgeTable& table, Lines& position, Lines vertices, char separator) {
  const Lines edges = std::exchange(position, vertices);  // so that a fault names the right file
  uint64_t count = 0;
  for (Fields fields; position.next_data(); ++count) {
    split(position.line(), separator, fields);
    table.add_vertex(fields.empty() ? "" : fields[0]);
  }
  position = edges;
  return count;
}

}  // namespace

bool is_graphalytics(Source source) { return has_ending(source, ".e") || has_ending(source, ".v"); }

Graph parse_graphalytics(Source source) {
  const ReadOptions& options = source.options;
  const bool is_vertex_file = has_ending(source, ".v");
  const std::optional<Sibling> other = open_sibling(source, is_vertex_file ? ".e" : ".v");
  if (!other) {
    Graph graph = parse_edge_list(source);
    if (!is_vertex_file) {
      graph.notes.emplace_back("no .v file is beside it, so every vertex has an edge");
    }
    return graph;
  }
  Lines edges = source.lines, vertices(other->text, other->name, options.on_progress);
  if (is_vertex_file) std::swap(edges, vertices);

  Layout layout = find_untitled_layout(edges, options);
  apply_properties(source, layout);
  EdgeTable table(edges, layout, options);
  const uint64_t listed = add_listed_vertices(table, edges, vertices, layout.separator);
  Graph graph = table.read_all();
  if (graph.rows > listed) {
    vertices.fail_file("it lists " + std::to_string(listed) + " vertices, but with the edges' " +
                       "ends there are " + std::to_string(graph.rows) +
                       "; --format edges reads the edges alone");
  }
  return graph;
}

}  // namespace demo
