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
  SecondReadings(const Lines& first, const Layout& layout, const Tally& tally,
                 std::vector<std::string>& notes)
      : first_(first), layout_(layout), tally_(tally), notes_(notes) {
    split(first.line(), layout.separator, fields_);
  }

  // "ROWS COLUMNS ENTRIES", from Matrix Market. Its other lines may be a field shorter.
  void refuse_sizes() const {
    const bool has_shape = number(0) == number(1) || tally_.short_rows == other_rows();
    if (fields_.size() != 3 || other_rows() == 0 || number(2) != other_rows() || !has_shape) return;
    if (tally_.largest_source > number(0) || tally_.largest_target > number(1)) {
      return;
    }
    first_.fail("this looks like the sizes of a Matrix Market file that has lost its banner; " +
                ("restore that, pass " + skip_flag(first_)) +
                ", or pass --columns 1,2,3 if the line is an edge");
  }

  void refuse_adjacency_matrix() const {
    if (fields_.size() <= 3 || fields_.size() != tally_.rows) return;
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
             std::max(tally_.largest_source, tally_.largest_target) <= vertices;
    };
    if (!are_counts(number(0), number(1)) && !are_counts(number(1), number(0))) return;
    note_first_line("the numbers of vertices and edges");
    if (number(0) == number(1)) notes_.back() += ", and --format metis reads METIS";
  }

  // pandas gives unnamed columns the titles 0, 1 and so on. That is also the likeliest first edge,
  // so away from pandas's commas it is doubted only if no other edge has those vertices.
  void note_numbered_titles() {
    if (fields_.size() < 2) return;
    const size_t start = fields_[0].empty() ? 1 : 0;
    for (size_t at = start; at < fields_.size(); ++at) {
      if (fields_[at] != std::to_string(at - start)) return;
    }
    if (layout_.separator == ',' ||
        tally_.least_id > std::max(number(layout_.source), number(layout_.target))) {
      note_first_line("the titles of unnamed columns");
    }
  }

  // With --names too, the first column is whole numbers that count up from 0 or 1.
  void note_index_column() {
    constexpr uint64_t kLeastRows = 3, kRowsSampled = 1000;
    const uint64_t start = number(0).value_or(UINT64_MAX);
    if (fields_.size() < 3 || tally_.rows < kLeastRows || start > 1) return;
    Lines row = first_;
    Fields cells;
    for (uint64_t at = 0; at < std::min(tally_.rows, kRowsSampled); ++at) {
      split(row.line(), layout_.separator, cells);
      if (cells.size() < 3 || parse_whole(cells[0]) != start + at) return;
      if (!layout_.names && !parse_whole(cells[2])) return;
      row.next_data();
    }
    notes_.emplace_back(
        "the first column was read as the source, but it counts the rows; if it is an index, pass "
        "--columns 2,3");
  }

 private:
  std::optional<uint64_t> number(size_t field) const {
    return field < fields_.size() ? parse_whole(fields_[field]) : std::nullopt;
  }

  uint64_t other_rows() const { return tally_.rows - 1; }

  void note_first_line(const std::string& what) {
    notes_.push_back("read as an edge, but it may be " + what + ": " + quote(trim(first_.line())) +
                     "; " + skip_flag(first_) + " leaves it out");
  }

  const Lines& first_;
  const Layout& layout_;
  const Tally& tally_;
  std::vector<std::string>& notes_;
  Fields fields_;  // of the first edge
};

class EdgeListParser final : public Body {
 public:
  explicit EdgeListParser(const Source& source) : source_(source) {}

  bool has_names() const { return layout_.names; }

  Graph parse() {
    const Tally whole = table_.read_rows({}, false);
    return finish(lines_, whole);
  }

  std::optional<Lines> first_row() const override { return first_; }
  void reserve(uint64_t rows) override { table_.reserve(rows); }

  Tally read(const Lines& run, const Tally& above) override {
    lines_ = run;
    Tally tally = table_.next_row() ? table_.read_rows(above, true) : Tally();
    tally.lines = lines_.number() - run.number();
    return tally;
  }

  bool doubts(const Tally& whole) const override { return whole.has_decimal_comma; }

  Graph finish(const Lines& end, const Tally& whole) override {
    lines_ = end;
    Graph graph = table_.finish(whole.rows);
    if (!layout_.header.empty()) return graph;

    SecondReadings readings(first_, layout_, whole, graph.notes);
    const bool has_first_line_doubts = !options_.skip && !layout_.names;
    if (has_first_line_doubts) readings.note_numbered_titles();
    if (!options_.columns.empty()) return graph;
    if (has_first_line_doubts) {
      readings.refuse_sizes();
      readings.note_counts();
    }
    readings.refuse_adjacency_matrix();
    readings.note_index_column();
    if (whole.short_rows > 0) {
      graph.notes.push_back(
          "lines with fewer fields than the first: " + std::to_string(whole.short_rows) +
          "; each line was read as one edge, not as a list of neighbours");
    }
    return graph;
  }

 private:
  Source source_;
  Lines& lines_ = source_.lines;
  const ReadOptions& options_ = source_.options;
  const Layout layout_ = find_layout(lines_, options_);
  const Lines first_ = lines_;
  EdgeTable table_{lines_, layout_, options_};
};

}  // namespace

Graph parse_edge_list(Source source) { return EdgeListParser(source).parse(); }

// Names are numbered in the order in which they first appear.
std::unique_ptr<Body> open_edge_list(Source source) {
  auto parser = std::make_unique<EdgeListParser>(source);
  return parser->has_names() ? nullptr : std::move(parser);
}

}  // namespace demo
