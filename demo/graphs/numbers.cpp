// Tries std::from_chars on the text as it is, and rewrites the rarer spellings only if that fails.
#include "graphs/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace demo {
namespace {

std::optional<double> parse_plain_real(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return value;
}

// From this size on, a spreadsheet writes a power of ten and drops digits.
constexpr double kLeastRounded = 1e11;

std::optional<uint64_t> parse_whole_with_power(std::string_view text) {
  if (text.find_first_of("eE") == std::string_view::npos) return std::nullopt;
  const std::optional<double> value = parse_plain_real(text);
  if (!value || *value >= kLeastRounded || *value != std::floor(*value)) return std::nullopt;
  return static_cast<uint64_t>(*value);
}

}  // namespace

std::optional<uint64_t> parse_whole(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  const std::string_view rest(end, text.end() - end);
  if (error != std::errc()) return std::nullopt;
  return rest.empty() || rest == ".0" || rest == ".00" ? value : parse_whole_with_power(text);
}

std::optional<double> parse_real(std::string_view text) {
  if (const std::optional<double> value = parse_plain_real(text)) return value;

  constexpr std::string_view kMinusSign = "\xe2\x88\x92";
  std::string plain(text);
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  if (plain.starts_with(kMinusSign)) plain.replace(0, kMinusSign.size(), 1, '-');
  for (char& letter : plain) {
    if (letter == ',') letter = '.';
    if (letter == 'D' || letter == 'd') letter = 'e';
  }
  return parse_plain_real(plain);
}

std::optional<double> parse_weight(std::string_view text) {
  if (const std::optional<double> value = parse_real(text)) return value;
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isinf(value)) return std::nullopt;
  return value;
}

bool has_ambiguous_mark(std::string_view text, char mark) {
  constexpr size_t kGroup = 3;
  if (text.size() <= kGroup + 1 || text[text.size() - kGroup - 1] != mark) return false;
  const size_t first_digit = text.find_first_of("0123456789");
  const size_t place = text.size() - kGroup - 1;
  return first_digit < place && place - first_digit <= kGroup && text[first_digit] != '0' &&
         parse_whole(text.substr(place + 1));
}

}  // namespace demo
