// The formats. Each has a file in this folder, which opens with a description of it, and a row in
// formats.cpp. is_X looks at the top of a text; parse_X gives its graph or throws ReadError.
#pragma once

#include <memory>

#include "graphs/formats/body.hpp"
#include "graphs/formats/unread.hpp"
#include "graphs/lines.hpp"
#include "graphs/reader.hpp"

namespace demo {

// The text of another file in the same folder or archive, if there is one of that path.
using OpenFile = std::function<std::optional<std::string>(const std::string& path)>;

struct Source {
  Lines lines;  // before the first
  const ReadOptions& options;
  const OpenFile& open;
};

struct Format {
  std::string_view name;
  bool (*recognises)(Source);
  Graph (*parse)(Source);
  // For a format that can be read in parts. Reads the top of the file, and gives null if this file
  // cannot. The source's text must outlive the result.
  std::unique_ptr<Body> (*open)(Source) = nullptr;
};

// Decodes a file's bytes, and refuses the formats of unread.hpp.
std::string to_text(std::string bytes, const std::string& name);

// Carries out ReadOptions::skip.
void blank_out_skipped_lines(std::string& text, const std::string& name, uint64_t count);

// The one that the options name, or else the first to recognise the text.
const Format& find_format(const Source& source);

// Those that declare their vertices, and number them from 1.
bool is_matrix_market(Source source);
Graph parse_matrix_market(Source source);
std::unique_ptr<Body> open_matrix_market(Source source);
bool is_metis(Source source);
Graph parse_metis(Source source);
bool is_dimacs(Source source);
Graph parse_dimacs(Source source);
bool is_pajek(Source source);
Graph parse_pajek(Source source);

// Those that are tables with an edge in each row, and share the code in tables/.
bool is_konect(Source source);
Graph parse_konect(Source source);
bool is_graphalytics(Source source);
Graph parse_graphalytics(Source source);
bool is_snb(Source source);
Graph parse_snb(Source source);
bool is_neo4j(Source source);
Graph parse_neo4j(Source source);
bool is_gephi(Source source);
Graph parse_gephi(Source source);
bool is_networkx(Source source);
Graph parse_networkx(Source source);
Graph parse_edge_list(Source source);
std::unique_ptr<Body> open_edge_list(Source source);

}  // namespace demo
