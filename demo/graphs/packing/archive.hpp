// The files in a tar or zip archive. Nothing is written to disk.
#pragma once

#include <vector>

#include "graphs/packing/bounded_text.hpp"

namespace demo {

bool is_archive(std::string_view bytes);

// Views the bytes, which must outlive it. Each function throws ReadError if they are damaged.
class Archive {
 public:
  Archive(std::string_view bytes, std::string name);

  // The paths of the regular files, made printable, without the hidden ones that macOS adds.
  const std::vector<std::string>& members() const { return members_; }

  // The name is for messages.
  std::string extract(size_t member, const std::string& name, Allowance allowance) const;

 private:
  std::string_view bytes_;
  std::string name_;
  std::vector<std::string> members_;
};

}  // namespace demo
