// The CSV of LDBC's Social Network Benchmark. Bars separate its fields, and the titles of the two
// ends name their kinds of entity: "Person.id|Post.id|creationDate", or in later versions
// "creationDate|Person1Id|Person2Id". Each kind has ids of its own.
#include <algorithm>

#include "graphs/formats/formats.hpp"
#include "graphs/tables/edge_table.hpp"
#include "graphs/tables/vertex_sets.hpp"

namespace demo {
namespace {

constexpr std::string_view kEntities[] = {"Person",       "Forum",      "Post",     "Comment",
                                          "Message",      "Tag",        "TagClass", "Place",
                                          "Organisation", "University", "Company"};

// "Person.id", "Person1Id" and "ParentPersonId" all give "Person".
std::optional<std::string_view> entity_of(std::string_view title) {
  std::string word = lower_case(title);
  if (!word.ends_with("id")) return std::nullopt;
  word.resize(word.size() - 2);
  word.erase(word.find_last_not_of("._12") + 1);
  if (word.starts_with("parent")) word.erase(0, std::string_view("parent").size());
  const auto* found = std::ranges::find(kEntities, word, lower_case);
  return found == std::end(kEntities) ? std::nullopt : std::optional(*found);
}

struct SnbHeader {
  Layout layout;
  std::vector<std::string> entities;
};

std::optional<SnbHeader> as_snb_header(std::string_view line) {
  SnbHeader header;
  Layout& layout = header.layout;
  layout.separator = '|';
  if (!split(line, '|', layout.header)) return std::nullopt;
  for (size_t column = 0; column < layout.header.size(); ++column) {
    const std::optional<std::string_view> entity = entity_of(layout.header[column]);
    if (!entity) continue;
    (header.entities.empty() ? layout.source : layout.target) = column;
    header.entities.emplace_back(*entity);
  }
  return header.entities.size() == 2 ? std::optional(header) : std::nullopt;
}

std::optional<SnbHeader> read_snb_header(Lines& lines) {
  std::optional<SnbHeader> header;
  find_header(lines,
              [&](std::string_view line) { return (header = as_snb_header(line)).has_value(); });
  return header;
}

}  // namespace

bool is_snb(Source source) {
  return source.options.columns.empty() && read_snb_header(source.lines);
}

Graph parse_snb(Source source) {
  std::optional<SnbHeader> header = read_snb_header(source.lines);
  if (!header) source.lines.fail("expected a header such as 'Person.id|Post.id'");
  finish_titled_layout(header->layout, source.lines, source.options);
  Graph graph = EdgeTable(source.lines, header->layout, source.options).read_all();
  const std::vector<std::string>& sets = header->entities;
  if (sets[0] != sets[1]) separate_sets(graph, sets[0], sets[1]);
  return graph;
}

}  // namespace demo
