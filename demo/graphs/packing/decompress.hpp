// Undoes gzip, bzip2, xz and zstd.
#pragma once

#include "graphs/packing/bounded_text.hpp"

namespace demo {

// Returns bytes that are not compressed as they are. Throws ReadError for a damaged stream, and for
// one that grows past a limit.
std::string decompress(std::string bytes, const std::string& name, Allowance allowance);

}  // namespace demo
