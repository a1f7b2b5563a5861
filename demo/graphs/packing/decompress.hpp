// Undoes gzip, bzip2, xz and zstd.
#pragma once

#include "graphs/packing/bounded_text.hpp"

namespace demo {

// The program that packed a file which starts with these bytes, such as "gzip", or null.
const char* compression_of(std::string_view bytes);

// Returns bytes that are not compressed as they are. Throws ReadError for a damaged stream, and for
// one that grows past a limit.
std::string decompress(std::string bytes, const std::string& name, Allowance allowance);

}  // namespace demo
