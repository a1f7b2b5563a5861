// A shortcut for the form that nearly every line of a large file has.
#pragma once

#include <charconv>
#include <cmath>
#include <optional>

#include "graphs/lines.hpp"

namespace demo {

struct PlainEdge {
  uint64_t source = 0, target = 0;
  double weight = 1;
};

struct PlainForm {
  char separator;
  bool weighted;  // the third field is read
  size_t unread;  // the numbers after those that are read
};

// Reads two whole numbers and perhaps a weight, on a line that has only numbers and separators. It
// judges no other line: that is for the general path, which would read these lines the same.
inline std::optional<PlainEdge> read_plain_edge(std::string_view line, PlainForm form) {
  while (line.ends_with('\r') || line.ends_with(' ')) line.remove_suffix(1);
  const char* at = line.begin();
  // Checks the length once, where from_chars guards each digit against overflow.
  const auto whole = [&](uint64_t& value) {
    constexpr ptrdiff_t kSafeDigits = 19;
    const char* const first = at;
    for (; at != line.end() && *at >= '0' && *at <= '9'; ++at) value = 10 * value + (*at - '0');
    return at != first && at - first <= kSafeDigits;
  };
  const auto real = [&](double& value) {
    const std::from_chars_result result = std::from_chars(at, line.end(), value);
    at = result.ptr;
    return result.ec == std::errc() && !std::isnan(value);
  };
  const auto pass_number = [&] {
    const char* const first = at;
    while (at != line.end() && ((*at >= '-' && *at <= '9') || *at == 'e' || *at == '+')) ++at;
    return at != first;
  };
  const auto gap = [&] {
    if (at == line.end()) return false;
    const char letter = *at++;
    while (at != line.end() && *at == ' ') ++at;
    return letter == form.separator || (form.separator == kBlanks && letter == '\t');
  };

  PlainEdge edge;
  if (!whole(edge.source) || !gap() || !whole(edge.target)) return std::nullopt;
  if (form.weighted && !(gap() && real(edge.weight))) return std::nullopt;
  for (size_t passed = 0; passed < form.unread; ++passed) {
    if (!gap() || !pass_number()) return std::nullopt;
  }
  return at == line.end() ? std::optional(edge) : std::nullopt;
}

}  // namespace demo
