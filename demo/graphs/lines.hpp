// Walks through text a line at a time, splits lines into fields, and words what is wrong with one.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace demo {

using Fields = std::vector<std::string_view>;

// As a separator, this stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

// Splits a line into trimmed fields, without their quotes, the empty ones at the end, and a comment
// after them. A quote inside a quoted field stays doubled. At a quote that is not closed at
// the end of its field it gives false, and the fields before that one.
bool split(std::string_view line, char separator, Fields& fields);

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

// A short, printable copy between quotes, for a message.
std::string quote(std::string_view text);

// Where a text lies in its file, if it is not the whole.
struct Excerpt {
  uint64_t lines_above = 0;
  uint64_t bytes_below = 0;
};

// A position in a text. A copy can look ahead without moving the original.
class Lines {
 public:
  using Progress = std::function<void(double share)>;

  Lines(std::string_view text, const std::string& name, const Progress& on_progress,
        Excerpt excerpt = {})
      : text_(text),
        name_(&name),
        on_progress_(&on_progress),
        number_(excerpt.lines_above),
        bytes_below_(excerpt.bytes_below) {}

  // Each moves on, and is false at the end of the text.
  bool next_line();    // to any line
  bool next_filled();  // to a line with more than blanks and separators
  bool next_data();    // to such a line that is no comment

  const std::string& name() const { return *name_; }
  std::string_view line() const { return line_; }
  bool is_comment() const;
  uint64_t number() const { return number_; }
  size_t bytes_left() const { return text_.size() - next_ + bytes_below_; }  // in the file
  size_t lines_left() const;                                                 // in the text, at most

  // Whether not even a line end follows the field.
  bool ends_text(std::string_view field) const { return field.end() == text_.end(); }

  // Splits the line like `split`. As in CSV, a quoted field may run on over further lines, unless
  // blanks are the separator; those become part of this line.
  bool split_record(char separator, Fields& fields);

  // Splits the line, or fails.
  void read_fields(char separator, Fields& fields) const;

  // Each reads a field, or fails.
  double weight(std::string_view field, bool decimal_comma) const;
  std::string vertex_name(std::string_view field) const;

  // Each throws ReadError.
  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void fail_file(const std::string& cause) const;

 private:
  std::string_view text_, line_;
  const std::string* name_;
  const Progress* on_progress_;
  size_t next_ = 0;
  uint64_t number_, bytes_below_;
};

// The option that would pass over this line and those above it, for a message.
std::string skip_flag(const Lines& lines);

}  // namespace demo
