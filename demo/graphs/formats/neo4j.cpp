// Neo4j's two forms of CSV. A file of relationships for neo4j-admin has titles of the form
// NAME:TYPE, of which ":START_ID(SPACE)" and ":END_ID(SPACE)" are the ends; each space has ids of
// its own. An export by APOC has a row for each node, with its "_id", and then one for each
// relationship, with its "_start" and "_end".
#include <algorithm>

#include "graphs/encoding.hpp"
#include "graphs/formats/formats.hpp"
#include "graphs/tables/edge_table.hpp"
#include "graphs/tables/titles.hpp"
#include "graphs/tables/vertex_sets.hpp"

namespace demo {
namespace {

struct Neo4jHeader {
  Layout layout;
  std::optional<size_t> node_id;  // in an export
  std::string source_space, target_space;
};

std::optional<size_t> find_typed_title(const Fields& header, std::string_view type) {
  const auto found = std::ranges::find_if(header, [&](std::string_view title) {
    return lower_case(title).find(type) != std::string::npos;
  });
  return found == header.end() ? std::nullopt : std::optional<size_t>(found - header.begin());
}

std::string id_space(std::string_view title) {
  const size_t open = title.find('('), close = title.find(')');
  const bool has_space = open < close && close != std::string_view::npos;
  return has_space ? printable(title.substr(open + 1, close - open - 1)) : "global";
}

std::optional<Neo4jHeader> as_neo4j_header(const Fields& titles, char separator) {
  Neo4jHeader header;
  std::optional<size_t> source = find_typed_title(titles, ":start_id");
  std::optional<size_t> target = find_typed_title(titles, ":end_id");
  if (!source || !target) {
    header.node_id = find_title(titles, "_id");
    source = find_title(titles, "_start");
    target = find_title(titles, "_end");
    if (!header.node_id || !find_title(titles, "_labels")) return std::nullopt;
  }
  if (!source || !target || source == target) return std::nullopt;

  header.source_space = id_space(titles[*source]);
  header.target_space = id_space(titles[*target]);
  header.layout.separator = separator;
  header.layout.source = *source;
  header.layout.target = *target;
  for (const std::string_view title : titles) {
    // A property goes by its name alone, unless Neo4j would not load it.
    const bool is_property = !title.starts_with(':') && !lower_case(title).ends_with(":ignore");
    header.layout.header.push_back(is_property ? title.substr(0, title.find(':')) : title);
  }
  return header;
}

std::optional<Neo4jHeader> read_neo4j_header(Lines& lines) {
  std::optional<Neo4jHeader> header;
  find_header(lines, [&](std::string_view line) {
    Fields titles;
    for (const char separator : {',', '\t', ';', '|'}) {
      if (!header && split(line, separator, titles)) header = as_neo4j_header(titles, separator);
    }
    return header.has_value();
  });
  return header;
}

Graph read_export(EdgeTable& table, size_t node_id) {
  do {
    const Fields& fields = table.split_row();
    if (node_id < fields.size() && !fields[node_id].empty()) {
      table.add_vertex(fields[node_id]);
    } else {
      table.add_edge();
    }
  } while (table.next_row());
  return table.finish();
}

}  // namespace

bool is_neo4j(Source source) { return read_neo4j_header(source.lines).has_value(); }

Graph parse_neo4j(Source source) {
  std::optional<Neo4jHeader> header = read_neo4j_header(source.lines);
  if (!header) source.lines.fail("expected a header with ':START_ID' and ':END_ID'");
  Layout& layout = header->layout;
  const EndColumns titled{layout.source, layout.target};
  finish_titled_layout(layout, source.lines, source.options);
  EdgeTable table(source.lines, layout, source.options);
  if (header->node_id) return read_export(table, *header->node_id);

  Graph graph = table.read_all();
  if (header->source_space != header->target_space &&
      titled == EndColumns{layout.source, layout.target}) {
    separate_sets(graph, header->source_space, header->target_space);
  }
  return graph;
}

}  // namespace demo
