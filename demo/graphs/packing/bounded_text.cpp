// A block is far shorter than the longest line, so only its first and last line ends matter.
#include "graphs/packing/bounded_text.hpp"

#include <algorithm>

#include "graphs/formats/unread.hpp"
#include "graphs/packing/archive.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

std::string mebibytes(uint64_t bytes) { return std::to_string(bytes >> 20) + " MiB"; }

}  // namespace

void BoundedText::reserve(uint64_t size) {
  require_memory(size);
  text_.reserve(size);
}

void BoundedText::append(std::string_view block) {
  require_memory(text_.size() + block.size());
  check_line_length(block);
  text_.append(block);
}

void BoundedText::append_unpacked(std::string_view block, uint64_t packed) {
  const uint64_t size = text_.size() + block.size();
  if (size > kFreeExpansion && size / kMostExpansion > std::min(packed, allowance_.file_size)) {
    throw ReadError(name_ + ": it expands past " + mebibytes(kFreeExpansion) + " and to over " +
                    std::to_string(kMostExpansion) +
                    " times its packed size; if you trust it, unpack it first");
  }
  append(block);
}

void BoundedText::require_memory(uint64_t size) const {
  if (size <= allowance_.bytes) return;
  throw ReadError(name_ + ": too large for this machine's memory, which can spare " +
                  mebibytes(allowance_.bytes) + " for its text");
}

void BoundedText::check_line_length(std::string_view block) {
  constexpr std::string_view kLineEnds = "\n\r";
  const size_t first_end = std::min(block.find('\n'), block.find('\r'));
  open_line_ += std::min(first_end, block.size());
  // An archive may hold other files than text. The one that is taken out of it is checked then.
  if (open_line_ > kLongestLine && !is_archive(text_)) {
    refuse_binary_formats(text_, name_);
    refuse_text_formats(text_, name_);
    throw ReadError(name_ + ':' + std::to_string(1 + std::ranges::count(text_, '\n')) +
                    ": the line is longer than the limit of " + mebibytes(kLongestLine));
  }
  if (first_end < block.size()) open_line_ = block.size() - 1 - block.find_last_of(kLineEnds);
}

}  // namespace demo
