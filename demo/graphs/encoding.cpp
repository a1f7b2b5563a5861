// Finds a file's encoding from its byte-order mark, or from where the zeros fall in its first
// character, and converts with iconv.
#include "graphs/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>

#include "graphs/reader.hpp"

namespace demo {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";

[[noreturn]] void fail_after(std::string_view good_text, const std::string& name,
                             const std::string& cause, uint64_t lines_above = 0) {
  const auto line = lines_above + 1 + std::count(good_text.begin(), good_text.end(), '\n');
  throw ReadError(name + ":" + std::to_string(line) + ": " + cause);
}

std::string to_utf8(std::string& bytes, const std::string& encoding, const std::string& name) {
  std::string text(bytes.size() / 2 * 3, '\0');
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    throw ReadError(name + ": this system cannot convert " + encoding + "; save it as UTF-8");
  }
  char *in = bytes.data(), *out = text.data();
  size_t in_left = bytes.size(), out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  if (in_left > 0) fail_after(text, name, "the " + encoding + " text is damaged or cut off");
  return text;
}

// A carriage return that no line feed follows ends a line by itself.
void end_lines_with_line_feeds(std::string& text) {
  for (size_t at = text.find('\r'); at != std::string::npos; at = text.find('\r', at + 1)) {
    if (text[at + 1] != '\n') text[at] = '\n';
  }
}

}  // namespace

bool has_magic(std::string_view bytes, size_t offset, std::string_view magic) {
  return bytes.size() > offset && bytes.substr(offset).starts_with(magic);
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return "UTF-16LE";
  if (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]) return "UTF-16BE";
  return nullptr;
}

std::string decode(std::string bytes, const std::string& name, uint64_t lines_above) {
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(bytes, encoding, name);
  size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(kUtf8Mark)) marks += kUtf8Mark.size();
  bytes.erase(0, marks);
  if (bytes.ends_with(kDosEndOfFile)) bytes.pop_back();
  end_lines_with_line_feeds(bytes);
  if (const size_t zero = bytes.find('\0'); zero != std::string::npos) {
    fail_after(std::string_view(bytes).substr(0, zero), name,
               "a zero byte: the file is damaged, or is not text", lines_above);
  }
  return bytes;
}

size_t utf8_length(std::string_view text) {
  constexpr uint32_t kLeastOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  if (text.empty()) return 0;
  const auto first = static_cast<uint8_t>(text[0]);
  if (first < 0x80) return 1;
  const size_t length = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0) + 1;
  if (length == 1 || first >= 0xf8 || length > text.size()) return 0;
  uint32_t code = first & (0x7f >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3f);
  }
  const bool is_character = (code < 0xd800 || code > 0xdfff) && code != 0xfffe && code != 0xffff;
  return code >= kLeastOfLength[length] && code <= 0x10ffff && is_character ? length : 0;
}

std::string with_plain_spaces(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  std::string result;
  while (!text.empty()) {
    const bool is_space = text.starts_with(kNoBreakSpace);
    result += is_space ? ' ' : text[0];
    text.remove_prefix(is_space ? kNoBreakSpace.size() : 1);
  }
  return result;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t length = utf8_length(text);
    const auto first = static_cast<uint8_t>(text[0]);
    const bool is_control = first < ' ' || first == 0x7f ||
                            (length == 2 && first == 0xc2 && static_cast<uint8_t>(text[1]) < 0xa0);
    result += length == 0 || is_control ? "?" : text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return result;
}

}  // namespace demo
