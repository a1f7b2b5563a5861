// The formats of the DIMACS challenges: .gr for shortest paths, .col and .clq for colouring and
// cliques, and those for flows. A line's first letter says what it is: "c" a comment,
// "p PROBLEM VERTICES EDGES" the header, "a FROM TO WEIGHT" an arc, "e END END" an undirected edge,
// and "n", "v", "d" or "x" something about a vertex or the geometry. The .gr of the PACE challenges
// has the same header, and undirected edges with no letter.
#include "graphs/formats/declared.hpp"
#include "graphs/numbers.hpp"

namespace demo {
namespace {

// Moves past the comments, whose text may hold anything, and splits the line.
bool next_dimacs_line(Lines& lines, Fields& fields) {
  while (lines.next_data()) {
    const std::string_view line = trim(lines.line());
    if (line.starts_with('c') || line.starts_with('C')) continue;
    split(line, kBlanks, fields);  // which stops at a stray quote, and so leaves too few fields
    return true;
  }
  return false;
}

bool find_problem_line(Lines& lines, Fields& fields) {
  return next_dimacs_line(lines, fields) && fields.size() >= 4 && lower_case(fields[0]) == "p" &&
         !parse_real(fields[1]) && parse_whole(fields[2]) && parse_whole(fields[3]);
}

class DimacsParser {
 public:
  explicit DimacsParser(const Source& source) : source_(source) {}

  Graph parse() {
    if (!find_problem_line(lines_, fields_)) {
      lines_.fail("expected a header, such as 'p edge 7 11', but found " +
                  quote(trim(lines_.line())));
    }
    graph_.rows = graph_.columns = declared_vertices(source_, fields_[2]);
    const uint64_t declared = declared_size(source_, fields_[3]);
    // The arcs of a minimum-cost flow have two capacities before their cost.
    if (lower_case(fields_[1]) == "min") weight_field_ = 4;

    while (next_dimacs_line(lines_, fields_)) read_line();
    check_count(declared);
    set_directions(graph_, is_undirected_);
    return std::move(graph_);
  }

 private:
  void read_line() {
    const std::string letter = fields_.empty() ? "" : lower_case(fields_[0]);
    if (letter == "n" || letter == "v" || letter == "d" || letter == "x") return;
    const size_t first = letter == "a" || letter == "e" ? 1 : 0;
    if (fields_.size() < first + 2 || (first == 0 && !parse_whole(letter))) {
      lines_.fail("expected an edge, such as 'e 1 2' or 'a 1 2 5', but found " +
                  quote(trim(lines_.line())));
    }
    const uint64_t from = numbered_vertex(source_, fields_[first], graph_.rows);
    graph_.add_edge(from, numbered_vertex(source_, fields_[first + 1], graph_.rows));
    is_undirected_.push_back(letter != "a");
    if (source_.options.weights) read_weight(first + weight_field_);
  }

  void read_weight(size_t at) {
    const bool has_weight = at < fields_.size();
    if (graph_.sources.size() == 1) has_weights_ = has_weight;
    if (has_weight != has_weights_) lines_.fail("some edges have a weight, and some have none");
    if (has_weight) {
      graph_.weights.push_back(lines_.weight(fields_[at], source_.options.decimal_comma));
    }
  }

  // Some well-known colouring instances count each undirected edge twice, and some list it twice.
  void check_count(uint64_t declared) const {
    const uint64_t found = graph_.sources.size();
    const bool may_be_doubled = found > 0 && is_undirected_[0];
    if (found == declared || (may_be_doubled && (2 * found == declared || found == 2 * declared))) {
      return;
    }
    if (found < declared) fail_as_cut_off(lines_, found, declared, "edges");
    lines_.fail_file("it has " + std::to_string(found) + " edges, but its header gives " +
                     std::to_string(declared));
  }

  Source source_;
  Lines& lines_ = source_.lines;
  Graph graph_;
  Fields fields_;
  std::vector<bool> is_undirected_;
  size_t weight_field_ = 2;  // counted from the edge's first end
  bool has_weights_ = false;
};

}  // namespace

bool is_dimacs(Source source) {
  Fields fields;
  return source.options.columns.empty() && find_problem_line(source.lines, fields);
}

Graph parse_dimacs(Source source) {
  refuse_table_options(source, "DIMACS");
  return DimacsParser(source).parse();
}

}  // namespace demo
