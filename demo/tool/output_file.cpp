// Writes a draft beside the file and renames it. A pipe or a device is written in place.
#include "tool/output_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <stdexcept>

namespace demo {
namespace {

bool are_one_file(const std::string& path, const std::string& input) {
  struct stat a {};
  struct stat b {};
  const int found = input == "-" ? fstat(STDIN_FILENO, &b) : stat(input.c_str(), &b);
  return found == 0 && stat(path.c_str(), &a) == 0 && S_ISREG(a.st_mode) && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

// The file that a link leads to, which need not exist yet.
std::string behind_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && std::filesystem::is_symlink(path, error); ++links) {
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::string& input) : path_(path) {
  if (path == "-") {
    stream_ = stdout;
    return;
  }
  if (are_one_file(path, input)) {
    throw std::runtime_error(path + " is the input; choose another name for the output");
  }
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    stream_ = std::fopen(path.c_str(), "w");
    if (!stream_) fail();
    return;
  }
  if (exists && access(path.c_str(), W_OK) != 0) fail();
  target_ = behind_links(path);
  // The draft is only tried now, so that interrupting the work leaves nothing behind.
  stream();
  discard();
}

OutputFile::~OutputFile() { discard(); }

std::FILE* OutputFile::stream() {
  if (stream_) return stream_;
  std::string draft = target_ + ".draft" + std::to_string(getpid());
  stream_ = std::fopen(draft.c_str(), "wx");
  if (!stream_) fail();
  draft_ = std::move(draft);  // which cannot throw, and so leave the draft behind
  struct stat old {};
  if (stat(target_.c_str(), &old) == 0) fchmod(fileno(stream_), old.st_mode);
  return stream_;
}

void OutputFile::commit() {
  if (std::fflush(stream()) != 0 || std::ferror(stream_)) fail();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::discard() {
  if (stream_ && stream_ != stdout) std::fclose(stream_);
  if (!draft_.empty()) std::remove(draft_.c_str());
  stream_ = nullptr;
  draft_.clear();
}

void OutputFile::fail() const {
  const std::string cause = std::strerror(errno);
  throw std::runtime_error("cannot write " + (path_ == "-" ? "standard output" : path_) + ": " +
                           cause);
}

}  // namespace demo
