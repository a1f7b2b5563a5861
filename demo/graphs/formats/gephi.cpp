// Gephi's table of edges: an edge list with a header, whose column "Type" says of each edge whether
// it is "Directed" or "Undirected". An edge with no type is directed.
#include "graphs/formats/formats.hpp"
#include "graphs/tables/edge_table.hpp"
#include "graphs/tables/titles.hpp"

namespace demo {
namespace {

std::string edge_type(const Fields& fields, size_t column) {
  return column < fields.size() ? lower_case(fields[column]) : "";
}

bool is_undirected_type(const std::string& type) {
  return type == "undirected" || type == "mutual";
}

}  // namespace

// Other tables have a column of that title too, with other words in it.
bool is_gephi(Source source) {
  const Layout layout = find_layout(source.lines, source.options);
  const std::optional<size_t> column = find_title(layout.header, "type");
  if (!column) return false;
  constexpr size_t kTypesSampled = 100;
  Fields fields;
  size_t seen = 0, known = 0;
  do {
    source.lines.split_record(layout.separator, fields);
    const std::string type = edge_type(fields, *column);
    if (type == "undirected") return true;
    seen += type.empty() ? 0 : 1;
    known += type == "directed" || type == "mutual" ? 1 : 0;
  } while (seen < kTypesSampled && source.lines.next_data());
  return seen > 0 && known == seen;
}

Graph parse_gephi(Source source) {
  const Layout layout = find_layout(source.lines, source.options);
  const size_t column = find_title(layout.header, "type").value_or(SIZE_MAX);
  EdgeTable table(source.lines, layout, source.options);
  std::vector<bool> is_undirected;
  do {
    const Fields& fields = table.split_row();
    const std::string type = edge_type(fields, column);
    if (!type.empty() && type != "directed" && !is_undirected_type(type)) {
      source.lines.fail("the type " + quote(fields[column]) +
                        " is neither Directed nor Undirected; --format edges ignores the column");
    }
    table.add_edge();
    is_undirected.push_back(is_undirected_type(type));
  } while (table.next_row());
  Graph graph = table.finish();
  set_directions(graph, is_undirected);
  return graph;
}

}  // namespace demo
