// Matrix Market: a banner, a line of sizes, and then exactly the entries that it promises. Entry
// (i, j) is an edge from i to j, and its value, or the magnitude of a complex one, is the weight.
// In the dense "array" layout, a zero is no edge.
#include <algorithm>
#include <cmath>

#include "graphs/formats/declared.hpp"
#include "graphs/numbers.hpp"
#include "graphs/tables/plain_edge.hpp"

namespace demo {
namespace {

enum class Symmetry { kGeneral, kSymmetric, kSkew };

struct Banner {
  bool dense;
  size_t values;  // on each line: 0 for a pattern, 2 for complex numbers
  Symmetry symmetry;
};

// The words after "%%MatrixMarket" in lower case, if the line is a banner.
std::optional<std::string> banner_text(const Lines& lines) {
  constexpr std::string_view kName = "matrixmarket";
  const std::string line = lower_case(lines.line());
  const size_t start = line.find_first_not_of("% \t");
  if (start == std::string::npos || line.compare(start, kName.size(), kName) != 0) return {};
  return line.substr(start + kName.size());
}

size_t choose(const Lines& lines, std::string_view word,
              std::initializer_list<std::string_view> choices) {
  const auto* found = std::find(choices.begin(), choices.end(), word);
  if (found != choices.end()) return found - choices.begin();
  std::string list;
  for (const std::string_view choice : choices)
    list.append(list.empty() ? "" : ", ").append(choice);
  lines.fail("the banner has " + quote(word) + " where it needs one of: " + list);
}

Banner parse_banner(Lines& lines) {
  std::optional<std::string> text;
  while (!text && lines.next_filled()) text = banner_text(lines);
  Fields words;
  if (!text || !split(*text, kBlanks, words) || words.size() != 4) {
    lines.fail(
        "the banner needs four words, as in '%%MatrixMarket matrix coordinate real general'");
  }
  constexpr size_t kValues[] = {0, 1, 1, 1, 2};
  constexpr Symmetry kSymmetries[] = {Symmetry::kGeneral, Symmetry::kSymmetric,
                                      Symmetry::kSymmetric, Symmetry::kSkew};
  choose(lines, words[0], {"matrix"});
  const Banner banner{
      choose(lines, words[1], {"coordinate", "array"}) == 1,
      kValues[choose(lines, words[2], {"pattern", "integer", "real", "double", "complex"})],
      kSymmetries[choose(lines, words[3],
                         {"general", "symmetric", "hermitian", "skew-symmetric"})]};
  if (banner.dense && banner.values == 0) lines.fail("an array cannot be a pattern");
  return banner;
}

class MatrixMarketParser final : public Body {
 public:
  explicit MatrixMarketParser(const Source& source) : source_(source) {
    refuse_table_options(source, "Matrix Market");
    banner_ = parse_banner(lines_);
    reads_weights_ = banner_.values > 0 && options_.weights;
    entries_ = read_sizes();
  }

  bool is_dense() const { return banner_.dense; }

  Graph parse() {
    if (!banner_.dense) reserve(entries_);
    const Tally whole = read(lines_, {});
    return finish(lines_, whole);
  }

  std::optional<Lines> first_row() const override {
    Lines row = lines_;
    return row.next_data() ? std::optional(row) : std::nullopt;
  }

  void reserve(uint64_t rows) override { graph_.reserve(rows, reads_weights_); }

  Tally read(const Lines& run, const Tally& above) override {
    const uint64_t start = run.number();
    uint64_t entry = above.rows;
    for (lines_ = run; lines_.next_data(); ++entry) {
      if (entry >= entries_) {
        lines_.fail("more entries than the " + std::to_string(entries_) + " that the header gives");
      }
      banner_.dense ? read_array_entry() : read_coordinate_entry();
    }
    return {.lines = lines_.number() - start, .rows = entry - above.rows};
  }

  bool doubts(const Tally& whole) const override { return whole.rows > entries_; }

  Graph finish(const Lines& end, const Tally& whole) override {
    if (whole.rows < entries_) fail_as_cut_off(end, whole.rows, entries_, "entries");
    graph_.undirected = banner_.symmetry == Symmetry::kSymmetric;
    if (banner_.values == 2)
      graph_.notes.emplace_back("weights are the complex values' magnitudes");
    return std::move(graph_);
  }

 private:
  void read_fields(size_t count, const char* what) {
    lines_.read_fields(kBlanks, fields_);
    if (fields_.size() == count) return;
    lines_.fail(std::string(what) + " needs " + std::to_string(count) +
                " numbers with this banner, but the line is " + quote(trim(lines_.line())));
  }

  // Returns the number of entries to come. Refuses more than the rest of the file could hold.
  uint64_t read_sizes() {
    if (!lines_.next_data()) lines_.fail("the file is cut off: it ends before the line of sizes");
    read_fields(banner_.dense ? 2 : 3, "the line of sizes");
    graph_.rows = declared_vertices(source_, fields_[0]);
    graph_.columns = declared_vertices(source_, fields_[1]);
    const std::string shape = std::to_string(graph_.rows) + " by " + std::to_string(graph_.columns);
    if (banner_.symmetry != Symmetry::kGeneral && graph_.rows != graph_.columns) {
      lines_.fail("a matrix of " + shape + " cannot be symmetric");
    }
    const uint64_t entries = banner_.dense ? array_entries() : declared_size(source_, fields_[2]);
    if (entries > lines_.bytes_left()) {
      lines_.fail("the header gives " + std::to_string(entries) + " entries, but only " +
                  std::to_string(lines_.bytes_left()) +
                  " bytes follow: the file is cut off or the header is wrong");
    }
    row_ = top_row(0);
    return entries;
  }

  // An array lists its columns in turn, and of a symmetric matrix only the lower triangle.
  uint64_t top_row(uint64_t column) const {
    if (banner_.symmetry == Symmetry::kGeneral) return 0;
    return banner_.symmetry == Symmetry::kSkew ? column + 1 : column;
  }

  uint64_t array_entries() const {
    uint64_t cells = 0;
    if (__builtin_mul_overflow(graph_.rows, graph_.columns, &cells)) return UINT64_MAX;
    if (banner_.symmetry == Symmetry::kGeneral) return cells;
    const uint64_t below_diagonal = (cells - graph_.rows) / 2;
    return below_diagonal + (banner_.symmetry == Symmetry::kSkew ? 0 : graph_.rows);
  }

  double weight(size_t field) const {
    const double real = lines_.weight(fields_[field], options_.decimal_comma);
    if (banner_.values == 1) return real;
    return std::hypot(real, lines_.weight(fields_[field + 1], options_.decimal_comma));
  }

  void add(uint64_t row, uint64_t column, double value) {
    graph_.add_edge(row, column);
    if (reads_weights_) graph_.weights.push_back(value);
    if (banner_.symmetry != Symmetry::kSkew || row == column) return;
    graph_.add_edge(column, row);
    if (reads_weights_) graph_.weights.push_back(banner_.values == 1 ? -value : value);
  }

  void read_coordinate_entry() {
    if (banner_.values < 2 && !options_.decimal_comma) {
      const auto edge = read_plain_edge(
          lines_.line(), {kBlanks, reads_weights_, reads_weights_ ? 0 : banner_.values});
      if (edge && edge->source - 1 < graph_.rows && edge->target - 1 < graph_.columns) {
        return add(edge->source - 1, edge->target - 1, edge->weight);
      }
    }
    // Where no value is read, any will do, or none, unless the file stops short in this line.
    split(lines_.line(), kBlanks, fields_);
    if (options_.weights || fields_.size() < 2 || lines_.ends_text(fields_[1])) {
      read_fields(2 + banner_.values, "an entry");
    }
    const uint64_t row = numbered_vertex(source_, fields_[0], graph_.rows, "row");
    const uint64_t column = numbered_vertex(source_, fields_[1], graph_.columns, "column");
    add(row, column, reads_weights_ ? weight(2) : 1);
  }

  void read_array_entry() {
    read_fields(banner_.values, "an entry");
    const auto is_nan = [](std::string_view field) { return lower_case(field).ends_with("nan"); };
    const double value = !reads_weights_ && std::ranges::any_of(fields_, is_nan) ? 1 : weight(0);
    if (value != 0) add(row_, column_, value);
    if (++row_ == graph_.rows) row_ = top_row(++column_);
  }

  Source source_;
  Lines& lines_ = source_.lines;
  const ReadOptions& options_ = source_.options;
  Banner banner_{};
  bool reads_weights_ = false;
  uint64_t entries_ = 0;  // by the header
  Graph graph_;
  Fields fields_;
  uint64_t row_ = 0, column_ = 0;  // of an array's next entry
};

}  // namespace

bool is_matrix_market(Source source) {
  Lines& lines = source.lines;
  while (lines.next_filled()) {
    if (banner_text(lines)) return true;
    if (!lines.is_comment()) break;
  }
  return false;
}

Graph parse_matrix_market(Source source) { return MatrixMarketParser(source).parse(); }

// An array's entry has its place from the number of those before it.
std::unique_ptr<Body> open_matrix_market(Source source) {
  auto parser = std::make_unique<MatrixMarketParser>(source);
  return parser->is_dense() ? nullptr : std::move(parser);
}

}  // namespace demo
