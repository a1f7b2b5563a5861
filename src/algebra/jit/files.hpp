// Files and folders that no other user can change. Code that is loaded runs with all the rights of
// the process, so whoever could replace its file, or any folder above it, would gain those rights.
//
// A failure here is GxB_JIT_ERROR, with the path and the reason.
#pragma once

#include "algebra/jit/text.hpp"

namespace bitgb::jit {

// The real path of a folder in which only this user and root can write, and which only they can
// move. Use that path from then on: others may own a symbolic link in the given one.
Text private_folder(const Text& path, bool create);
// Whether this is a plain file, not a link, that only this user and root can write to.
bool is_private_file(const Text& path);

// A new private folder inside `parent`, removed with its files at the end of a scope.
class WorkFolder {
 public:
  // The parent may be one that users share, like /tmp, if it has the sticky bit.
  explicit WorkFolder(const Text& parent);
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  Text file(std::string_view name) const { return joined(path_, "/", name); }

 private:
  Text path_;
};

// The first 64 KiB at most. Empty if there is no such file.
Text read_file(const Text& path);
// Creates the file if need be.
void append_to_file(const char* path, std::string_view text);
// Moves a file within its file system, so that other processes see all of it or nothing, even
// after a power cut.
void publish_file(const Text& from, const Text& to);

// Runs a step that can be done without. Returns why it failed, or an empty text.
template <class Step>
Text objection_to(Step step) {
  try {
    step();
    return {};
  } catch (const Error& error) {
    if (error.info != GxB_JIT_ERROR) throw;
    return error.text;
  }
}

}  // namespace bitgb::jit
