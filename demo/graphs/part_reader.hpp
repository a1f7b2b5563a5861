// Reads one of several parts of an uncompressed Matrix Market file or numeric edge list, so that
// processes can share the work. It holds a few megabytes of the text at a time.
#pragma once

#include "graphs/formats/formats.hpp"

namespace demo {

// Each function throws ReadError, as `read_graph` would for the same fault.
class PartReader {
 public:
  // Reads the top of the file. For another kind of file, the error says how to convert it.
  PartReader(std::string path, ReadOptions options);
  PartReader(const PartReader&) = delete;
  PartReader& operator=(const PartReader&) = delete;

  uint64_t file_size() const { return size_; }

  // The parts are equal runs of bytes, and a row belongs to the one in which it starts.
  //
  // `above` is the sum of the earlier parts' tallies, with the whole file's `has_decimal_comma`.
  // Without it a fault has the wrong line number, and some go unseen. So read all parts without it,
  // and again with it if one fails or `doubts` is true. A reading replaces the one before.
  Tally read(uint64_t part, uint64_t parts, std::optional<Tally> above = {});
  bool doubts(const Tally& whole) const { return body_->doubts(whole); }

  // The part's edges, with the file's direction and notes. A Matrix Market file's vertices are the
  // whole graph's. An edge list's are those of this part alone, and `ids` tells which.
  Graph finish(const Tally& whole);

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void open_file();
  void read_top();
  void open_body();
  Lines top_lines() const { return {top_, path_, no_progress_, {0, size_ - top_end_}}; }
  std::string bytes(uint64_t begin, uint64_t end) const;
  uint64_t line_start_from(uint64_t offset) const;

  const std::string path_;
  const ReadOptions options_;
  const Lines::Progress no_progress_;
  const OpenFile no_other_file_;
  std::unique_ptr<std::FILE, Close> file_;
  uint64_t size_ = 0;

  std::string top_;       // enough of the text to tell its format and layout
  uint64_t top_end_ = 0;  // in the file
  const Format* format_ = nullptr;
  std::unique_ptr<Body> body_;
  uint64_t body_start_ = 0, header_lines_ = 0;
};

}  // namespace demo
