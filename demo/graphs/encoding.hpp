// Brings text to one form, whatever system saved it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace demo {

inline constexpr char kDosEndOfFile = '\x1a';

bool has_magic(std::string_view bytes, size_t offset, std::string_view magic);

// The name of the text's encoding if that is UTF-16 or UTF-32, or else null.
const char* wide_encoding(std::string_view bytes);

// Converts UTF-16 and UTF-32 to UTF-8, drops a byte-order mark, and makes sure that every line ends
// with a line feed. Other bytes pass unchanged, since they may be in a comment that nothing reads.
// Throws ReadError for what is not text, whose first line comes after `lines_above` others.
std::string decode(std::string bytes, const std::string& name, uint64_t lines_above = 0);

// The length of the well-formed UTF-8 character that starts the text, or 0 if there is none.
size_t utf8_length(std::string_view text);

// The text with a space for each no-break space.
std::string with_plain_spaces(std::string_view text);

// The text with "?" for each control character and each byte that is not UTF-8.
std::string printable(std::string_view text);

}  // namespace demo
