// Numbers as programs and spreadsheets write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace demo {

// From 0 to 2^64 - 1, also as "+7", "7.0" or "7e+05". Not "7.000", whose point may separate
// thousands, nor "1.23457E+11", which has lost digits.
std::optional<uint64_t> parse_whole(std::string_view text);

// A finite number, with a point or a comma before its decimals, and E or Fortran's D for a power.
std::optional<double> parse_real(std::string_view text);

// The same, or an infinity: "inf" or "Infinity", in any letter case and with any sign.
std::optional<double> parse_weight(std::string_view text);

// Whether the comma or point in a number such as "1,234" could as well separate thousands.
bool has_ambiguous_mark(std::string_view text, char mark);

}  // namespace demo
