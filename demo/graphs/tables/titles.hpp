// What the titles in a table's header say about its columns. Columns count from 0.
#pragma once

#include <optional>

#include "graphs/lines.hpp"

namespace demo {

struct EndColumns {
  size_t source, target;
  bool operator==(const EndColumns&) const = default;
};

// Titles that by themselves name an edge's ends, such as "from" and "to", or "node1" and "node2".
std::optional<EndColumns> find_plain_ends(const Fields& header);

// Whether they are also unlikely as the names of vertices, unlike "u" or "start".
bool has_sure_ends(const Fields& header);

// Every pair of titles that is likely to be the ends, such as "from_station" and "to_station".
// Times and coordinates are left out, and so are names where there are ids.
std::vector<EndColumns> find_likely_ends(const Fields& header);

// The columns with a title such as "weight" or "cost", the likeliest first.
std::vector<size_t> find_weights(const Fields& header);

// The column with this title, in any letter case.
std::optional<size_t> find_title(const Fields& header, std::string_view title);

bool is_source_title(std::string_view title);

// Whether it stands over row numbers, weights or times.
bool is_no_vertex_title(std::string_view title);

}  // namespace demo
