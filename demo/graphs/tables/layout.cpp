// A header that names a source and a target column settles the layout. Otherwise the first line
// that reads as an edge does, and the few lines above it are a title.
#include "graphs/tables/layout.hpp"

#include <algorithm>
#include <cctype>
#include <span>

#include "graphs/numbers.hpp"
#include "graphs/packing/members.hpp"
#include "graphs/tables/titles.hpp"

namespace demo {
namespace {

// In the order in which they are tried: a comma may also be part of a number.
constexpr char kSeparators[] = {';', '|', ',', kBlanks, '\t'};
constexpr char kSeparatorsBesideText[] = {'\t', ';', '|', ',', kBlanks};
constexpr size_t kMostTitleLines = 10;

// A longer line is no header or title. That keeps the search for one short on lines of megabytes.
bool is_short(const Lines& lines) {
  constexpr size_t kLongestHeader = 1 << 18;
  return lines.line().size() <= kLongestHeader;
}

bool has_digits_but_no_words(std::string_view line) {
  const auto is_letter = [](unsigned char byte) { return std::isalpha(byte) || byte > 127; };
  return line.find_first_of("0123456789") != std::string_view::npos &&
         std::ranges::none_of(line, is_letter);
}

std::string columns_flag(EndColumns ends) {
  return "--columns " + std::to_string(ends.source + 1) + ',' + std::to_string(ends.target + 1);
}

std::string describe_ends(const Fields& header, EndColumns ends) {
  return quote(header[ends.source]) + " and " + quote(header[ends.target]);
}

void take_given_columns(Layout& layout, const Lines& lines, const std::vector<size_t>& columns) {
  if (columns.size() < 2 || columns.size() > 3 || std::ranges::count(columns, 0) > 0 ||
      columns[0] == columns[1]) {
    lines.fail_file("--columns takes two or three different numbers from 1, as in 1,2,4");
  }
  layout.source = columns[0] - 1;
  layout.target = columns[1] - 1;
  layout.weight = columns.size() == 3 ? std::optional(columns[2] - 1) : std::nullopt;
}

void choose_weight_by_title(Layout& layout, const ReadOptions& options) {
  const std::vector<size_t> weights = find_weights(layout.header);
  if (weights.size() > 1 && options.weights) {
    layout.notes.push_back("read as weights: " + quote(layout.header[weights[0]]) + ", not " +
                           quote(layout.header[weights[1]]) + "; --columns can choose another");
  }
  if (!weights.empty()) layout.weight = weights[0];
  if (layout.weight) return;
  std::string unread;
  for (size_t column = 0; column < layout.header.size(); ++column) {
    if (column == layout.source || column == layout.target || layout.header[column].empty())
      continue;
    unread.append(unread.empty() ? "" : ", ") += quote(layout.header[column]);
  }
  if (!unread.empty()) {
    layout.notes.push_back("not read as weights: " + unread + "; --columns can choose one");
  }
}

class LayoutFinder {
 public:
  LayoutFinder(Lines& lines, const ReadOptions& options) : lines_(lines), options_(options) {
    layout_.names = options.names;
    if (!options.columns.empty()) take_given_columns(layout_, lines, options.columns);
  }

  Layout find() {
    while (titles_.size() <= kMostTitleLines && next_line()) {
      if (is_short(lines_) && is_header()) return from_header();
      if (!is_above_header() && is_edge()) return from_first_edge();
      titles_.push_back(lines_);
      if (!is_short(lines_)) break;
    }
    if (titles_.empty()) lines_.fail_file("there are no edges in it");
    titles_.front().fail("expected an edge, such as '1 2', but found " +
                         quote(trim(titles_.front().line())) +
                         (options_.names ? "" : "; if the vertices have names, pass --names"));
  }

 private:
  bool next_line() {
    while (lines_.next_filled()) {
      if (!lines_.is_comment()) return true;
      read_snap_comment();
    }
    return false;
  }

  // "# Undirected graph: ..." and "# Nodes: 5 Edges: 7"
  void read_snap_comment() {
    const std::string comment = lower_case(lines_.line());
    Fields words;
    if (!split(comment, kBlanks, words) || words.size() < 3) return;
    if (words[1] == "undirected" && words[2].starts_with("graph")) layout_.undirected = true;
    if (words.size() == 5 && words[1] == "nodes:" && words[3] == "edges:") {
      layout_.promised_edges = parse_whole(words[4]).value_or(0);
    }
  }

  template <typename Test>
  bool try_separators(std::span<const char> separators, Test test) {
    return std::ranges::any_of(separators, [&](char separator) {
      layout_.separator = separator;
      Lines record = lines_;
      record.split_record(separator, fields_);
      return test();
    });
  }

  std::optional<EndColumns> titled_ends() const {
    if (const std::optional<EndColumns> ends = find_plain_ends(fields_)) return ends;
    const std::vector<EndColumns> likely = find_likely_ends(fields_);
    return likely.empty() ? std::nullopt : std::optional(likely[0]);
  }

  // A title such as "Roads from A to B" has the right words too, but the next line does not fit it.
  bool is_header() {
    return try_separators(kSeparatorsBesideText, [&] {
      const std::optional<EndColumns> ends = titled_ends();
      if (!ends) return false;
      if (layout_.separator != kBlanks) return true;
      Lines next = lines_;
      Fields edge;
      return !next.next_data() || (split(next.line(), kBlanks, edge) &&
                                   edge.size() == fields_.size() && has_ends(edge, *ends));
    });
  }

  // Any two words could be names, so only a header further down shows that they are a title.
  bool is_above_header() const {
    if (!options_.names) return false;
    Lines below = lines_;
    Fields fields;
    for (size_t above = titles_.size(); above < kMostTitleLines && below.next_data(); ++above) {
      if (!is_short(below)) break;
      for (const char separator : kSeparatorsBesideText) {
        if (!split(below.line(), separator, fields)) continue;
        if (separator == kBlanks && fields.size() > 3) continue;
        if (has_sure_ends(fields)) return true;
      }
    }
    return false;
  }

  bool has_ends(const Fields& fields, EndColumns ends) const {
    return std::max(ends.source, ends.target) < fields.size() &&
           (options_.names ||
            (parse_whole(fields[ends.source]) && parse_whole(fields[ends.target])));
  }

  bool is_edge() {
    const bool may_hold_text = options_.names || !options_.columns.empty();
    return try_separators(may_hold_text ? kSeparatorsBesideText : kSeparators, [&] {
      return has_ends(fields_, {layout_.source, layout_.target});
    });
  }

  Layout from_header() {
    layout_.header = fields_;
    if (options_.columns.empty()) choose_ends_by_title();
    finish_titled_layout(layout_, lines_, options_);
    check_titles();
    if (layout_.names && !titles_.empty()) {
      layout_.notes.push_back("skipped as a title: the lines above the header, from " +
                              quote(trim(titles_.front().line())));
    }
    return layout_;
  }

  void choose_ends_by_title() {
    const std::optional<EndColumns> plain = find_plain_ends(fields_);
    std::vector<EndColumns> rivals = find_likely_ends(fields_);
    const EndColumns ends = plain ? *plain : rivals[0];
    std::erase(rivals, ends);
    // An arc runs from its tail to its head, but a knowledge graph's triple runs the other way.
    if (ends.target < ends.source && lower_case(fields_[ends.target]) == "head") {
      rivals.push_back({ends.target, ends.source});
    }
    layout_.source = ends.source;
    layout_.target = ends.target;
    // As in a table with no header, the one column after the ends is their weight.
    if (!plain && fields_.size() == 3 && ends.source + ends.target == 1) {
      layout_.weight = 2;
      note_guessed_weight(fields_);
    }
    if (rivals.empty()) return;

    const std::string mine = describe_ends(fields_, ends),
                      other = describe_ends(fields_, rivals[0]);
    if (!plain || lower_case(fields_[ends.source]) == "start") {
      lines_.fail("the edges' ends could be " + mine + ", or " + other + "; pass " +
                  columns_flag(ends) + " or " + columns_flag(rivals[0]));
    }
    layout_.notes.push_back("read as the edges' ends: " + mine + "; for " + other + ", pass " +
                            columns_flag(rivals[0]));
  }

  Layout from_first_edge() {
    layout_.width = fields_.size();
    layout_.any_width = !options_.columns.empty();
    check_titles();
    if (options_.columns.empty() && fields_.size() >= 3) choose_untitled_columns();
    if (const std::string_view name = unpacked_name(lines_.name());
        name.ends_with(".graph") || name.ends_with(".metis"))
      layout_.notes.emplace_back(
          "read as a list of edges; --format metis says why it is not METIS");
    if (options_.names && !options_.skip) {
      layout_.notes.push_back(
          "read as the first edge, not a header: " + quote(trim(lines_.line())) + "; " +
          skip_flag(lines_) + " leaves it out");
    } else if (!titles_.empty()) {
      layout_.notes.push_back("skipped as a title or header: " +
                              quote(trim(titles_.back().line())));
    }
    return layout_;
  }

  void note_guessed_weight(const Fields& header) {
    if (!options_.weights || !find_weights(header).empty()) return;
    layout_.notes.push_back("read as weights: " + quote(header[2]) + "; --unweighted ignores them");
  }

  void choose_untitled_columns() {
    if (!titles_.empty()) check_first_column();
    const std::string count = std::to_string(fields_.size());
    if (fields_.size() > 3 && options_.weights) {
      lines_.fail("there are " + count + " columns, and no header names the weight; pass " +
                  "--columns, as in --columns 1,2,3");
    }
    if (fields_.size() == 3) layout_.weight = 2;
    if (Fields header; fields_.size() == 3 && !titles_.empty() &&
                       split(titles_.back().line(), layout_.separator, header) &&
                       header.size() == 3)
      note_guessed_weight(header);
    if (!options_.weights && (fields_.size() > 3 || !parse_weight(fields_[2]))) {
      layout_.notes.push_back("read as the edges' ends: the first two of " + count +
                              " columns; --columns can choose others");
    }
  }

  // pandas and R put row numbers first, under an empty title or none. They are not sources.
  void check_first_column() const {
    const Lines& title = titles_.back();
    Fields header;
    if (!split(title.line(), layout_.separator, header)) return;
    const bool one_too_few =
        header.size() + 1 == fields_.size() &&
        (trim(title.line()).starts_with('"') || std::ranges::any_of(header, is_source_title));
    if (one_too_few || (header.size() == fields_.size() && is_no_vertex_title(header[0]))) {
      title.fail("by the header " + quote(trim(title.line())) +
                 ", the first column may not be the source; pass --columns, as in --columns 2,3");
    }
  }

  // Whether a line has as many fields as an edge, and a number for at least one of its ends.
  bool resembles_edge(std::string_view line, char separator) const {
    Fields fields;
    if (!split(line, separator, fields) || fields.size() != fields_.size()) return false;
    const auto is_number = [&](size_t at) { return at < fields.size() && parse_real(fields[at]); };
    return is_number(layout_.source) || is_number(layout_.target);
  }

  // A damaged first edge must not pass for a title.
  void check_titles() const {
    for (const Lines& title : titles_) {
      const std::string_view line = title.line();
      if (has_digits_but_no_words(line) ||
          (!layout_.names &&
           (resembles_edge(line, layout_.separator) || resembles_edge(line, '\t')))) {
        const bool is_over_index = trim(line).starts_with(layout_.separator);  // as from pandas
        title.fail(quote(trim(line)) +
                   " is not an edge between two whole numbers; if it is a title, pass " +
                   skip_flag(titles_.back()) + (is_over_index ? " --columns 2,3" : ""));
      }
    }
  }

  Lines& lines_;
  const ReadOptions& options_;
  Layout layout_;
  Fields fields_;  // of the header or the first edge
  std::vector<Lines> titles_;
};

}  // namespace

Layout find_layout(Lines& lines, const ReadOptions& options) {
  return LayoutFinder(lines, options).find();
}

Layout find_untitled_layout(Lines& lines, const ReadOptions& options) {
  if (!options.columns.empty()) return find_layout(lines, options);
  ReadOptions first_two = options;
  first_two.columns = {1, 2};
  Layout layout = find_layout(lines, first_two);
  if (layout.separator == '\t' && !layout.names) layout.separator = kBlanks;
  return layout;
}

bool find_header(Lines& lines, const std::function<bool(std::string_view line)>& is_header) {
  for (size_t above = 0; above <= kMostTitleLines && lines.next_data(); ++above) {
    if (!is_short(lines) || has_digits_but_no_words(lines.line())) return false;
    if (is_header(lines.line())) return true;
  }
  return false;
}

void finish_titled_layout(Layout& layout, Lines& lines, const ReadOptions& options) {
  layout.width = layout.header.size();
  layout.names = options.names;
  if (options.columns.empty()) {
    choose_weight_by_title(layout, options);
  } else {
    take_given_columns(layout, lines, options.columns);
  }
  const Lines header = lines;
  if (!next_edge_line(lines, layout)) lines.fail("there are no edges under the header");
  if (layout.names || !starts_with_names(lines, layout)) return;
  layout.names = true;
  lines = header;
  next_edge_line(lines, layout);
}

bool starts_with_names(Lines lines, const Layout& layout) {
  constexpr size_t kEdgesSampled = 10;
  Fields fields;
  const auto is_word = [&](size_t at) {
    return !has_digits_but_no_words(fields[at]) && !parse_real(fields[at]) &&
           !fields[at].starts_with('#');  // as does a spreadsheet's #N/A
  };
  size_t seen = 0;
  do {
    lines.split_record(layout.separator, fields);
    if (std::max(layout.source, layout.target) >= fields.size()) continue;
    if (fields[layout.source].empty() || fields[layout.target].empty()) continue;
    if (!is_word(layout.source) && !is_word(layout.target)) return false;
    ++seen;
  } while (seen < kEdgesSampled && lines.next_data());
  return seen > 0;
}

bool next_edge_line(Lines& lines, const Layout& layout) {
  if (!layout.names) return lines.next_data();
  while (lines.next_filled()) {
    if (!lines.is_comment()) return true;
    Fields fields;
    if (!split(lines.line(), layout.separator, fields) || fields.size() < 2) continue;
    const size_t word = fields[0].find_first_not_of("#%/");
    if (word == std::string_view::npos || fields[0][word] == ' ') continue;
    lines.fail(quote(trim(lines.line())) +
               " could be an edge or a comment; quote the name, or put a blank after the mark");
  }
  return false;
}

}  // namespace demo
