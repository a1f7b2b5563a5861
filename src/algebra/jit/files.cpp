#include "algebra/jit/files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace bitgb::jit {
namespace {

constexpr mode_t kOthersWrite = S_IWGRP | S_IWOTH;
constexpr size_t kLongestRead = size_t{64} << 10;

[[noreturn]] void fail_on(const char* verb, const char* path) {
  fail(GxB_JIT_ERROR, "cannot %s %.200s: %s", verb, path, std::strerror(errno));
}

class OpenFile {
 public:
  OpenFile(const char* path, int flags) : descriptor_(open(path, flags | O_CLOEXEC, 0644)) {
    // A daemon may have closed its standard streams, and what it still prints must not land here.
    if (descriptor_ >= 0 && descriptor_ <= STDERR_FILENO) {
      close(std::exchange(descriptor_, fcntl(descriptor_, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)));
    }
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (is_open()) close(descriptor_);
  }

  bool is_open() const { return descriptor_ >= 0; }
  int descriptor() const { return descriptor_; }

 private:
  int descriptor_;
};

bool has_trusted_owner(const struct stat& status) {
  return status.st_uid == 0 || status.st_uid == geteuid();
}

// Where the sticky bit is set, others can add names but cannot touch ours.
enum class Sharing { None, Sticky };

void require_guarded(const Text& folder, Sharing allowed) {
  struct stat status {};
  if (lstat(folder.c_str(), &status) != 0) fail_on("examine", folder.c_str());
  if (!S_ISDIR(status.st_mode)) fail(GxB_JIT_ERROR, "%.200s is no folder", folder.c_str());
  if (!has_trusted_owner(status)) {
    fail(GxB_JIT_ERROR, "%.200s belongs to another user", folder.c_str());
  }
  const bool sticky = allowed == Sharing::Sticky && (status.st_mode & S_ISVTX) != 0;
  if ((status.st_mode & kOthersWrite) != 0 && !sticky) {
    fail(GxB_JIT_ERROR, "other users can write to %.200s", folder.c_str());
  }
}

Text parent_of(const Text& path) {
  const size_t slash = path.rfind('/');
  return slash == Text::npos ? "." : path.substr(0, std::max<size_t>(slash, 1));
}

// Checks from the root down, so that nobody else can swap a folder once it has passed.
Text guarded_folder(const Text& path, Sharing allowed, bool create) {
  char buffer[PATH_MAX];
  if (realpath(path.c_str(), buffer) == nullptr) {
    if (errno != ENOENT || !create || path == ".") fail_on("find", path.c_str());
    guarded_folder(parent_of(path), Sharing::Sticky, true);
    if (mkdir(path.c_str(), S_IRWXU) != 0 && errno != EEXIST) fail_on("create", path.c_str());
    return guarded_folder(path, allowed, false);
  }
  Text real = buffer;
  for (size_t slash = 0; slash != Text::npos; slash = real.find('/', slash + 1)) {
    require_guarded(real.substr(0, std::max<size_t>(slash, 1)), Sharing::Sticky);
  }
  require_guarded(real, allowed);
  return real;
}

}  // namespace

Text private_folder(const Text& path, bool create) {
  return guarded_folder(path, Sharing::None, create);
}

bool is_private_file(const Text& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         has_trusted_owner(status) && (status.st_mode & kOthersWrite) == 0;
}

WorkFolder::WorkFolder(const Text& parent)
    : path_(joined(guarded_folder(parent, Sharing::Sticky, false), "/bitgb-XXXXXX")) {
  struct statvfs system {};
  if (statvfs(parent.c_str(), &system) == 0 && (system.f_flag & ST_NOEXEC) != 0) {
    fail(GxB_JIT_ERROR, "%.200s is mounted noexec", parent.c_str());
  }
  if (mkdtemp(path_.data()) == nullptr) fail_on("write to", parent.c_str());
}

WorkFolder::~WorkFolder() {
  if (DIR* folder = opendir(path_.c_str())) {
    while (const dirent* entry = readdir(folder)) unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
  }
  rmdir(path_.c_str());
}

Text read_file(const Text& path) {
  const OpenFile file(path.c_str(), O_RDONLY);
  Text text;
  char block[4096];
  while (file.is_open() && text.size() < kLongestRead) {
    const ssize_t count = TEMP_FAILURE_RETRY(read(file.descriptor(), block, sizeof block));
    if (count < 0) fail_on("read", path.c_str());
    if (count == 0) break;
    text.append(block, static_cast<size_t>(count));
  }
  return text;
}

void append_to_file(const char* path, std::string_view text) {
  const OpenFile file(path, O_WRONLY | O_CREAT | O_APPEND);
  if (!file.is_open()) fail_on("open", path);
  while (!text.empty()) {
    const ssize_t count = TEMP_FAILURE_RETRY(write(file.descriptor(), text.data(), text.size()));
    if (count < 0) fail_on("write to", path);
    text.remove_prefix(static_cast<size_t>(count));
  }
}

void publish_file(const Text& from, const Text& to) {
  const OpenFile file(from.c_str(), O_RDONLY);
  // The linker gave it the mode of the program's umask, which may let the group write.
  if (!file.is_open() || fchmod(file.descriptor(), 0755) != 0 || fsync(file.descriptor()) != 0 ||
      std::rename(from.c_str(), to.c_str()) != 0) {
    fail_on("store", to.c_str());
  }
}

}  // namespace bitgb::jit
