// Collects a file's text as it is read or unpacked, and stops as soon as it passes a limit, so that
// a small hostile file costs little time and memory.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace demo {

inline constexpr size_t kBlockSize = 1 << 16;

// Room for a vertex with a million weighted neighbours, which METIS puts on one line.
inline constexpr size_t kLongestLine = 16 << 20;

// Past kFreeExpansion bytes, text may be only kMostExpansion times the packed bytes that it came
// from. Graphs pack to between a third and a fiftieth; one line repeated, to under a thousandth.
inline constexpr uint64_t kFreeExpansion = 256 << 20;
inline constexpr uint64_t kMostExpansion = 250;

struct Allowance {
  uint64_t bytes;                   // that memory can spare for one text
  uint64_t file_size = UINT64_MAX;  // of the outermost file, so that layers cannot multiply
};

// Each function throws ReadError past a limit.
class BoundedText {
 public:
  BoundedText(const std::string& name, Allowance allowance) : name_(name), allowance_(allowance) {}

  void reserve(uint64_t size);
  void append(std::string_view block);

  // `packed` bytes have given all the text so far.
  void append_unpacked(std::string_view block, uint64_t packed);

  std::string take() { return std::move(text_); }

 private:
  void require_memory(uint64_t size) const;
  void check_line_length(std::string_view block);

  const std::string& name_;
  Allowance allowance_;
  std::string text_;
  size_t open_line_ = 0;  // the bytes since the last line end
};

}  // namespace demo
