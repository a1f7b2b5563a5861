// What the names of files say: which member of an archive is the graph.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace demo {

// The path without its folders.
std::string_view base_name(std::string_view path);

// The path without a last ".gz", ".bz2", ".xz" or ".zst".
std::string_view unpacked_name(std::string_view path);

// The place of the member that is `wanted`, by its path or its base name; or, if that is empty, of
// the graph. Throws ReadError, with a list to choose from, unless exactly one fits.
size_t choose_member(const std::vector<std::string>& members, const std::string& archive,
                     const std::string& wanted);

}  // namespace demo
