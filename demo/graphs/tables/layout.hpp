// Works out, from the top of a table of edges, where they start and how they are written.
#pragma once

#include <optional>

#include "graphs/lines.hpp"
#include "graphs/reader.hpp"

namespace demo {

struct Layout {
  char separator = kBlanks;
  size_t source = 0, target = 1;  // columns, from 0
  std::optional<size_t> weight;
  bool names = false;  // vertices have names, not numbers

  Fields header;           // empty if there is none
  size_t width = 0;        // the fields of the header, or else of the first edge
  bool any_width = false;  // the columns are known, so a line may have more or fewer

  // What the file's comments say.
  bool undirected = false;
  uint64_t promised_edges = 0;

  std::vector<std::string> notes;
};

// Leaves `lines` on the first edge. Fails where a guess would be likely to misread the file.
Layout find_layout(Lines& lines, const ReadOptions& options);

// The same for a format that has the ends in its first two columns, and perhaps others after them.
Layout find_untitled_layout(Lines& lines, const ReadOptions& options);

// For a format with titles of its own. Moves to its header, the first line that passes the test,
// past at most a few lines of title. False if there is none.
bool find_header(Lines& lines, const std::function<bool(std::string_view line)>& is_header);

// `lines` is on the header, and the layout has that, its
// separator and the two ends. Completes the layout, and moves to the first edge.
void finish_titled_layout(Layout& layout, Lines& lines, const ReadOptions& options);

// Whether each of the first few edges, from the one that `lines` is on, has a word for an end.
bool starts_with_names(Lines lines, const Layout& layout);

// Moves on past comments, and is false at the end. Fails at one that may be an edge from "#name".
bool next_edge_line(Lines& lines, const Layout& layout);

}  // namespace demo
