// Reading a blob. Its sizes must agree with each other and with the bytes at hand before anything
// is allocated; its indices are checked once they are expanded.
#include <cmath>
#include <cstring>

#include "storage/convert.hpp"
#include "storage/io/serialize.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

using namespace blob;

constexpr std::array<const char*, kArrayCount> kArrayNames{"offsets", "lines", "bitmap", "indices",
                                                           "values"};

#define BITGB_REFUSE(...) fail(GrB_INVALID_OBJECT, "the blob is corrupt: " __VA_ARGS__)

// Cuts bytes off the front of what is left of the blob.
Bytes take(Bytes& rest, uint64_t bytes, const char* what) {
  if (bytes > rest.size()) {
    BITGB_REFUSE("its %s need %" PRIu64 " bytes, but %zu are left", what, bytes, rest.size());
  }
  return std::exchange(rest, rest.subspan(bytes)).first(bytes);
}

const char* take_text(Bytes& rest, const char* what) {
  const auto end = std::ranges::find(rest, std::byte{0});
  if (end == rest.end()) BITGB_REFUSE("its %s has no end", what);
  return reinterpret_cast<const char*>(take(rest, end - rest.begin() + 1, what).data());
}

// Where the first `count` blocks end.
uint64_t end_of(Bytes ends, size_t count) {
  uint64_t end = 0;
  if (count != 0) std::memcpy(&end, &ends[(count - 1) * sizeof end], sizeof end);
  return end;
}

float unless_nan(float value, float otherwise) { return std::isnan(value) ? otherwise : value; }

// To the caller, whatever is wrong with the arrays is wrong with the blob.
Content assembled_or_refused(const Parts& parts) {
  try {
    return assembled(parts, Trust::Nothing);
  } catch (const Error& error) {
    if (error.info == GrB_OUT_OF_MEMORY) throw;
    BITGB_REFUSE("%.280s", error.text);
  }
}

}  // namespace

BlobReader::BlobReader(Bytes buffer) {
  if (buffer.size() < sizeof header_) {
    BITGB_REFUSE("it has %zu bytes, but a header has %zu", buffer.size(), sizeof header_);
  }
  std::memcpy(&header_, buffer.data(), sizeof header_);
  Bytes rest = take(buffer, header_.blob_bytes, "contents");
  take(rest, sizeof header_, "header fields");
  check_header();
  check_array_sizes();
  if (type_code() == TypeCode::User) {
    Bytes field = take(rest, GxB_MAX_NAME_LEN, "type's characters");
    user_c_name_ = take_text(field, "type's C name");
  }
  for (size_t array = 0; array < kArrayCount; ++array) {
    const auto blocks = static_cast<uint32_t>(header_.blocking[array].blocks);
    arrays_[array].ends = take(rest, blocks * sizeof(uint64_t), "block sizes");
  }
  for (size_t array = 0; array < kArrayCount; ++array) {
    Stored& stored = arrays_[array];
    stored.data =
        take(rest, end_of(stored.ends, stored.ends.size() / sizeof(uint64_t)), kArrayNames[array]);
    check_blocks(static_cast<ArrayName>(array));
  }
  if (header_.version >= kFirstWithNames) {
    name_ = take_text(rest, "name");
    type_name_ = take_text(rest, "type's name");
  }
}

void BlobReader::check_header() const {
  const uint32_t type = nibble(header_.encoding, 0);
  if (type < type_number(TypeCode::Bool) || type > type_number(TypeCode::User) ||
      (header_.encoding & ~0x111fU) != 0) {
    BITGB_REFUSE("%#x is no encoding of a type and index widths", header_.encoding);
  }
  const bool user = type_code() == TypeCode::User;
  if (user ? header_.type_size == 0 : header_.type_size != builtin_type(type_code()).size) {
    BITGB_REFUSE("its type cannot have %" PRIu64 " bytes", header_.type_size);
  }
  if (!std::has_single_bit(header_.layout / 4) || header_.layout / 4 > GxB_FULL) {
    BITGB_REFUSE("%u is no format", header_.layout / 4);
  }
  if (std::max(header_.line_count, header_.line_length) > GxB_INDEX_MAX) {
    BITGB_REFUSE("it has %" PRIu64 " lines of length %" PRIu64 ", and 2^60 is the limit",
                 header_.line_count, header_.line_length);
  }
  const int sparsity = layout().sparsity;
  if ((sparsity == GxB_HYPERSPARSE && header_.stored_rows > header_.line_count) ||
      (sparsity == GxB_SPARSE && header_.stored_rows != header_.line_count)) {
    BITGB_REFUSE("it stores %" PRIu64 " of its %" PRIu64 " lines", header_.stored_rows,
                 header_.line_count);
  }
}

void BlobReader::check_array_sizes() const {
  const Layout held = layout();
  const Index places = saturated_area(header_.line_count, header_.line_length);
  std::array<Index, kArrayCount> counts{};
  counts[kValues] = places;
  if (held.is_compressed()) {
    const Index entries = header_.version >= kFirstWithEntryCount
                              ? header_.entries
                              : header_.array_bytes[kIndices] / element_size(kIndices);
    if (entries > places) {
      BITGB_REFUSE("%" PRIu64 " entries cannot fit %" PRIu64 " places", entries, places);
    }
    counts[kOffsets] = header_.stored_rows + 1;
    counts[kLines] = held.sparsity == GxB_HYPERSPARSE ? header_.stored_rows : 0;
    counts[kIndices] = counts[kValues] = entries;
  }
  if (held.sparsity == GxB_BITMAP) counts[kPresent] = places;
  if (is_iso()) counts[kValues] = 1;
  for (size_t array = 0; array < kArrayCount; ++array) {
    const size_t size = element_size(static_cast<ArrayName>(array));
    const uint64_t bytes = header_.array_bytes[array];
    if (bytes % size != 0 || bytes / size != counts[array]) {
      BITGB_REFUSE("its %s take %" PRIu64 " bytes, but should be %" PRIu64 " of %zu bytes each",
                   kArrayNames[array], bytes, counts[array], size);
    }
  }
}

void BlobReader::check_blocks(ArrayName array) const {
  const uint64_t bytes = header_.array_bytes[array];
  const size_t blocks = arrays_[array].ends.size() / sizeof(uint64_t);
  const Compression how = Compression::of(header_.blocking[array].method);
  // The one value of an iso matrix may be left out, and is then zero.
  bool sound = blocks != 0 || bytes == 0 || (array == kValues && is_iso());
  if (how.is_none() && blocks != 0) sound = blocks == 1 && arrays_[array].data.size() == bytes;
  if (!how.is_none() && blocks != 0) {
    sound = bytes / blocks <= kLargestBlock;
    for (size_t at = 0; sound && at < blocks; ++at) {
      const uint64_t size = block_begin(bytes, at + 1, blocks) - block_begin(bytes, at, blocks);
      sound = may_expand_to(how, block(array, at), size);
    }
  }
  if (!sound) {
    BITGB_REFUSE("%zu blocks of %zu bytes in all cannot hold its %" PRIu64 " bytes of %s", blocks,
                 arrays_[array].data.size(), bytes, kArrayNames[array]);
  }
}

size_t BlobReader::element_size(ArrayName array) const {
  if (array == kValues) return header_.type_size;
  if (array == kPresent) return 1;
  return index_bits()[index_role(array, layout().by_col)] / 8;
}

Bytes BlobReader::block(ArrayName array, size_t number) const {
  const Stored& stored = arrays_[array];
  const uint64_t begin = end_of(stored.ends, number);
  const uint64_t end = end_of(stored.ends, number + 1);
  if (begin >= end || end > stored.data.size()) {
    BITGB_REFUSE("block %zu of its %s runs from byte %" PRIu64 " to %" PRIu64 " of %zu", number,
                 kArrayNames[array], begin, end, stored.data.size());
  }
  return stored.data.subspan(begin, end - begin);
}

TypeCode BlobReader::type_code() const {
  return static_cast<TypeCode>(nibble(header_.encoding, 0) - type_number(TypeCode::Bool));
}

const char* BlobReader::type_c_name() const {
  return type_code() == TypeCode::User ? user_c_name_ : builtin_type(type_code()).source.name;
}

Layout BlobReader::layout() const {
  return {static_cast<int>(header_.layout / 4), (header_.layout & 1) != 0};
}

std::array<uint8_t, 3> BlobReader::index_bits() const {
  std::array<uint8_t, 3> bits{};
  for (size_t rank = 0; rank < kIndexArrays.size(); ++rank) {
    bits[index_role(kIndexArrays[rank], layout().by_col)] =
        nibble(header_.encoding, width_shift(rank)) != 0 ? 32 : 64;
  }
  return bits;
}

// These are advice, so a senseless one gives way to the default.
BlobSettings BlobReader::settings() const {
  BlobSettings settings{default_policy(header_.line_count, header_.line_length), {}, name_};
  FormatPolicy& policy = settings.policy;
  if (const uint32_t allowed = header_.control & GxB_ANY_SPARSITY; allowed != 0) {
    policy.allowed = static_cast<int>(allowed);
  }
  policy.hyper_switch = unless_nan(header_.hyper_switch, policy.hyper_switch);
  policy.bitmap_switch = unless_nan(header_.bitmap_switch, policy.bitmap_switch);
  for (size_t rank = 0; rank < kIndexArrays.size(); ++rank) {
    const uint32_t hint = nibble(header_.control, hint_shift(rank));
    settings.index_hints[index_role(kIndexArrays[rank], layout().by_col)] =
        hint <= 2 ? 32 * hint : 0;
  }
  settings.wide = layout().is_compressed() && nibble(header_.encoding, width_shift(0)) == 0;
  return settings;
}

const Type& BlobReader::checked_type(const Type* expected) const {
  if (type_code() != TypeCode::User) {
    const Type& type = builtin_type(type_code());
    if (expected == nullptr || expected == &type) return type;
  } else if (expected != nullptr && expected->code == TypeCode::User &&
             expected->size == header_.type_size) {
    const char* c_name = expected->source.name != nullptr ? expected->source.name : "";
    if (std::strcmp(c_name, user_c_name_) == 0) return *expected;
  }
  fail(GrB_DOMAIN_MISMATCH,
       "the blob's type has the C name \"%.100s\" and %" PRIu64 " bytes, but %.100s was given",
       type_c_name(), header_.type_size,
       expected != nullptr ? bitgb::type_name(*expected) : "no type");
}

Buffer BlobReader::expanded(ArrayName array) const {
  const uint64_t bytes = header_.array_bytes[array];
  const size_t blocks = arrays_[array].ends.size() / sizeof(uint64_t);
  const Compression how = Compression::of(header_.blocking[array].method);
  if (blocks == 0) return Buffer::zeroed(bytes);
  if (how.is_none()) return Buffer::copy_of(arrays_[array].data.data(), bytes);
  Buffer buffer(bytes);
  std::byte* to = buffer.edit();
  run_tasks(blocks, threads_for(bytes), [&](size_t at, int /*thread*/) {
    const uint64_t begin = block_begin(bytes, at, blocks);
    if (!decompress(how, block(array, at),
                    {to + begin, block_begin(bytes, at + 1, blocks) - begin})) {
      BITGB_REFUSE("block %zu of its %s does not decompress", at, kArrayNames[array]);
    }
  });
  return buffer;
}

Content BlobReader::read(const Type* expected) const {
  const Type& type = checked_type(expected);
  Parts parts{layout(), header_.line_count, header_.line_length, header_.entries, is_iso()};
  if (parts.layout.by_col) std::swap(parts.nrows, parts.ncols);
  for (const ArrayName array : {kOffsets, kLines, kPresent, kIndices, kValues}) {
    const size_t size = element_size(array);
    const TypeCode code = size == 8   ? TypeCode::UInt64
                          : size == 4 ? TypeCode::UInt32
                                      : TypeCode::Int8;
    *arrays_of(parts)[array] = {expanded(array), array == kValues ? &type : &builtin_type(code),
                                header_.array_bytes[array] / size};
  }
  if (type.code == TypeCode::Bool) {
    auto* values = parts.values.buffer.edit_as<uint8_t>();
    for (Index at = 0; at < parts.values.count; ++at) values[at] = values[at] != 0 ? 1 : 0;
  }
  Content content = assembled_or_refused(parts);
  if (parts.layout.is_compressed() && content.nvals() != parts.indices.count) {
    BITGB_REFUSE("its offsets cover %" PRIu64 " of its %" PRIu64 " indices", content.nvals(),
                 parts.indices.count);
  }
  return with_iso_detected(in_usual_form(std::move(content), false));
}

}  // namespace bitgb
