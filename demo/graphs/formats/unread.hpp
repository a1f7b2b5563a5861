// Formats that the reader knows only well enough to name them, and to say how to convert them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace demo {

// Each throws ReadError if the file is in such a format.
void refuse_binary_formats(std::string_view bytes, const std::string& name);
void refuse_text_formats(std::string_view text, const std::string& name);
void refuse_zipped_formats(const std::vector<std::string>& members, const std::string& name);

// How to get a file that can be read in parts from one that only `read_graph` takes.
std::string conversion_advice(const std::string& name);

}  // namespace demo
