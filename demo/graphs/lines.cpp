// Lines and fields are views of the text, so reading an edge allocates nothing.
#include "graphs/lines.hpp"

#include <algorithm>

#include "graphs/encoding.hpp"
#include "graphs/numbers.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

constexpr uint64_t kLinesBetweenProgress = 1 << 18;
constexpr size_t kLongestQuote = 40;
constexpr size_t kMostLinesARecord = 1000;

// Text pasted from a web page or a document brings these with it.
constexpr std::string_view kWideBlanks[] = {"\xc2\xa0", "\xe2\x80\x8b", "\xef\xbb\xbf"};

// A line that starts with one of these is a damaged edge, not a comment.
constexpr std::string_view kSpreadsheetErrors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                   "#NUM!",   "#REF!", "#VALUE!"};

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }
bool starts_with_digit(std::string_view text) {
  return !text.empty() && text[0] >= '0' && text[0] <= '9';
}
bool is_wide(char letter) { return (letter & 0x80) != 0; }

// The length of the blank character that starts the text, which is not empty, or 0.
size_t blank_length(std::string_view text) {
  if (!is_wide(text[0])) return is_blank(text[0]) ? 1 : 0;
  for (const std::string_view blank : kWideBlanks) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

// Skips blanks, but not a tab that is the separator.
void skip_blanks(std::string_view& text, char separator) {
  while (!text.empty() && (separator == kBlanks || text[0] != separator)) {
    const size_t length = blank_length(text);
    if (length == 0) return;
    text.remove_prefix(length);
  }
}

std::string_view trim_end(std::string_view text) {
  for (size_t before = 0; !text.empty() && before != text.size();) {
    before = text.size();
    if (is_blank(text.back())) {
      text.remove_suffix(1);
    } else if (is_wide(text.back())) {
      for (const std::string_view blank : kWideBlanks) {
        if (text.ends_with(blank)) text.remove_suffix(blank.size());
      }
    }
  }
  return text;
}

size_t closing_quote(std::string_view text) {
  size_t at = text.find('"', 1);
  while (at != std::string_view::npos && text.substr(at).starts_with("\"\"")) {
    at = text.find('"', at + 2);
  }
  return at;
}

size_t field_length(std::string_view text, char separator) {
  size_t length = 0;
  if (separator == kBlanks) {
    while (length < text.size() && blank_length(text.substr(length)) == 0) ++length;
  } else {
    while (length < text.size() && text[length] != separator) ++length;
  }
  return length;
}

}  // namespace

bool split(std::string_view line, char separator, Fields& fields) {
  fields.clear();
  for (skip_blanks(line, separator); !line.empty(); skip_blanks(line, separator)) {
    if (separator == kBlanks && fields.size() >= 2 && (line[0] == '#' || line[0] == '%')) break;
    if (line[0] == '"') {
      const size_t close = closing_quote(line);
      if (close == std::string_view::npos) return false;
      const std::string_view field = trim(line.substr(1, close - 1));
      line.remove_prefix(close + 1);
      if (!trim(line.substr(0, field_length(line, separator))).empty()) return false;
      fields.push_back(field);
      line.remove_prefix(field_length(line, separator));
    } else {
      const size_t length = field_length(line, separator);
      fields.push_back(trim_end(line.substr(0, length)));
      line.remove_prefix(length);
    }
    if (separator != kBlanks && !line.empty()) line.remove_prefix(1);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return true;
}

std::string_view trim(std::string_view text) {
  skip_blanks(text, kBlanks);
  return trim_end(text);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return result;
}

std::string quote(std::string_view text) {
  std::string result(1, '\'');
  result += text.substr(0, kLongestQuote);
  std::replace(result.begin(), result.end(), '\t', ' ');
  return printable(result) + (text.size() > kLongestQuote ? "...'" : "'");
}

bool Lines::next_line() {
  if (next_ == text_.size()) return false;
  const size_t end = std::min(text_.find('\n', next_), text_.size());
  line_ = text_.substr(next_, end - next_);
  next_ = std::min(end + 1, text_.size());
  if (++number_ % kLinesBetweenProgress == 0 && *on_progress_) {
    (*on_progress_)(static_cast<double>(next_) / text_.size());
  }
  return true;
}

bool Lines::next_filled() {
  const auto is_filler = [](char letter) {
    return letter == ',' || letter == ';' || letter == '|' || letter == '"' || is_blank(letter);
  };
  while (next_line()) {
    if (starts_with_digit(line_)) return true;
    skip_blanks(line_, '\t');
    if (!std::all_of(line_.begin(), line_.end(), is_filler)) return true;
  }
  return false;
}

bool Lines::next_data() {
  while (next_filled()) {
    if (!is_comment()) return true;
  }
  return false;
}

size_t Lines::lines_left() const {
  // A count that fits a byte is vectorised 16 letters at a time.
  constexpr size_t kBlock = 240;
  size_t lines = 1;
  for (size_t at = next_; at < text_.size(); at += kBlock) {
    uint8_t ends = 0;
    for (const char letter : text_.substr(at, kBlock)) ends += letter == '\n' ? 1 : 0;
    lines += ends;
  }
  return lines;
}

bool Lines::is_comment() const {
  if (starts_with_digit(line_)) return false;
  std::string_view text = line_;
  skip_blanks(text, kBlanks);
  if (!text.starts_with('#')) return text.starts_with('%') || text.starts_with("//");
  return std::ranges::none_of(kSpreadsheetErrors,
                              [&](auto cell) { return text.starts_with(cell); });
}

bool Lines::split_record(char separator, Fields& fields) {
  if (split(line_, separator, fields)) return true;
  if (separator == kBlanks) return false;

  // The record ends with the first line that leaves no quote open.
  const auto is_odd = [](std::string_view text) { return std::ranges::count(text, '"') % 2 == 1; };
  Lines last = *this;
  bool is_open = is_odd(line_);
  for (size_t more = 0; is_open && more < kMostLinesARecord && last.next_line(); ++more) {
    is_open ^= is_odd(last.line_);
  }
  last.line_ = std::string_view(line_.begin(), last.line_.end());
  Fields whole;
  if (is_open || !split(last.line_, separator, whole)) return false;
  fields = std::move(whole);
  *this = last;
  return true;
}

void Lines::read_fields(char separator, Fields& fields) const {
  if (!split(line_, separator, fields)) fail("a quote is not closed at the end of its field");
}

double Lines::weight(std::string_view field, bool decimal_comma) const {
  if (!decimal_comma && has_ambiguous_mark(field, ',')) {
    fail("the comma in " + quote(field) +
         " could mark decimals or thousands; pass --decimal-comma, or remove it");
  }
  if (decimal_comma && field.find('.') != std::string_view::npos) {
    fail(quote(field) + " has a point, but --decimal-comma was given");
  }
  const std::optional<double> value = parse_weight(field);
  if (!value) fail("the weight " + quote(field) + " is not a number");
  return *value;
}

std::string Lines::vertex_name(std::string_view field) const {
  if (printable(field) != field) {
    fail("the name " + quote(field) + " is not printable UTF-8; save the file as UTF-8");
  }
  std::string name;
  for (size_t at = 0; at < field.size(); at += field.substr(at).starts_with("\"\"") ? 2 : 1) {
    name += field[at];
  }
  return name;
}

void Lines::fail(const std::string& cause) const {
  throw ReadError(*name_ + ":" + std::to_string(number_) + ": " + cause);
}

void Lines::fail_file(const std::string& cause) const { throw ReadError(*name_ + ": " + cause); }

std::string skip_flag(const Lines& lines) { return "--skip " + std::to_string(lines.number()); }

}  // namespace demo
