// A matrix as a blob of bytes that SuiteSparse:GraphBLAS can read too, and back.
#pragma once

#include "storage/index_widths.hpp"
#include "storage/io/blob_format.hpp"
#include "storage/io/compression.hpp"

namespace bitgb {

// What a blob keeps of a matrix besides its value.
struct BlobSettings {
  FormatPolicy policy;
  IndexWidths index_hints{};
  const char* name = nullptr;
  bool wide = false;  // 64-bit indices, as readers before version 10 need
};

class BlobWriter {
 public:
  // Only plans the blob. The name in `settings` must outlive the writer.
  BlobWriter(const Content& content, const BlobSettings& settings, int method);

  // An upper bound until compress() has run, and exact afterwards.
  size_t size() const;
  void compress();
  // Writes size() bytes, after compress().
  void write(std::byte* blob) const;

 private:
  struct Block {
    blob::ArrayName array;
    Bytes bytes;  // the array's own until they are compressed
    size_t size;  // in the blob
  };

  void plan(blob::ArrayName array, Compression how);
  Compression compression_of(const Block& block) const;

  Content content_;
  Parts parts_;
  blob::Header header_;
  const char* name_;
  List<Block> blocks_;
  Buffer compressed_;
};

// A blob is untrusted: whatever is wrong with it is GrB_INVALID_OBJECT.
class BlobReader {
 public:
  // Checks all that can be checked without allocating. Bytes after the blob's end are ignored.
  explicit BlobReader(Bytes buffer);

  TypeCode type_code() const;
  const char* type_c_name() const;
  const char* type_name() const { return type_name_; }
  Layout layout() const;
  bool is_iso() const { return (header_.layout & 2) != 0; }
  std::array<uint8_t, 3> index_bits() const;  // in the order of the hints
  BlobSettings settings() const;

  // `expected` may be null for a built-in type. GrB_DOMAIN_MISMATCH if it is not the blob's.
  Content read(const Type* expected) const;

 private:
  struct Stored {
    Bytes ends;  // of its blocks, as 64-bit integers of any alignment
    Bytes data;
  };

  void check_header() const;
  void check_array_sizes() const;
  void check_blocks(blob::ArrayName array) const;
  size_t element_size(blob::ArrayName array) const;
  Bytes block(blob::ArrayName array, size_t number) const;
  const Type& checked_type(const Type* expected) const;
  Buffer expanded(blob::ArrayName array) const;

  blob::Header header_{};
  std::array<Stored, blob::kArrayCount> arrays_{};
  const char* user_c_name_ = "";
  const char* name_ = "";
  const char* type_name_ = "";
};

}  // namespace bitgb
