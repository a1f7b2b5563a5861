// Writing a blob: cut the arrays into blocks, compress those in parallel, and lay them end to end.
#include "storage/io/serialize.hpp"

#include <cstring>

#include "support/parallel.hpp"

namespace bitgb {
namespace {

using namespace blob;

// Fixed, so that a blob does not depend on the number of threads.
constexpr size_t kBlockBytes = size_t{2} << 20;
constexpr size_t kFewestBytesToCompress = 256;

const char* or_empty(const char* text) { return text != nullptr ? text : ""; }

// The absent slots of a bitmap may hold anything that was once in the program's memory.
Buffer present_values_only(const Content& content) {
  const size_t size = content.type->size;
  const Index slots = content.pattern->value_slots();
  Buffer values = Buffer::zeroed(array_bytes(slots, size));
  std::byte* to = values.edit();
  parallel_ranges(slots, slots, [&](Index begin, Index end) {
    for_each_bit(content.pattern->bits(), begin, end,
                 [&](Index at) { std::memcpy(to + at * size, content.value(at), size); });
  });
  return values;
}

Index nonempty_lines(const Pattern& pattern) {
  if (!pattern.is_sparse()) return pattern.cols() != 0 ? pattern.rows() : 0;
  return pattern.compressed().visit([](auto rows) {
    Index count = 0;
    for (Index stored = 0; stored < rows.stored_rows; ++stored)
      count += rows.extent(stored).size() != 0;
    return count;
  });
}

// All but the sizes of the arrays and of the blob.
Header header_of(const Content& content, const BlobSettings& settings) {
  const Pattern& pattern = *content.pattern;
  Header header{};
  header.encoding = type_number(content.type->code);
  header.version = kVersionWritten;
  header.line_length = pattern.cols();
  header.line_count = pattern.rows();
  header.stored_rows = pattern.is_sparse() ? pattern.compressed().stored_rows : pattern.rows();
  header.nonempty_lines = static_cast<int64_t>(nonempty_lines(pattern));
  header.entries = pattern.entries();
  header.type_size = content.type->size;
  header.hyper_switch = settings.policy.hyper_switch;
  header.bitmap_switch = settings.policy.bitmap_switch;
  header.control = settings.policy.allowed;
  header.layout = 4 * sparsity_status(pattern) + (content.iso ? 2 : 0) + (content.by_col ? 1 : 0);
  const bool narrow = pattern.is_sparse() && !pattern.compressed().wide;
  for (size_t rank = 0; rank < kIndexArrays.size(); ++rank) {
    const uint32_t hint = settings.index_hints[index_role(kIndexArrays[rank], content.by_col)];
    header.encoding |= uint32_t{narrow} << width_shift(rank);
    // Readers before version 10 take hints for a bad sparsity control.
    if (!settings.wide) header.control |= hint / 32 << hint_shift(rank);
  }
  return header;
}

}  // namespace

Content blob::in_usual_form(Content content, bool always_wide) {
  if (!content.pattern->is_sparse()) return content;
  const Index lines = content.pattern->rows();
  const Index length = content.pattern->cols();
  CsrArrays rows = content.pattern->compressed().with_width(
      always_wide || needs_wide(lines, length, content.nvals()));
  if (lines <= 1) rows = rows.with_hyper(false, lines);
  content.pattern = Pattern::sparse(lines, length, std::move(rows));
  return content;
}

BlobWriter::BlobWriter(const Content& content, const BlobSettings& settings, int method)
    : content_(in_usual_form(content, settings.wide)),
      parts_(parts_of(content_)),
      header_(header_of(content_, settings)),
      name_(or_empty(settings.name)) {
  if (content_.pattern->is_bitmap() && !content_.iso) {
    parts_.values.buffer = present_values_only(content_);
  }
  for (size_t array = 0; array < kArrayCount; ++array) {
    plan(static_cast<ArrayName>(array), Compression::of(method));
  }
}

void BlobWriter::plan(ArrayName array, Compression how) {
  const TypedArray& source = *arrays_of(parts_)[array];
  const bool used = source.type != nullptr;
  const size_t bytes = used ? source.count * source.type->size : 0;
  if (bytes < kFewestBytesToCompress) how = Compression::of(GxB_COMPRESSION_NONE);
  // Even an empty array gets a block, or version 7 refuses it.
  const size_t blocks = how.is_none() ? size_t{used} : ceil_div(bytes, kBlockBytes);
  header_.array_bytes[array] = bytes;
  header_.blocking[array] = {static_cast<int32_t>(blocks), how.method()};
  for (size_t block = 0; block < blocks; ++block) {
    const size_t begin = block_begin(bytes, block, blocks);
    const size_t size = block_begin(bytes, block + 1, blocks) - begin;
    blocks_.push_back({array,
                       {source.buffer.data() + begin, size},
                       how.is_none() ? size : compressed_bound(how, size)});
  }
}

Compression BlobWriter::compression_of(const Block& block) const {
  return Compression::of(header_.blocking[block.array].method);
}

size_t BlobWriter::size() const {
  const Type& type = *content_.type;
  size_t size = sizeof header_ + (type.code == TypeCode::User ? GxB_MAX_NAME_LEN : 0);
  for (const Block& block : blocks_) size += sizeof(uint64_t) + block.size;
  return size + std::strlen(name_) + 1 + std::strlen(or_empty(type.name)) + 1;
}

void BlobWriter::compress() {
  List<size_t> starts(blocks_.size());
  size_t total = 0;
  for (size_t at = 0; at < blocks_.size(); ++at) {
    starts[at] = total;
    if (!compression_of(blocks_[at]).is_none()) total += blocks_[at].size;
  }
  compressed_ = Buffer(total);
  std::byte* space = compressed_.edit();
  run_tasks(blocks_.size(), threads_for(total), [&](size_t at, int /*thread*/) {
    Block& block = blocks_[at];
    const Compression how = compression_of(block);
    if (how.is_none()) return;
    block.size = bitgb::compress(how, block.bytes, {space + starts[at], block.size});
    block.bytes = {space + starts[at], block.size};
  });
}

void BlobWriter::write(std::byte* blob) const {
  const auto append = [&](const void* data, size_t bytes) {
    if (bytes != 0) std::memcpy(std::exchange(blob, blob + bytes), data, bytes);
  };
  Header header = header_;
  header.blob_bytes = size();
  append(&header, sizeof header);

  const Type& type = *content_.type;
  if (type.code == TypeCode::User) {
    char c_name[GxB_MAX_NAME_LEN] = {};
    std::strncpy(c_name, or_empty(type.source.name), sizeof c_name - 1);
    append(c_name, sizeof c_name);
  }
  std::array<uint64_t, kArrayCount> ends{};
  for (const Block& block : blocks_) append(&(ends[block.array] += block.size), sizeof(uint64_t));
  for (const Block& block : blocks_) append(block.bytes.data(), block.size);
  for (const char* text : {name_, or_empty(type.name)}) append(text, std::strlen(text) + 1);
}

}  // namespace bitgb
