// METIS, also of Chaco and the 10th DIMACS challenge. A header "VERTICES EDGES [FLAGS [COUNT]]" is
// followed by a line for each vertex, which lists its neighbours and is blank if it has none. Each
// edge is listed from both ends. The three digits of FLAGS say whether a line starts with the
// vertex's size, whether COUNT weights of the vertex follow, and whether each neighbour has a
// weight.
#include <algorithm>
#include <array>

#include "graphs/formats/declared.hpp"
#include "graphs/numbers.hpp"
#include "graphs/packing/members.hpp"

namespace demo {
namespace {

bool is_metis_header(const Fields& fields) {
  const auto is_whole = [](std::string_view field) { return parse_whole(field).has_value(); };
  if (fields.size() < 2 || fields.size() > 4 || !std::ranges::all_of(fields, is_whole))
    return false;
  return fields.size() == 2 ||
         (fields[2].size() <= 3 && fields[2].find_first_not_of("01") == std::string_view::npos);
}

class MetisParser {
 public:
  explicit MetisParser(const Source& source) : source_(source) {}

  Graph parse() {
    read_header();
    for (uint64_t vertex = 0; vertex < graph_.rows; ++vertex) {
      if (next_vertex_line()) {
        read_neighbours(vertex);
      } else if (lines_.bytes_left() > 0) {
        return {};  // only the top of the file is at hand, and that is sound
      } else if (!has_all_edges() || leading_ > 0) {  // editors drop blank lines at the end
        fail_as_cut_off(lines_, vertex, graph_.rows, "vertices");
      } else {
        break;
      }
    }
    if (lines_.next_data()) {
      lines_.fail("more vertices than the " + std::to_string(graph_.rows) +
                  " that the header gives");
    }
    if (!has_all_edges()) {
      lines_.fail_file("the header gives " + std::to_string(edges_) + " edges, each to be listed " +
                       "from both ends, but there are " + std::to_string(listed_) + " neighbours");
    }
    if (unmatched_ != 0) lines_.fail_file("an edge is listed from only one of its ends");
    graph_.undirected = true;
    return std::move(graph_);
  }

 private:
  void read_header() {
    if (!lines_.next_data()) lines_.fail_file("there is no header in it");
    lines_.read_fields(kBlanks, fields_);
    if (!is_metis_header(fields_)) {
      lines_.fail("expected a header, such as '7 11 001', but found " + quote(trim(lines_.line())));
    }
    graph_.rows = graph_.columns = declared_vertices(source_, fields_[0]);
    edges_ = declared_size(source_, fields_[1]);
    const uint64_t flags = fields_.size() > 2 ? declared_size(source_, fields_[2]) : 0;
    const uint64_t count = fields_.size() > 3 ? declared_size(source_, fields_[3]) : 1;
    leading_ = flags / 100 + flags / 10 % 10 * std::clamp<uint64_t>(count, 1, UINT32_MAX);
    stride_ = 1 + flags % 10;
  }

  bool next_vertex_line() {
    while (lines_.next_line()) {
      if (!lines_.is_comment()) return true;
    }
    return false;
  }

  void read_neighbours(uint64_t vertex) {
    lines_.read_fields(kBlanks, fields_);
    if (fields_.size() < leading_ || (fields_.size() - leading_) % stride_ != 0) {
      lines_.fail("a weight that the header calls for is missing in " + quote(trim(lines_.line())));
    }
    for (size_t at = leading_; at < fields_.size(); at += stride_) {
      const uint64_t neighbour = numbered_vertex(source_, fields_[at], graph_.rows);
      ++listed_;
      loops_ += neighbour == vertex ? 1 : 0;
      unmatched_ += fingerprint(vertex, neighbour) - fingerprint(neighbour, vertex);
      if (neighbour < vertex) continue;
      graph_.add_edge(vertex, neighbour);
      if (stride_ == 2 && source_.options.weights) {
        graph_.weights.push_back(lines_.weight(fields_[at + 1], source_.options.decimal_comma));
      }
    }
  }

  // METIS has no loops. Programs that write them list each once or twice.
  bool has_all_edges() const { return listed_ == 2 * edges_ || listed_ + loops_ == 2 * edges_; }

  static uint64_t fingerprint(uint64_t from, uint64_t to) {
    const std::array ends{from, to};
    return std::hash<std::string_view>()({reinterpret_cast<const char*>(&ends), sizeof ends});
  }

  Source source_;
  Lines& lines_ = source_.lines;
  Graph graph_;
  Fields fields_;
  uint64_t edges_ = 0;               // by the header
  size_t leading_ = 0, stride_ = 1;  // the fields before the first neighbour, and of each
  uint64_t listed_ = 0, loops_ = 0;
  uint64_t unmatched_ = 0;  // the fingerprints of an edge's two listings cancel
};

bool parses_as_metis(const Source& source) {
  try {
    MetisParser(source).parse();
    return true;
  } catch (const ReadError&) {
    return false;
  }
}

}  // namespace

// METIS has no mark of its own. Lines of several lengths show that a text is no edge list, and then
// either its name or a faultless reading settles it. Lines of one length need both.
bool is_metis(Source source) {
  constexpr size_t kLinesSampled = 1000;
  if (source.options.names || !source.options.columns.empty()) return false;
  Lines lines = source.lines;
  Fields header, fields;
  if (!lines.next_data() || !split(lines.line(), kBlanks, header) || !is_metis_header(header)) {
    return false;
  }
  bool is_ragged = false;
  for (size_t seen = 0; seen < kLinesSampled && !is_ragged && lines.next_data(); ++seen) {
    is_ragged = split(lines.line(), kBlanks, fields) && fields.size() != header.size();
  }
  const std::string_view name = unpacked_name(lines.name());
  const bool is_named = name.ends_with("graph") || name.ends_with(".metis");
  return (is_ragged && is_named) || ((is_ragged || is_named) && parses_as_metis(source));
}

Graph parse_metis(Source source) {
  refuse_table_options(source, "METIS");
  return MetisParser(source).parse();
}

}  // namespace demo
