// Checks for the formats that declare how many vertices and edges follow. Each fails at the line
// that the source is on.
#pragma once

#include "graphs/formats/formats.hpp"

namespace demo {

uint64_t declared_size(const Source& source, std::string_view field);

// Also refuses more vertices than memory could hold.
uint64_t declared_vertices(const Source& source, std::string_view field);

// Reads a number from 1 to `count`, and returns one less.
uint64_t numbered_vertex(const Source& source, std::string_view field, uint64_t count,
                         const char* what = "vertex");

[[noreturn]] void fail_as_cut_off(const Lines& lines, uint64_t found, uint64_t declared,
                                  const char* what);

// For a format that has no use for --names and --columns.
void refuse_table_options(const Source& source, const char* format);

}  // namespace demo
