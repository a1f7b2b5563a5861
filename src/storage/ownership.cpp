#include "storage/ownership.hpp"

#include <array>

namespace bitgb {
namespace {

constinit const Buffer kNone;

// The values, and then the pattern's arrays. Tiles are not among them.
std::array<const Buffer*, 4> arrays_in(const Content& content) {
  const Pattern* pattern = content.pattern.get();
  if (pattern == nullptr || pattern->is_full() || pattern->is_tiles_only())
    return {&content.values, &kNone, &kNone, &kNone};
  if (pattern->is_bitmap())
    return {&content.values, &pattern->bit_array().buffer(), &kNone, &kNone};
  const CsrArrays& rows = pattern->compressed();
  return {&content.values, &rows.ids, &rows.offsets, &rows.columns};
}

struct Keeper {
  const Content& present;
  int arena;

  bool may_keep(const Buffer& array) const {
    if (!array.is_callers()) return array.data() == nullptr || array.arena() == arena;
    return !array.is_borrowed() && std::ranges::any_of(arrays_in(present), [&](const Buffer* own) {
      return own->same_as(array);
    });
  }

  // A program's array may be far longer than the `bytes` in use.
  Buffer kept(const Buffer& array, size_t bytes) const {
    if (may_keep(array)) return array;
    return Buffer::copy_of(array.data(), std::min(bytes, array.size()), arena);
  }

  bool may_keep_pattern(const Content& content) const {
    const Pattern& pattern = *content.pattern;
    if (pattern.is_callers() && content.pattern != present.pattern) return false;
    if (pattern.is_tiles_only()) return arena == 0;
    const auto arrays = arrays_in(content);
    return may_keep(*arrays[1]) && may_keep(*arrays[2]) && may_keep(*arrays[3]);
  }

  PatternRef copy_of(const Pattern& pattern) const {
    if (pattern.is_full()) return Pattern::full(pattern.rows(), pattern.cols());
    if (pattern.is_bitmap()) {
      return Pattern::bitmap(pattern.rows(), pattern.cols(),
                             Array<Word>(kept(pattern.bit_array().buffer(), SIZE_MAX)),
                             pattern.entries());
    }
    CsrArrays rows = pattern.compressed();
    const size_t index_size = rows.wide ? sizeof(uint64_t) : sizeof(uint32_t);
    rows.ids = kept(rows.ids, rows.stored_rows * index_size);
    rows.offsets = kept(rows.offsets, (rows.stored_rows + 1) * index_size);
    rows.columns = kept(rows.columns, pattern.entries() * index_size);
    return Pattern::sparse(pattern.rows(), pattern.cols(), std::move(rows));
  }
};

}  // namespace

[[gnu::flatten]] Content with_own_arrays(Content content, const Content& present, int arena) {
  const Keeper keeper{present, arena};
  if (!keeper.may_keep_pattern(content)) content.pattern = keeper.copy_of(*content.pattern);
  if (!keeper.may_keep(content.values)) {
    const Index slots = content.iso ? 1 : content.pattern->value_slots();
    content.values = keeper.kept(content.values, slots * content.type->size);
  }
  return content;
}

bool has_own_arrays(const Content& content, const Content& present, int arena) {
  const Keeper keeper{present, arena};
  return keeper.may_keep_pattern(content) && keeper.may_keep(content.values);
}

}  // namespace bitgb
