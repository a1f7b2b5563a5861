// Pajek's .net, and the first network of a .paj project. Sections start with a keyword:
//   *Vertices COUNT [FIRST_MODE]   then perhaps lines of: NUMBER "LABEL" ...
//   *Arcs, *Edges                  lines of: FROM TO [WEIGHT] ...; arcs are directed, edges are not
//   *Arcslist, *Edgeslist          lines of: FROM TO TO ...
//   *Matrix                        a weight for each pair, or 0; from the first mode to the second
// The edges of all relations make one graph. --names calls the vertices by their labels.
#include <algorithm>

#include "graphs/formats/declared.hpp"
#include "graphs/numbers.hpp"

namespace demo {
namespace {

// The keyword in lower case, with its star, or nothing if the line starts no section.
std::string pajek_keyword(const Lines& lines) {
  const std::string_view line = trim(lines.line());
  return line.starts_with('*') ? lower_case(line.substr(0, line.find_first_of(" \t:"))) : "";
}

class PajekParser {
 public:
  explicit PajekParser(const Source& source) : source_(source) {}

  Graph parse() {
    find_network();
    read_vertices();
    while (!at_end_ && read_section()) {
    }
    for (; !at_end_; at_end_ = !lines_.next_data()) {
      if (pajek_keyword(lines_) != "*network") continue;
      graph_.notes.emplace_back("only the project's first network was read");
      break;
    }
    if (!has_weights_) graph_.weights.clear();
    set_directions(graph_, is_undirected_);
    return std::move(graph_);
  }

 private:
  // A project's partitions and vectors have a *Vertices line too.
  void find_network() {
    for (std::string owner; lines_.next_data();) {
      const std::string keyword = pajek_keyword(lines_);
      if (keyword == "*vertices" && (owner.empty() || owner == "*network")) return;
      if (!keyword.empty()) owner = keyword;
    }
    lines_.fail_file("there is no network in it, which would start with *Vertices");
  }

  // Moves to the section's next line, and splits it up to any stray quote in its drawing options.
  bool next_in_section() {
    at_end_ = !lines_.next_data();
    if (at_end_ || !pajek_keyword(lines_).empty()) return false;
    split(lines_.line(), kBlanks, fields_);
    return true;
  }

  void read_vertices() {
    lines_.read_fields(kBlanks, fields_);
    if (fields_.size() < 2) lines_.fail("*Vertices needs their number");
    graph_.rows = graph_.columns = declared_vertices(source_, fields_[1]);
    if (fields_.size() > 2) first_mode_ = parse_whole(fields_[2]).value_or(0);
    if (first_mode_ > graph_.rows) lines_.fail("the first mode has more vertices than the network");

    const bool use_labels = source_.options.names;
    for (uint64_t at = 1; use_labels && at <= graph_.rows; ++at) {
      graph_.names.push_back(std::to_string(at));
    }
    while (next_in_section()) {
      if (!use_labels) continue;
      lines_.read_fields(kBlanks, fields_);
      if (fields_.size() > 1) graph_.names[vertex(fields_[0])] = lines_.vertex_name(fields_[1]);
    }
  }

  // False at a section that is no part of the network.
  bool read_section() {
    const std::string keyword = pajek_keyword(lines_);
    const bool undirected = keyword.starts_with("*edges");
    if (keyword == "*arcs" || keyword == "*edges") {
      while (next_in_section()) read_pair(undirected);
    } else if (keyword == "*arcslist" || keyword == "*edgeslist") {
      while (next_in_section()) read_list(undirected);
    } else if (keyword == "*matrix") {
      read_matrix();
    } else if (std::ranges::count(kOtherObjects, keyword) > 0) {
      return false;
    } else {
      lines_.fail("the section " + quote(keyword) + " has no place in a network");
    }
    return true;
  }

  void read_pair(bool undirected) {
    // A line may start with the number of its relation, as in "2: 1 3".
    const size_t first = !fields_.empty() && fields_[0].ends_with(':') ? 1 : 0;
    if (fields_.size() < first + 2) {
      lines_.fail("expected an edge, such as '1 2', but found " + quote(trim(lines_.line())));
    }
    const uint64_t from = vertex(fields_[first]), to = vertex(fields_[first + 1]);
    const bool has_weight = fields_.size() > first + 2 && !is_option(fields_[first + 2]);
    add(from, to, undirected, has_weight ? fields_[first + 2] : "");
  }

  // Such as the "c" of "c Blue", or the times "[1-5]".
  static bool is_option(std::string_view field) {
    const std::string word = lower_case(field);
    const bool is_word = word.find_first_of("abcdefghijklmnopqrstuvwxyz[") == 0;
    return is_word && !parse_weight(word) && word != "nan" && word != "na";
  }

  // A minus before a vertex only says how to draw the edge.
  void read_list(bool undirected) {
    lines_.read_fields(kBlanks, fields_);
    for (std::string_view& field : fields_) field.remove_prefix(field.starts_with('-') ? 1 : 0);
    for (size_t at = 1; at < fields_.size(); ++at) {
      const uint64_t from = vertex(fields_[0]);
      add(from, vertex(fields_[at]), undirected, "");
    }
  }

  // A row may run over several lines.
  void read_matrix() {
    const bool two_modes = first_mode_ > 0;
    const uint64_t rows = two_modes ? first_mode_ : graph_.rows;
    const uint64_t columns = graph_.rows - first_mode_;
    uint64_t row = 0, column = 0;
    while (next_in_section()) {
      if (row == rows || fields_.size() > columns - column) {
        lines_.fail("the matrix has more than " + std::to_string(rows) + " by " +
                    std::to_string(columns) + " cells");
      }
      for (const std::string_view cell : fields_) {
        if (parse_real(cell) != 0.0) add(row, first_mode_ + column, two_modes, cell);
        ++column;
      }
      if (column < columns) continue;
      ++row;
      column = 0;
    }
    if (row < rows && columns > 0) fail_as_cut_off(lines_, row, rows, "rows of the matrix");
  }

  uint64_t vertex(std::string_view field) const {
    return numbered_vertex(source_, field, graph_.rows);
  }

  void add(uint64_t from, uint64_t to, bool undirected, std::string_view weight) {
    graph_.add_edge(from, to);
    is_undirected_.push_back(undirected);
    if (!source_.options.weights) return;
    has_weights_ |= !weight.empty();
    graph_.weights.push_back(weight.empty() ? 1
                                            : lines_.weight(weight, source_.options.decimal_comma));
  }

  static constexpr std::string_view kOtherObjects[] = {"*network",     "*partition", "*vector",
                                                       "*permutation", "*cluster",   "*hierarchy"};

  Source source_;
  Lines& lines_ = source_.lines;
  Graph graph_;
  Fields fields_;
  std::vector<bool> is_undirected_;
  uint64_t first_mode_ = 0;
  bool has_weights_ = false, at_end_ = false;
};

}  // namespace

bool is_pajek(Source source) {
  constexpr int kLinesSampled = 10;
  for (int seen = 0; seen < kLinesSampled && source.lines.next_data(); ++seen) {
    if (pajek_keyword(source.lines) == "*vertices") return source.options.columns.empty();
  }
  return false;
}

Graph parse_pajek(Source source) {
  if (!source.options.columns.empty()) refuse_table_options(source, "Pajek");
  return PajekParser(source).parse();
}

}  // namespace demo
