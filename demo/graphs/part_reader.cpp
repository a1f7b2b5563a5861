// The format's own parser reads the top of the file, and then each piece of the part.
#include "graphs/part_reader.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "graphs/encoding.hpp"
#include "graphs/packing/archive.hpp"
#include "graphs/packing/decompress.hpp"

namespace demo {
namespace {

constexpr uint64_t kPieceBytes = 4 << 20;

// No format looks further than this to be recognised, or for signs of another reading.
constexpr uint64_t kRowsAtTop = 1024;

[[noreturn]] void refuse_parts(const std::string& path, const std::string& what,
                               const std::string& advice) {
  throw ReadError(path + ": " + what + " cannot be read in parts; " + advice);
}

void refuse_packing(std::string_view start, const std::string& path) {
  const std::string name = printable(path);
  if (const char* program = compression_of(start)) {
    refuse_parts(path, "a compressed file",
                 std::string("unpack it with: ") + program + " -dc " + name + " > graph.txt");
  }
  if (is_archive(start)) {
    refuse_parts(
        path, "an archive",
        (start.starts_with("PK") ? "unpack it with: unzip " : "unpack it with: tar -xf ") + name);
  }
  refuse_binary_formats(start, path);
  if (const char* encoding = wide_encoding(start)) {
    refuse_parts(path, encoding,
                 std::string("convert it with: iconv -f ") + encoding + " -t UTF-8 " + name +
                     " > graph.txt");
  }
}

bool has_enough_rows(Lines lines) {
  uint64_t rows = 0;
  while (rows < kRowsAtTop && lines.next_data()) ++rows;
  return rows == kRowsAtTop;
}

}  // namespace

PartReader::PartReader(std::string path, ReadOptions options)
    : path_(std::move(path)), options_(std::move(options)) {
  open_file();
  refuse_packing(bytes(0, std::min<uint64_t>(size_, kBlockSize)), path_);
  if (!options_.member.empty()) throw ReadError(path_ + ": --member is for a tar or zip archive");
  read_top();
  format_ = &find_format({top_lines(), options_, no_other_file_});
  open_body();

  const std::optional<Lines> first = body_->first_row();
  // Decoding drops a mark before the text, and DOS's after it, but moves nothing within.
  const uint64_t dropped_after = top_end_ > 0 && bytes(top_end_ - 1, top_end_)[0] == kDosEndOfFile;
  body_start_ =
      first ? top_end_ - dropped_after - (top_.data() + top_.size() - first->line().data()) : size_;
  Lines last = top_lines();
  while (!first && last.next_line()) continue;
  header_lines_ = first ? first->number() - 1 : last.number();
}

void PartReader::open_file() {
  const std::string advice = "save it as a file that every process can open";
  if (path_ == "-") refuse_parts("standard input", "a stream", advice);
  struct stat status {};
  if (stat(path_.c_str(), &status) != 0) throw ReadError(path_ + ": " + std::strerror(errno));
  if (S_ISDIR(status.st_mode)) throw ReadError(path_ + ": " + std::strerror(EISDIR));
  if (!S_ISREG(status.st_mode)) refuse_parts(path_, "a stream", advice);
  file_.reset(std::fopen(path_.c_str(), "rb"));
  if (!file_) throw ReadError(path_ + ": " + std::strerror(errno));
  size_ = status.st_size;
}

void PartReader::read_top() {
  for (uint64_t wanted = kBlockSize;; wanted = 2 * top_end_) {
    top_end_ = line_start_from(wanted);
    top_ = to_text(bytes(0, top_end_), path_);
    if (options_.skip) blank_out_skipped_lines(top_, path_, *options_.skip);
    if (top_end_ == size_ || has_enough_rows(top_lines())) return;
  }
}

void PartReader::open_body() {
  if (format_->open == nullptr) {
    refuse_parts(path_, "the format " + quote(format_->name), conversion_advice(path_));
  }
  body_ = format_->open({top_lines(), options_, no_other_file_});
  if (body_) return;
  refuse_parts(path_, format_->name == "mtx" ? "an array" : "a list of named vertices",
               conversion_advice(path_));
}

std::string PartReader::bytes(uint64_t begin, uint64_t end) const {
  std::string text(end - begin, '\0');
  for (uint64_t done = 0; done < text.size();) {
    const ssize_t count =
        pread(fileno(file_.get()), text.data() + done, text.size() - done, begin + done);
    if (count == 0) throw ReadError(path_ + ": the file shrank while it was read");
    if (count < 0 && errno != EINTR) throw ReadError(path_ + ": " + std::strerror(errno));
    done += std::max<ssize_t>(count, 0);
  }
  return text;
}

// The first place at or after the offset, which is not 0, that follows a line's end or ends the
// file.
uint64_t PartReader::line_start_from(uint64_t offset) const {
  constexpr uint64_t kStep = 4096;
  for (uint64_t at = offset - 1; at < size_; at += kStep) {
    const std::string text = bytes(at, std::min(at + kStep + 1, size_));
    const size_t end = text.find_first_of("\r\n");
    if (end < kStep) return at + end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    if (at > offset + kLongestLine) {
      throw ReadError(path_ + ": the line at byte " + std::to_string(offset) +
                      " is longer than the limit of " + std::to_string(kLongestLine >> 20) +
                      " MiB");
    }
  }
  return size_;
}

Tally PartReader::read(uint64_t part, uint64_t parts, std::optional<Tally> above) {
  const auto start_of = [&](uint64_t index) {
    const uint64_t length = size_ - body_start_;
    const uint64_t offset = length / parts * index + length % parts * index / parts;
    return offset == 0 ? body_start_ : line_start_from(body_start_ + offset);
  };
  const uint64_t begin = start_of(part), end = start_of(part + 1);
  // That a row lies above is all that a sound row needs to know.
  Tally before = above.value_or(Tally{.rows = begin > body_start_ ? 1U : 0U}), own;
  open_body();
  for (uint64_t at = begin, next = 0; at < end; at = next) {
    next = at + kPieceBytes < end ? line_start_from(at + kPieceBytes) : end;
    const Excerpt excerpt{header_lines_ + before.lines, size_ - next};
    const std::string text = decode(bytes(at, next), path_, excerpt.lines_above);
    const Tally piece = body_->read({text, path_, no_progress_, excerpt}, before);
    before += piece;
    own += piece;
    // Lists that grow by doubling would hold up to three times their edges.
    constexpr double kMargin = 1.05;
    if (at == begin && next < end)
      body_->reserve(kMargin * piece.rows * (end - begin) / (next - at));
    if (options_.on_progress)
      options_.on_progress(static_cast<double>(next - begin) / (end - begin));
  }
  return own;
}

Graph PartReader::finish(const Tally& whole) {
  Graph graph = body_->finish({"", path_, no_progress_, {header_lines_ + whole.lines, 0}}, whole);
  graph.format = format_->name;
  return graph;
}

}  // namespace demo
