#include "cpu/primitives/mask.hpp"

#include <cstring>

#include "cpu/primitives/bitmaps.hpp"
#include "storage/filter.hpp"
#include "storage/kept_tiles.hpp"
#include "support/workspace.hpp"

namespace bitgb {
namespace {

// Looking up the few entries of one pattern beats walking the other from this ratio on.
constexpr Index kLopsided = 8;
// Testing a bit beats searching a row, if there are enough tests and the bitmap stays in cache.
constexpr Index kLeastBitTests = 32;
constexpr Index kMostScratchCells = Index{1} << 24;
constexpr Index kThinMatrixLines = 16;

template <class IsMarked>
void mark_batch(Word* marks, const Batch& batch, IsMarked is_marked) {
  for (size_t first = 0; first < batch.count; first += 64) {
    const size_t count = std::min<size_t>(64, batch.count - first);
    Word word = 0;
    for (size_t k = 0; k < count; ++k) word |= Word{is_marked(first + k)} << k;
    marks[(batch.positions.first + first) / 64] = word;
  }
}

// Calls mark(marks, batch) for the batches of a sparse pattern.
template <class Mark>
Array<Word> marks_by_batch(const Pattern& pattern, Needs needs, const Mark& mark) {
  Array<Word> marks(words_for(pattern.entries()));
  Word* words = marks.edit();
  for_each_range(pattern, needs, [&](Extent range) {
    walk(pattern, range, needs, [&](const Batch& batch) { mark(words, batch); });
  });
  return marks;
}

Array<Word> marks_by_bits(const Pattern& pattern, const Word* bits, bool wanted) {
  return marks_by_batch(pattern, {.cells = true}, [=](Word* marks, const Batch& batch) {
    const Index* cells = batch.cells.list;
    mark_batch(marks, batch, [=](size_t k) { return test_bit(bits, cells[k]) == wanted; });
  });
}

Array<Word> marks_by_search(const Pattern& pattern, const Pattern& other, bool wanted) {
  other.compressed();
  return marks_by_batch(pattern, {.coordinates = true}, [&](Word* marks, const Batch& batch) {
    Index found[kBatchEntries];
    find_entries(other, batch, found);
    mark_batch(marks, batch, [&](size_t k) { return (found[k] != kAbsent) == wanted; });
  });
}

Array<Word> marks_by_tiles(const Pattern& pattern, const Pattern& kept, bool wanted) {
  const std::shared_ptr<const TileRuns> runs = TileRuns::of(kept);
  return marks_by_batch(pattern, {.coordinates = true}, [&](Word* marks, const Batch& batch) {
    mark_batch(marks, batch,
               [&](size_t k) { return runs->has_entry(batch.rows[k], batch.cols[k]) == wanted; });
  });
}

// Vectors and thin matrices, with like numbers of entries.
bool suits_scratch_bitmap(const Pattern& pattern, const Pattern& other) {
  return std::min(pattern.rows(), pattern.cols()) <= kThinMatrixLines &&
         saturated_area(pattern.rows(), pattern.cols()) <= kMostScratchCells &&
         pattern.entries() >= std::max(kLeastBitTests, other.entries() / 2);
}

Array<Word> marks_by_scratch_bitmap(const Pattern& pattern, const Pattern& other, bool wanted) {
  Workspace scratch(sizeof(Word) * words_for(pattern.rows() * pattern.cols()),
                    Workspace::Fill::Zeroed);
  set_cells(scratch.as<Word>(), other);
  Array<Word> marks = marks_by_bits(pattern, scratch.as<Word>(), wanted);
  clear_words_of(scratch.as<Word>(), other);
  scratch.mark_zeroed();
  return marks;
}

// Marks all of a sparse pattern but the entries of a much smaller one.
Array<Word> marks_without(const Pattern& pattern, const Pattern& few) {
  auto marks = Array<Word>::zeroed(words_for(pattern.entries()));
  Word* words = marks.edit();
  set_bit_range(words, 0, pattern.entries());
  walk(few, {0, few.entries()}, {.coordinates = true}, [&](const Batch& batch) {
    Index found[kBatchEntries];
    find_entries(pattern, batch, found);
    for (size_t k = 0; k < batch.count; ++k) {
      if (found[k] != kAbsent) clear_bit(words, found[k]);
    }
  });
  return marks;
}

Array<Word> marks_of_dense(const Pattern& pattern, const PatternMask& mask) {
  Array<Word> marks = cell_bits(pattern);
  Word* words = marks.edit();
  if (mask.complement) {
    clear_cells(words, *mask.pattern);
  } else {
    const Word* other = mask.pattern->bits();
    for (Index word = 0; word < words_for(pattern.value_slots()); ++word)
      words[word] &= other[word];
  }
  return marks;
}

Array<Word> marks_within(const Pattern& pattern, const PatternMask& mask) {
  if (!pattern.is_sparse()) return marks_of_dense(pattern, mask);
  const Pattern& other = *mask.pattern;
  const bool wanted = !mask.complement;
  if (other.is_bitmap()) return marks_by_bits(pattern, other.bits(), wanted);
  if (other.is_kept_as_tiles()) return marks_by_tiles(pattern, other, wanted);
  if (!wanted && other.entries() < pattern.entries() / kLopsided) {
    return marks_without(pattern, other);
  }
  if (suits_scratch_bitmap(pattern, other)) return marks_by_scratch_bitmap(pattern, other, wanted);
  return marks_by_search(pattern, other, wanted);
}

// Whether an intersection is better found from the other side. Values that stand on the side that
// leads are compacted, and those on the other must be searched for.
bool other_leads(const Expression& e, const Pattern& other) {
  const Pattern& pattern = *e.pattern;
  if (!pattern.is_sparse()) return pattern.is_full() || other.is_sparse();
  const auto carries_values = [&](const Content& x) { return x.pattern == e.pattern && !x.iso; };
  const Index bias = carries_values(e.x) || carries_values(e.y) ? kLopsided : 1;
  return other.is_sparse() && other.entries() < pattern.entries() / bias;
}

// Masks a pattern that is kept as tiles, unless values would have to follow their entries.
bool mask_on_tiles(Expression& e, const PatternMask& mask) {
  const auto stands_on_it = [&](const Content& x) { return x.pattern == e.pattern; };
  if (!e.pattern->is_kept_as_tiles() || (stands_on_it(e.x) && !e.x.iso) ||
      (stands_on_it(e.y) && !e.y.iso))
    return false;
  PatternRef kept = kept_within(*e.pattern, mask.pattern, mask.complement);
  for (Content* operand : {&e.x, &e.y}) {
    if (stands_on_it(*operand)) operand->pattern = kept;
  }
  e.pattern = std::move(kept);
  return true;
}

void keep_marked(Expression& expression, Array<Word> marks) {
  const Filter filter(expression.pattern, std::move(marks));
  for (Content* operand : {&expression.x, &expression.y}) {
    if (operand->pattern == expression.pattern) *operand = filter(std::move(*operand));
  }
  expression.pattern = filter.pattern();
}

bool same_bytes(const Buffer& a, const Buffer& b, size_t bytes) {
  return a.same_as(b) || bytes == 0 || std::memcmp(a.data(), b.data(), bytes) == 0;
}

// Of one shape and size.
bool same_tiles(const Tiles& a, const Tiles& b) {
  return same_bytes(a.offsets.buffer(), b.offsets.buffer(), sizeof(uint32_t) * a.offsets.size()) &&
         same_bytes(a.columns.buffer(), b.columns.buffer(), sizeof(uint32_t) * a.count()) &&
         same_bytes(a.bits, b.bits, tile_bytes(a.size) * a.count());
}

}  // namespace

void apply_mask(Expression& expression, const PatternMask& mask) {
  if (!mask || expression.entries() == 0) return;
  PatternRef& pattern = expression.pattern;
  const bool covers = mask.pattern == pattern || mask.pattern->is_full();
  if (covers || mask.pattern->entries() == 0) {
    if (covers == mask.complement) pattern = Pattern::empty(pattern->rows(), pattern->cols());
    return;
  }
  PatternMask test = mask;
  if (!mask.complement && other_leads(expression, *mask.pattern)) std::swap(pattern, test.pattern);
  if (test.pattern->is_full() || mask_on_tiles(expression, test)) return;
  keep_marked(expression, marks_within(*pattern, test));
}

void apply_valued_mask(Expression& expression, const Content& mask, bool complement) {
  const Pattern& pattern = *expression.pattern;
  Expression values = Expression::copy(mask);
  values.pattern = expression.pattern;
  Array<Word> marks = true_entries(values);
  const Array<Word> present = mask.pattern->is_bitmap()
                                  ? marks_by_bits(pattern, mask.pattern->bits(), true)
                                  : Array<Word>();
  Word* words = marks.edit();
  for (Index word = 0; word < marks.size(); ++word) {
    if (present.size() != 0) words[word] &= present[word];
    if (complement) words[word] ^= low_bits(pattern.entries() - 64 * word);
  }
  keep_marked(expression, std::move(marks));
}

Content with_mask(Content content, const PatternMask& mask) {
  if (!mask) return content;
  Expression expression = Expression::copy(std::move(content));
  apply_mask(expression, mask);
  return evaluate(std::move(expression));
}

PatternRef with_mask(PatternRef pattern, const PatternMask& mask) {
  Expression expression;
  expression.pattern = std::move(pattern);
  apply_mask(expression, mask);
  return std::move(expression.pattern);
}

Array<Word> allowed_cells(const PatternMask& mask, Index rows, Index cols) {
  const Index area = saturated_area(rows, cols);
  Array<Word> allowed = mask ? cell_bits(*mask.pattern) : Array<Word>::zeroed(words_for(area));
  if (mask.is_positive()) return allowed;
  Word* bits = allowed.edit();
  for (Index word = 0; word < words_for(area); ++word) bits[word] = ~bits[word];
  if (area % 64 != 0) bits[area / 64] &= low_bits(area % 64);
  return allowed;
}

bool same_entries(const Pattern& a, const Pattern& b) {
  if (&a == &b) return true;
  if (a.entries() != b.entries() || a.format() != b.format()) return false;
  if (a.is_full()) return true;
  if (a.is_bitmap()) {
    return same_bytes(a.bit_array().buffer(), b.bit_array().buffer(),
                      sizeof(Word) * words_for(a.value_slots()));
  }
  if (a.is_kept_as_tiles() || b.is_kept_as_tiles()) {
    const unsigned size = (a.is_kept_as_tiles() ? a : b).run_size();
    return same_tiles(*packed_tiles(a, size), *packed_tiles(b, size));
  }
  const CsrArrays& x = a.compressed();
  const CsrArrays& y = b.compressed();
  const size_t width = x.wide ? sizeof(uint64_t) : sizeof(uint32_t);
  return x.wide == y.wide && x.hyper == y.hyper && x.stored_rows == y.stored_rows &&
         (!x.hyper || same_bytes(x.ids, y.ids, x.stored_rows * width)) &&
         same_bytes(x.offsets, y.offsets, (x.stored_rows + 1) * width) &&
         same_bytes(x.columns, y.columns, a.entries() * width);
}

}  // namespace bitgb
