// Builds a graph from the rows of a table, whose vertices have ids or names of the file's choosing.
#pragma once

#include <deque>
#include <unordered_map>

#include "graphs/formats/body.hpp"
#include "graphs/tables/layout.hpp"
#include "graphs/tables/plain_edge.hpp"

namespace demo {

class EdgeTable {
 public:
  // `lines` is on the first row.
  EdgeTable(Lines& lines, Layout layout, const ReadOptions& options);

  // Reads every row as an edge, and finishes.
  Graph read_all();

  // Reads every row as an edge, from the one that `lines` is on. `above` is of the rows before
  // that. If the text is only a part of its file, no record may run over several lines.
  Tally read_rows(const Tally& above, bool is_part);
  void reserve(uint64_t rows) { graph_.reserve(rows, layout_.weight.has_value()); }

  // A format that has more to do with each row calls these instead.
  const Fields& split_row();
  void add_edge();  // of the row that was split
  void add_edge(std::string_view source, std::string_view target);
  void add_weight(double weight) { graph_.weights.push_back(weight); }
  void add_vertex(std::string_view field);
  bool next_row() { return next_edge_line(lines_, layout_); }

  // The vertices are ids in ascending order, or names in the order in which they first appeared.
  Graph finish() { return finish(graph_.sources.size()); }
  Graph finish(uint64_t edges_in_file);

 private:
  std::optional<PlainForm> plain_form() const;
  uint64_t rows_so_far() const { return rows_elsewhere_ + graph_.sources.size(); }
  void check_width();
  void check_points(Lines row) const;
  bool has_harmless_surplus() const;
  [[noreturn]] void fail_width(size_t expected, const std::string& advice = "") const;
  uint64_t vertex(std::string_view field);
  uint64_t named_vertex(std::string_view field);

  Lines& lines_;
  const Lines first_;
  Layout layout_;
  const ReadOptions& options_;
  Graph graph_;
  Fields fields_;
  bool is_split_whole_ = true;  // false if a stray quote ended the fields early
  bool has_decimal_comma_ = false;
  uint64_t short_rows_ = 0;      // lack a column which the first row has, and which is not read
  uint64_t rows_elsewhere_ = 0;  // above those that this table has read
  std::vector<uint64_t> lone_ids_;
  std::unordered_map<std::string_view, uint64_t> vertex_of_name_;
  std::deque<std::string> respelled_;  // those of its keys that are not in the text
};

}  // namespace demo
