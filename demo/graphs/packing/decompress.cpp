// Recognises a compressed file by its first bytes. The whole stream is unpacked, even around a tar
// archive, since its checksum comes last.
#include "graphs/packing/decompress.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <new>

#include "graphs/encoding.hpp"
#include "graphs/packing/libarchive.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGzipMagic = "\x1f\x8b";

struct Compression {
  const char* name;
  size_t offset;
  std::string_view magic;
  ArchiveReader::Support support;
};

constexpr Compression kCompressions[] = {
    {"bzip2", 4, "1AY&SY", archive_read_support_filter_bzip2},
    {"xz", 0, "\xfd\x37zXZ\0"sv, archive_read_support_filter_xz},
    {"zstd", 0, "\x28\xb5\x2f\xfd", archive_read_support_filter_zstd},
    {"zstd", 0, "\x50\x2a\x4d\x18", archive_read_support_filter_zstd},  // as pzstd starts one
};

// After a stream, zeros are padding. Anything else is another stream, as `cat a.gz b.gz` leaves.
bool is_padding(std::string_view rest) { return rest.find_first_not_of('\0') == rest.npos; }

// libarchive does not verify gzip's checksum, so a damaged file would pass for another graph.
std::string gunzip(std::string_view bytes, const std::string& name, Allowance allowance) {
  constexpr int kGzipOnly = 16;
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + kGzipOnly) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);

  BoundedText text(name, allowance);
  char block[kBlockSize];
  for (size_t consumed = 0;;) {
    const size_t offered = std::min(bytes.size() - consumed, kBlockSize);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data() + consumed);
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block);
    stream.avail_out = sizeof block;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw ReadError(name + ": the gzip stream is cut off");
    if (status != Z_OK && status != Z_STREAM_END) {
      throw ReadError(name + ": the gzip stream is damaged");
    }
    consumed += offered - stream.avail_in;
    text.append_unpacked({block, sizeof block - stream.avail_out}, consumed);
    if (status != Z_STREAM_END) continue;
    if (is_padding(bytes.substr(consumed))) return text.take();
    inflateReset(&stream);
  }
}

std::string unpack(std::string_view bytes, const Compression& compression, const std::string& name,
                   Allowance allowance) {
  ArchiveReader reader(
      bytes,
      {compression.support, archive_read_support_format_raw, archive_read_support_format_empty},
      name + ": the " + compression.name + " stream");
  std::string text = reader.next_entry() != nullptr ? reader.read_data(name, allowance) : "";
  // libarchive stops without complaint at a later stream whose start is damaged.
  if (!is_padding(bytes.substr(std::min(reader.bytes_consumed(), bytes.size())))) reader.fail();
  return text;
}

const Compression* find_compression(std::string_view bytes) {
  for (const Compression& compression : kCompressions) {
    if (has_magic(bytes, compression.offset, compression.magic)) return &compression;
  }
  return nullptr;
}

}  // namespace

const char* compression_of(std::string_view bytes) {
  if (bytes.starts_with(kGzipMagic)) return "gzip";
  const Compression* compression = find_compression(bytes);
  return compression != nullptr ? compression->name : nullptr;
}

std::string decompress(std::string bytes, const std::string& name, Allowance allowance) {
  if (bytes.starts_with(kGzipMagic)) return gunzip(bytes, name, allowance);
  if (const Compression* compression = find_compression(bytes)) {
    return unpack(bytes, *compression, name, allowance);
  }
  return bytes;
}

}  // namespace demo
