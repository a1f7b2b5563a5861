#include "storage/convert.hpp"

#include <atomic>

#include "storage/reformat.hpp"
#include "storage/transpose.hpp"
#include "storage/values.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

enum class Move { SparseToDense, DenseToSparse };

// The values of `from`, laid out for the other format of the same entries.
Buffer moved_values(const Content& from, const Pattern& sparse, Move move) {
  const size_t size = from.type->size;
  const Index cols = sparse.cols();
  const bool spread = move == Move::SparseToDense;
  Buffer result(array_bytes(spread ? sparse.rows() * cols : sparse.entries(), size));
  std::byte* to = result.edit();
  const std::byte* values = from.values.data();
  const Index work = work_per_indexed_entry() * sparse.entries();
  parallel_ranges(sparse.entries(), work, [&](Index begin, Index end) {
    sparse.compressed().visit([&](auto rows) {
      for_row_parts(rows, {begin, end}, [&](Index row, Extent run) {
        const auto* columns = rows.columns + run.begin;
        if (spread) {
          scatter_values(to + row * cols * size, values + run.begin * size, columns, run.size(),
                         size);
        } else {
          gather_values(to + run.begin * size, values + row * cols * size, columns, run.size(),
                        size);
        }
      });
    });
  });
  return result;
}

const std::byte* first_value(const Content& content) {
  if (!content.pattern->is_bitmap()) return content.values.data();
  const Word* words = content.pattern->bits();
  Index at = 0;
  while (words[at] == 0) ++at;
  return content.value(64 * at + std::countr_zero(words[at]));
}

bool all_values_equal(const Content& content, const std::byte* value) {
  const size_t size = content.type->size;
  const Index slots = content.pattern->value_slots();
  if (!content.pattern->is_bitmap()) {
    return std::memcmp(value, value + size, (slots - 1) * size) == 0;
  }
  bool equal = true;
  for (Index word = 0; equal && word < words_for(slots); ++word) {
    for_each_bit(content.pattern->bits()[word], 64 * word, [&](Index position) {
      equal = equal && std::memcmp(value, content.value(position), size) == 0;
    });
  }
  return equal;
}

}  // namespace

Content reoriented(Content content, bool by_col) {
  if (content.by_col == by_col) return content;
  content.by_col = by_col;
  if (content.iso || content.nvals() == 0) {
    content.pattern = transposed_pattern(content.pattern);
    return content;
  }
  Transposed flipped = transpose(*content.pattern, content.values, content.type->size);
  content.pattern = std::move(flipped.pattern);
  content.values = std::move(flipped.values);
  return content;
}

Content as_sparse(Content content) {
  if (content.pattern->is_sparse()) return content;
  PatternRef sparse = compress_pattern(*content.pattern);
  if (!content.iso && content.pattern->is_bitmap()) {
    content.values = moved_values(content, *sparse, Move::DenseToSparse);
  }
  content.pattern = std::move(sparse);
  return content;
}

Content as_sparse(Content content, bool hyper) {
  content = as_sparse(std::move(content));
  const Pattern& pattern = *content.pattern;
  if (pattern.is_hyper() == hyper) return content;
  content.pattern = Pattern::sparse(pattern.rows(), pattern.cols(),
                                    pattern.compressed().with_hyper(hyper, pattern.rows()));
  return content;
}

Content as_bitmap(Content content) {
  const Pattern& pattern = *content.pattern;
  if (pattern.is_bitmap()) return content;
  PatternRef bitmap = bitmap_pattern(pattern);
  if (!content.iso && pattern.is_sparse()) {
    content.values = moved_values(content, pattern, Move::SparseToDense);
  }
  content.pattern = std::move(bitmap);
  return content;
}

Content as_full(Content content) {
  if (!content.pattern->is_full()) {
    content.pattern = Pattern::full(content.pattern->rows(), content.pattern->cols());
  }
  return content;
}

Content without_iso(Content content) {
  if (!content.iso) return content;
  const size_t size = content.type->size;
  const Index slots = content.pattern->value_slots();
  Buffer values(array_bytes(slots, size));
  std::byte* to = values.edit();
  if (content.nvals() != 0) {
    parallel_ranges(slots, slots / 4, [&](Index begin, Index end) {
      fill_values(to + begin * size, content.values.data(), end - begin, size);
    });
  }
  content.values = std::move(values);
  content.iso = false;
  return content;
}

Content with_iso_detected(Content content) {
  if (content.iso || content.nvals() == 0) return content;
  const std::byte* value = first_value(content);
  if (!all_values_equal(content, value)) return content;
  return Content::iso_on(content.pattern, {content.type, value}, content.by_col);
}

Content as_type(Content content, const Type& type) {
  const Type& from = *content.type;
  if (&from == &type) return content;
  const Index slots = content.iso ? 1 : content.pattern->value_slots();
  Buffer values(array_bytes(slots, type.size));
  std::byte* to = values.edit();
  parallel_ranges(slots, slots / 2, [&](Index begin, Index end) {
    cast(to + begin * type.size, type, content.value(begin), from, end - begin);
  });
  content.type = &type;
  content.values = std::move(values);
  return content;
}

}  // namespace bitgb
