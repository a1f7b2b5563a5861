#include "storage/io/handover.hpp"

#include "storage/convert.hpp"
#include "storage/io/loan.hpp"
#include "storage/ownership.hpp"

namespace bitgb {
namespace {

// The places in IndexWidths of the three index arrays.
constexpr size_t kOffsetsKind = 0;
size_t lines_kind(Layout layout) { return layout.by_col ? 2 : 1; }
size_t indices_kind(Layout layout) { return layout.by_col ? 1 : 2; }

IndexWidths widths_of(const Parts& parts) {
  IndexWidths widths{};
  if (!parts.layout.is_compressed()) return widths;
  const auto bits = [](const TypedArray& array) -> uint8_t { return array.is_wide() ? 64 : 32; };
  widths[kOffsetsKind] = bits(parts.offsets);
  widths[indices_kind(parts.layout)] = bits(parts.indices);
  if (parts.layout.sparsity == GxB_HYPERSPARSE)
    widths[lines_kind(parts.layout)] = bits(parts.lines);
  return widths;
}

// A caller's arrays may be longer than the matrix needs, and a full matrix's nvals goes unread.
Parts cut_to(const Pattern& pattern, Parts parts) {
  const bool hyper = parts.layout.sparsity == GxB_HYPERSPARSE;
  parts.entries = parts.indices.count = pattern.entries();
  parts.offsets.count = (hyper ? parts.lines.count : parts.line_count()) + 1;
  parts.present.count = pattern.value_slots();
  parts.values.count = parts.iso ? 1 : pattern.value_slots();
  return parts;
}

// The program's arrays that the content could not use as they are, or null if there are none.
std::shared_ptr<const Parts> spare_arrays(Parts parts, const Content& content) {
  const CsrArrays rows = content.pattern->is_sparse() ? content.pattern->compressed() : CsrArrays{};
  const Buffer none;
  const Buffer* in_use[] = {&rows.ids, &rows.offsets, &rows.columns, &none, &content.values};
  bool has_spares = false;
  for (size_t k = 0; k < parts.arrays().size(); ++k) {
    Buffer& array = parts.arrays()[k]->buffer;
    if (!array.is_callers() || array.same_as(*in_use[k])) array = {};
    has_spares = has_spares || array.is_callers();
  }
  return has_spares ? bitgb::make_shared<Parts>(std::move(parts)) : nullptr;
}

// Moves each array into the spare one that it came in, where there is one that still fits.
void refill_spares(Parts& parts, const Parts* spares) {
  if (spares == nullptr) return;
  for (size_t k = 0; k < parts.arrays().size(); ++k) {
    TypedArray& array = *parts.arrays()[k];
    const TypedArray& spare = *spares->arrays()[k];
    if (array.type == nullptr || array.buffer.is_callers() || !spare.buffer.is_exclusive())
      continue;
    const size_t bytes = array.count * array.type->size;
    if (spare.type->size != array.type->size || spare.buffer.size() < bytes) continue;
    std::copy_n(array.buffer.data(), bytes, const_cast<std::byte*>(spare.buffer.data()));
    array.buffer = spare.buffer;
  }
}

Parts with_widths(Parts parts, IndexWidths widths) {
  if (!parts.layout.is_compressed()) return parts;
  const auto convert = [&](TypedArray& array, size_t kind, const Type& (*type)(bool)) {
    const bool wide = widths[kind] == 64;
    array = {array.with_width(wide, array.count), &type(wide), array.count};
  };
  convert(parts.offsets, kOffsetsKind, offset_type);
  convert(parts.indices, indices_kind(parts.layout), index_type);
  if (parts.layout.sparsity == GxB_HYPERSPARSE)
    convert(parts.lines, lines_kind(parts.layout), index_type);
  return parts;
}

}  // namespace

Loaded prepare_load(const Parts& parts, Trust trust, int arena) {
  Loaded loaded{assembled(parts, trust)};
  Content& content = loaded.content;
  loaded.widths = widths_of(parts);
  if (std::ranges::any_of(parts.arrays(), [](auto* array) { return array->buffer.is_callers(); }))
    const_cast<Pattern&>(*content.pattern).mark_as_callers();

  if (parts.given_up || !is_loan(parts)) {
    loaded.arrays = spare_arrays(parts, content);
    // Arrays that await adoption cannot be told from lent ones, and are in the arena already.
    if (!is_loan(parts)) content = with_own_arrays(content, content, arena);
    return loaded;
  }
  loaded.arrays = bitgb::make_shared<Parts>(cut_to(*content.pattern, parts));
  const bool in_place = !parts.jumbled || !parts.layout.is_compressed();
  loaded.access = in_place ? Access::Lent : Access::CopyOfLent;
  content = in_place ? reread(*loaded.arrays, content) : with_own_arrays(content, {}, arena);
  return loaded;
}

IndexWidths index_bits(const Matrix& matrix, const Content& content) {
  if (!content.pattern->is_sparse()) return {64, 64, 64};
  IndexWidths bits = matrix.wanted_widths();
  if (matrix.is_read_only()) return bits;
  // The limits are SuiteSparse's, whose programs read indices as signed and offsets as unsigned.
  if (content.nvals() >= UINT32_MAX) bits[kOffsetsKind] = 64;
  if (matrix.nrows() > kNarrowLimit) bits[1] = 64;
  if (matrix.ncols() > kNarrowLimit) bits[2] = 64;
  return bits;
}

Parts parts_for_container(const Matrix& matrix) {
  if (matrix.is_read_only()) return *matrix.given_arrays();
  const Content content = strictly_conformed(matrix.held(), matrix.policy());
  Parts parts = with_widths(parts_of(content), index_bits(matrix, content));
  refill_spares(parts, matrix.given_arrays());
  return parts;
}

Parts take_apart(Matrix& matrix, Layout layout, bool allow_iso, int arena) {
  Content content = laid_out(matrix.read(), layout);
  if (!allow_iso) content = without_iso(std::move(content));
  if (matrix.is_read_only()) content = with_own_arrays(std::move(content), {}, arena);
  Parts parts = with_widths(parts_of(content), {64, 64, 64});
  if (!matrix.is_read_only()) refill_spares(parts, matrix.given_arrays());

  // The matrix must let go of its arrays before they can be seen to have no other owner. A pattern
  // that nobody else knows holds them meanwhile, so that a failure can put the value back.
  const std::shared_ptr<Pattern> pattern = content.pattern->bare_copy();
  content.pattern = pattern;
  CsrArrays none;
  CsrArrays& rows = layout.is_compressed() ? const_cast<CsrArrays&>(pattern->compressed()) : none;
  Buffer present = std::move(parts.present.buffer);
  Buffer* const holders[] = {&rows.ids, &rows.offsets, &rows.columns, &present, &content.values};
  rows.wide = true;
  for (size_t k = 0; k < parts.arrays().size(); ++k) {
    if (holders[k] != &present) *holders[k] = std::move(parts.arrays()[k]->buffer);
  }
  matrix.replace(Content::empty(matrix.type(), parts.nrows, parts.ncols, layout.by_col));
  try {
    for (size_t k = 0; k < parts.arrays().size(); ++k) {
      if (parts.arrays()[k]->type != nullptr) holders[k]->prepare_release(arena);
    }
  } catch (const Error&) {
    matrix.replace(std::move(content));
    throw;
  }
  for (size_t k = 0; k < parts.arrays().size(); ++k)
    parts.arrays()[k]->buffer = std::move(*holders[k]);
  return parts;
}

}  // namespace bitgb
