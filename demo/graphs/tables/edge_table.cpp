// Only the columns that are read can be at fault. The others matter only where their number shows
// that a row is no edge, or that its fields have shifted.
#include "graphs/tables/edge_table.hpp"

#include <algorithm>
#include <span>

#include "graphs/encoding.hpp"
#include "graphs/formats/unread.hpp"
#include "graphs/numbers.hpp"
#include "graphs/tables/renumber.hpp"

namespace demo {
namespace {

// An id such as 007 among the first edges, which as a number is the same vertex as 7.
std::optional<std::string> find_padded_id(Lines lines, const Layout& layout) {
  constexpr size_t kEdgesSampled = 100;
  Fields fields;
  size_t seen = 0;
  do {
    if (!split(lines.line(), layout.separator, fields)) continue;
    for (const size_t end : {layout.source, layout.target}) {
      if (end < fields.size() && fields[end].size() > 1 && fields[end].starts_with('0'))
        return quote(fields[end]);
    }
  } while (++seen < kEdgesSampled && lines.next_data());
  return std::nullopt;
}

}  // namespace

EdgeTable::EdgeTable(Lines& lines, Layout layout, const ReadOptions& options)
    : lines_(lines), first_(lines), layout_(std::move(layout)), options_(options) {
  constexpr size_t kShortestLine = 4;  // "1 2" and its end
  if (!options.weights) layout_.weight.reset();
  if (const auto padded = layout_.names ? std::nullopt : find_padded_id(lines, layout_))
    layout_.notes.push_back("read as numbers: ids such as " + *padded +
                            "; --names keeps their zeros");
  reserve(std::min(lines.lines_left(), lines.bytes_left() / kShortestLine) + 1);
}

Graph EdgeTable::read_all() {
  read_rows({}, false);
  return finish();
}

Tally EdgeTable::read_rows(const Tally& above, bool is_part) {
  const size_t start = graph_.sources.size();
  rows_elsewhere_ = above.rows - start;
  short_rows_ = 0;
  has_decimal_comma_ = above.has_decimal_comma;
  if (has_decimal_comma_) check_points(lines_);

  const std::optional<PlainForm> form = plain_form();
  do {
    if (const auto edge = form ? read_plain_edge(lines_.line(), *form) : std::nullopt) {
      graph_.add_edge(edge->source, edge->target);
      if (layout_.weight) add_weight(edge->weight);
    } else {
      const Lines row = lines_;
      split_row();
      if (is_part && layout_.separator != kBlanks &&
          (!is_split_whole_ || lines_.number() != row.number())) {
        row.fail("a quote is not closed on its line, so the file cannot be read in parts; " +
                 conversion_advice(row.name()));
      }
      add_edge();
    }
  } while (next_row());

  Tally tally{.rows = graph_.sources.size() - start,
              .short_rows = short_rows_,
              .has_decimal_comma = has_decimal_comma_};
  for (size_t edge = above.rows == 0 ? 1 : start; edge < graph_.sources.size(); ++edge) {
    const uint64_t source = graph_.sources[edge], target = graph_.targets[edge];
    tally.largest_source = std::max(tally.largest_source, source);
    tally.largest_target = std::max(tally.largest_target, target);
    tally.least_id = std::min({tally.least_id, source, target});
  }
  return tally;
}

std::optional<PlainForm> EdgeTable::plain_form() const {
  const size_t read = layout_.weight ? 3 : 2;
  const bool in_order = layout_.source == 0 && layout_.target == 1 &&
                        layout_.weight.value_or(2) == 2 && layout_.width >= read;
  if (!in_order || layout_.names || options_.decimal_comma) return std::nullopt;
  return PlainForm{layout_.separator, layout_.weight.has_value(), layout_.width - read};
}

const Fields& EdgeTable::split_row() {
  is_split_whole_ = lines_.split_record(layout_.separator, fields_);
  return fields_;
}

void EdgeTable::add_edge() {
  check_width();
  add_edge(fields_[layout_.source], fields_[layout_.target]);
  if (!layout_.weight) return;
  const std::string_view weight = fields_[*layout_.weight];
  add_weight(lines_.weight(weight, options_.decimal_comma));
  if (has_decimal_comma_ || weight.find(',') == std::string_view::npos) return;
  has_decimal_comma_ = true;
  check_points(first_);
}

// Where commas mark decimals, the point in 1.700 is likely to mark thousands.
void EdgeTable::check_points(Lines row) const {
  const size_t column = layout_.weight.value_or(SIZE_MAX);
  Fields fields;
  do {
    row.split_record(layout_.separator, fields);
    if (column >= fields.size() || !has_ambiguous_mark(fields[column], '.')) continue;
    row.fail("beside decimal commas, the point in " + quote(fields[column]) +
             " could mark decimals or thousands; make it a comma, or remove it");
  } while (row.next_data());
}

void EdgeTable::add_edge(std::string_view source, std::string_view target) {
  const uint64_t from = vertex(source);
  graph_.add_edge(from, vertex(target));
}

void EdgeTable::add_vertex(std::string_view field) {
  const uint64_t id = vertex(field);
  if (!layout_.names) lone_ids_.push_back(id);
}

void EdgeTable::check_width() {
  const size_t needed = 1 + std::max({layout_.source, layout_.target, layout_.weight.value_or(0)});
  if (fields_.size() < needed) {
    if (!is_split_whole_) lines_.fail("a quote is not closed at the end of its field");
    fail_width(needed);
  }
  if (layout_.any_width || fields_.size() == layout_.width) return;

  const std::string ends =
      std::to_string(layout_.source + 1) + ',' + std::to_string(layout_.target + 1);
  if (fields_.size() > layout_.width) {
    if (has_harmless_surplus()) return;
    const bool may_be_counts = layout_.header.empty() && rows_so_far() == 1;
    fail_width(
        layout_.width,
        "; pass --columns, as in --columns " + ends + ", to ignore the rest" +
            (may_be_counts ? ", or " + skip_flag(first_) + " if the first line holds counts" : ""));
  }
  if (!layout_.header.empty() || !is_split_whole_) return;
  if (lines_.ends_text(fields_.back())) fail_width(layout_.width, "; the file may be cut off");
  ++short_rows_;
}

// Whole numbers after an edge may be an adjacency list, and any number may be a weight. A name, or
// a column before the ends, may have been cut in two by a separator.
bool EdgeTable::has_harmless_surplus() const {
  if (layout_.names || std::max(layout_.source, layout_.target) > 1) return false;
  const std::span surplus = std::span(fields_).subspan(layout_.width);
  if (options_.weights) {
    return std::ranges::none_of(surplus, [](auto field) { return parse_real(field).has_value(); });
  }
  return !std::all_of(fields_.begin() + 2, fields_.end(), [](auto field) {
    return parse_whole(field).has_value();
  }) && (layout_.header.empty() || rows_so_far() > 0);
}

void EdgeTable::fail_width(size_t expected, const std::string& advice) const {
  lines_.fail("expected " + std::to_string(expected) + " fields, but found " +
              std::to_string(fields_.size()) + " in " + quote(trim(lines_.line())) + advice);
}

uint64_t EdgeTable::vertex(std::string_view field) {
  if (field.empty()) lines_.fail("a vertex is missing");
  if (layout_.names) return named_vertex(field);
  const std::optional<uint64_t> id = parse_whole(field);
  if (!id) {
    lines_.fail("the vertex " + quote(field) +
                " is not a whole number from 0 to 2^64 - 1; if it is a name, pass --names");
  }
  return *id;
}

uint64_t EdgeTable::named_vertex(std::string_view field) {
  if (const auto known = vertex_of_name_.find(field); known != vertex_of_name_.end()) {
    return known->second;
  }
  // A no-break space looks like a space, so it must not make a second vertex of one name.
  std::string spelling = with_plain_spaces(field);
  const std::string_view key =
      spelling == field ? field : std::string_view(respelled_.emplace_back(std::move(spelling)));
  const auto [entry, is_new] = vertex_of_name_.try_emplace(key, graph_.names.size());
  if (is_new) graph_.names.push_back(lines_.vertex_name(key));
  return vertex_of_name_.try_emplace(field, entry->second).first->second;
}

Graph EdgeTable::finish(uint64_t edges_in_file) {
  if (edges_in_file < layout_.promised_edges) {
    lines_.fail("the file is cut off: it ends after " + std::to_string(edges_in_file) + " of the " +
                std::to_string(layout_.promised_edges) + " edges that its comment gives");
  }
  graph_.undirected = layout_.undirected;
  graph_.notes = layout_.notes;
  if (layout_.names && !options_.names)
    graph_.notes.emplace_back("the vertices were read as names");
  if (!layout_.names) renumber(graph_, lone_ids_);
  graph_.rows = graph_.columns = layout_.names ? graph_.names.size() : graph_.ids.size();
  return std::move(graph_);
}

}  // namespace demo
