// Edge lists, as from SNAP or a spreadsheet: a source, a target and perhaps a weight on each line.
// Nothing in such a file says what it is, so this also looks for signs of another reading.
#include <algorithm>

#include "graphs/formats/formats.hpp"
#include "graphs/numbers.hpp"
#include "graphs/tables/edge_table.hpp"

namespace demo {
namespace {

class SecondReadings {
 public:
  SecondReadings(const Lines& first, const Layout& layout, Graph& graph)
      : first_(first), layout_(layout), graph_(graph) {
    split(first.line(), layout.separator, fields_);
  }

  // "ROWS COLUMNS ENTRIES", from Matrix Market. Its other lines may be a field shorter.
  void refuse_sizes(uint64_t short_rows) const {
    const bool has_shape = number(0) == number(1) || short_rows == other_rows();
    if (fields_.size() != 3 || other_rows() == 0 || number(2) != other_rows() || !has_shape) return;
    if (largest_other(graph_.sources) > number(0) || largest_other(graph_.targets) > number(1)) {
      return;
    }
    first_.fail("this looks like the sizes of a Matrix Market file that has lost its banner; " +
                ("restore that, pass " + skip_flag(first_)) +
                ", or pass --columns 1,2,3 if the line is an edge");
  }

  void refuse_adjacency_matrix() const {
    if (fields_.size() <= 3 || fields_.size() != graph_.sources.size()) return;
    Lines row = first_;
    Fields cells;
    bool has_only_bits = true, has_empty_diagonal = true;
    for (size_t at = 0; at < fields_.size(); ++at, row.next_data()) {
      if (!split(row.line(), layout_.separator, cells) || cells.size() != fields_.size()) return;
      has_empty_diagonal &= parse_real(cells[at]) == 0.0;
      has_only_bits &= std::ranges::all_of(
          cells, [](std::string_view cell) { return parse_whole(cell).value_or(2) < 2; });
    }
    if (!has_only_bits && !has_empty_diagonal) return;
    first_.fail(
        "this looks like an adjacency matrix; save it as Matrix Market, or pass --columns 1,2 if "
        "the lines are edges");
  }

  // "VERTICES EDGES" or "EDGES VERTICES".
  void note_counts() {
    const auto are_counts = [&](std::optional<uint64_t> vertices, std::optional<uint64_t> edges) {
      return edges == other_rows() && other_rows() > 1 &&
             std::max(largest_other(graph_.sources), largest_other(graph_.targets)) <= vertices;
    };
    if (!are_counts(number(0), number(1)) && !are_counts(number(1), number(0))) return;
    note_first_line("the numbers of vertices and edges");
    if (number(0) == number(1)) graph_.notes.back() += ", and --format metis reads METIS";
  }

  // pandas gives unnamed columns the titles 0, 1 and so on. That is also the likeliest first edge,
  // so away from pandas's commas it is doubted only if no other edge has those vertices.
  void note_numbered_titles() {
    if (fields_.size() < 2) return;
    const size_t start = fields_[0].empty() ? 1 : 0;
    for (size_t at = start; at < fields_.size(); ++at) {
      if (fields_[at] != std::to_string(at - start)) return;
    }
    const auto has_others = [&](const std::vector<uint64_t>& ends) {
      return std::any_of(ends.begin() + 1, ends.end(), [](uint64_t end) { return end < 2; });
    };
    if (layout_.separator == ',' || !(has_others(graph_.sources) || has_others(graph_.targets))) {
      note_first_line("the titles of unnamed columns");
    }
  }

  // With --names too, the first column is whole numbers that count up from 0 or 1.
  void note_index_column() {
    constexpr uint64_t kLeastRows = 3, kRowsSampled = 1000;
    const uint64_t start = number(0).value_or(UINT64_MAX);
    if (fields_.size() < 3 || graph_.sources.size() < kLeastRows || start > 1) return;
    Lines row = first_;
    Fields cells;
    for (uint64_t at = 0; at < std::min(graph_.sources.size(), kRowsSampled); ++at) {
      split(row.line(), layout_.separator, cells);
      if (cells.size() < 3 || parse_whole(cells[0]) != start + at) return;
      if (!layout_.names && !parse_whole(cells[2])) return;
      row.next_data();
    }
    graph_.notes.emplace_back(
        "the first column was read as the source, but it counts the rows; if it is an index, pass "
        "--columns 2,3");
  }

 private:
  std::optional<uint64_t> number(size_t field) const {
    return field < fields_.size() ? parse_whole(fields_[field]) : std::nullopt;
  }

  uint64_t other_rows() const { return graph_.sources.size() - 1; }

  uint64_t largest_other(const std::vector<uint64_t>& ends) const {
    return graph_.id(*std::max_element(ends.begin() + 1, ends.end()));
  }

  void note_first_line(const std::string& what) {
    graph_.notes.push_back("read as an edge, but it may be " + what + ": " +
                           quote(trim(first_.line())) + "; " + skip_flag(first_) +
                           " leaves it out");
  }

  const Lines& first_;
  const Layout& layout_;
  Graph& graph_;
  Fields fields_;  // of the first edge
};

}  // namespace

Graph parse_edge_list(Source source) {
  const ReadOptions& options = source.options;
  const Layout layout = find_layout(source.lines, options);
  const Lines first = source.lines;
  EdgeTable table(source.lines, layout, options);
  Graph graph = table.read_all();
  if (!layout.header.empty()) return graph;

  SecondReadings readings(first, layout, graph);
  const bool has_first_line_doubts = !options.skip && !layout.names;
  if (has_first_line_doubts) readings.note_numbered_titles();
  if (!options.columns.empty()) return graph;
  if (has_first_line_doubts) {
    readings.refuse_sizes(table.short_rows());
    readings.note_counts();
  }
  readings.refuse_adjacency_matrix();
  readings.note_index_column();
  if (table.short_rows() > 0) {
    graph.notes.push_back(
        "lines with fewer fields than the first: " + std::to_string(table.short_rows()) +
        "; each line was read as one edge, not as a list of neighbours");
  }
  return graph;
}

}  // namespace demo
