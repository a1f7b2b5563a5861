// Strings in the library's own memory.
#pragma once

#include <string>
#include <string_view>

#include "support/memory.hpp"

namespace bitgb::jit {

using Text = std::basic_string<char, std::char_traits<char>, Allocator<char>>;

template <class... Pieces>
Text joined(const Pieces&... pieces) {
  Text text;
  (text.append(std::string_view(pieces)), ...);
  return text;
}

}  // namespace bitgb::jit
