// Turns libarchive's statuses into exceptions.
#include "graphs/packing/libarchive.hpp"

#include <new>

#include "graphs/encoding.hpp"
#include "graphs/lines.hpp"
#include "graphs/reader.hpp"

namespace demo {

// Where the system lacks this locale, both calls of uselocale change nothing.
ArchiveReader::Utf8Locale::Utf8Locale()
    : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), previous_(uselocale(utf8_)) {}

ArchiveReader::Utf8Locale::~Utf8Locale() {
  uselocale(previous_);
  if (utf8_ != nullptr) freelocale(utf8_);
}

ArchiveReader::ArchiveReader(std::string_view bytes, std::initializer_list<Support> supports,
                             std::string subject)
    : handle_(archive_read_new(), archive_read_free), subject_(std::move(subject)) {
  if (!handle_) throw std::bad_alloc();
  for (const Support support : supports) {
    // A warning means that libarchive would start another program to do the work.
    if (support(handle_.get()) != ARCHIVE_OK) {
      throw ReadError(subject_ + " cannot be read by this system's libarchive; unpack it first");
    }
  }
  if (archive_read_open_memory(handle_.get(), bytes.data(), bytes.size()) != ARCHIVE_OK) fail();
}

archive_entry* ArchiveReader::next_entry() {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(handle_.get(), &entry);
  if (status == ARCHIVE_EOF) return nullptr;
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
  return entry;
}

std::string ArchiveReader::read_data(const std::string& name, Allowance allowance) {
  BoundedText text(name, allowance);
  const uint64_t start = bytes_consumed();
  char block[kBlockSize];
  while (const la_ssize_t size = archive_read_data(handle_.get(), block, sizeof block)) {
    if (size < 0) fail();
    text.append_unpacked({block, static_cast<size_t>(size)}, bytes_consumed() - start);
  }
  return text.take();
}

// Only libarchive's words tell that the input ran out, and they do not always tell.
void ArchiveReader::fail() const {
  const char* words = archive_error_string(handle_.get());
  const std::string cause = words != nullptr ? printable(trim(words)) : "";
  for (const char* sign : {"truncated", "no progress"}) {
    if (lower_case(cause).find(sign) != std::string::npos)
      throw ReadError(subject_ + " is cut off");
  }
  throw ReadError(subject_ + " is damaged or cut off" + (cause.empty() ? "" : " (" + cause + ')'));
}

}  // namespace demo
