// Each extraction walks the archive's headers anew, which unpacks no other member.
#include "graphs/packing/archive.hpp"

#include <archive_entry.h>

#include "graphs/encoding.hpp"
#include "graphs/packing/libarchive.hpp"
#include "graphs/packing/members.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

using namespace std::string_view_literals;

// A zip archive is read by the directory at its end, so one that is cut off is refused.
ArchiveReader open_archive(std::string_view bytes, const std::string& name) {
  return {bytes,
          {archive_read_support_format_tar, archive_read_support_format_zip_seekable},
          name + ": the archive"};
}

std::string entry_path(archive_entry* entry) {
  const char* path = archive_entry_pathname(entry);
  const std::string_view text = path != nullptr ? path : "?";
  return printable(text.starts_with("./") ? text.substr(2) : text);
}

archive_entry* next_member(ArchiveReader& reader) {
  while (archive_entry* entry = reader.next_entry()) {
    const bool is_hidden = base_name(entry_path(entry)).starts_with('.');
    if (archive_entry_filetype(entry) == AE_IFREG && !is_hidden) return entry;
  }
  return nullptr;
}

}  // namespace

bool is_archive(std::string_view bytes) {
  constexpr size_t kTarMagicOffset = 257;
  return bytes.starts_with("PK\x03\x04") || has_magic(bytes, kTarMagicOffset, "ustar\0"sv) ||
         has_magic(bytes, kTarMagicOffset, "ustar  \0"sv);
}

Archive::Archive(std::string_view bytes, std::string name) : bytes_(bytes), name_(std::move(name)) {
  ArchiveReader reader = open_archive(bytes_, name_);
  while (archive_entry* entry = next_member(reader)) members_.push_back(entry_path(entry));
}

std::string Archive::extract(size_t member, const std::string& name, Allowance allowance) const {
  ArchiveReader reader = open_archive(bytes_, name_);
  archive_entry* entry = nullptr;
  for (size_t passed = 0; passed <= member; ++passed) entry = next_member(reader);
  if (archive_entry_is_encrypted(entry)) throw ReadError(name + ": encrypted; unpack it first");
  return reader.read_data(name, allowance);
}

}  // namespace demo
