// An owning handle of libarchive's reader, on bytes in memory.
#pragma once

#include <archive.h>

#include <clocale>
#include <initializer_list>
#include <memory>

#include "graphs/packing/bounded_text.hpp"

namespace demo {

class ArchiveReader {
 public:
  using Support = int (*)(archive*);  // such as archive_read_support_format_tar

  // A failure throws ReadError, with a message that starts with the subject.
  ArchiveReader(std::string_view bytes, std::initializer_list<Support> supports,
                std::string subject);

  // Null after the last.
  archive_entry* next_entry();

  // The data of the entry that was reached last.
  std::string read_data(const std::string& name, Allowance allowance);

  uint64_t bytes_consumed() const { return archive_filter_bytes(handle_.get(), -1); }

  [[noreturn]] void fail() const;

 private:
  // libarchive converts names to the thread's locale, and loses those that the "C" locale lacks.
  class Utf8Locale {
   public:
    Utf8Locale();
    Utf8Locale(const Utf8Locale&) = delete;
    Utf8Locale& operator=(const Utf8Locale&) = delete;
    ~Utf8Locale();

   private:
    locale_t utf8_, previous_;
  };

  Utf8Locale locale_;
  std::unique_ptr<archive, int (*)(archive*)> handle_;
  std::string subject_;
};

}  // namespace demo
