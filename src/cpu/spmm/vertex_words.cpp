#include "cpu/spmm/vertex_words.hpp"

#include "storage/bit_transpose.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb::spmm {
namespace {

// Each task takes a range of vertices, so that no two write one word.
void scatter_entries(const ThinPattern& thin, Word* words, Index stride) {
  const Pattern& pattern = *thin.pattern;
  pattern.compressed().visit([&](auto rows) {
    parallel_ranges(thin.vertices(), pattern.entries(), [&](Index begin, Index end) {
      if (thin.by_vertex) {
        const Index last = rows.stored_row_from(end);
        for (Index stored = rows.stored_row_from(begin); stored < last; ++stored) {
          Word* own = words + rows.row_of(stored) * stride;
          for (const Index search : rows.columns_of(rows.extent(stored))) set_bit(own, search);
        }
        return;
      }
      for (Index stored = 0; stored < rows.stored_rows; ++stored) {
        const Index search = rows.row_of(stored);
        const auto line = rows.columns_of(rows.extent(stored));
        for (auto at = std::ranges::lower_bound(line, begin); at != line.end() && *at < end; ++at)
          set_bit(words + *at * stride, search);
      }
    });
  });
}

// Calls visit(word, first, count) for each word that holds bits: its place in the vertex words,
// and theirs in a bitmap with a row for each vertex.
template <class Visit>
void for_each_word(const VertexWords& words, Visit visit) {
  parallel_ranges(words.vertices(), words.size(), [&](Index begin, Index end) {
    const Index width = words.width();
    const Index stride = words.stride();
    for (Index vertex = begin; vertex < end; ++vertex) {
      for (Index at = 0; at < width; at += 64)
        visit(vertex * stride + at / 64, vertex * width + at, std::min<Index>(64, width - at));
    }
  });
}

Index count_entries(const Word* words, Index size) {
  std::atomic<Index> entries = 0;
  parallel_ranges(size, size / 4, [&](Index begin, Index end) {
    entries += run_wide(end - begin, [=] { return count_bits(words + begin, end - begin); });
  });
  return entries;
}

}  // namespace

VertexWords::VertexWords(Index vertices, Index width)
    : vertices_(vertices),
      width_(width),
      room_(array_bytes(saturated_area(vertices, stride()) + kStripWords, sizeof(Word)),
            Workspace::Fill::Anything) {
  const size_t misplaced =
      reinterpret_cast<uintptr_t>(room_.as<Word>()) / sizeof(Word) % kStripWords;
  own_ = room_.as<Word>() + (kStripWords - misplaced);
  parallel_ranges(size(), size() / 4, [words = edit()](Index begin, Index end) {
    std::fill(words + begin, words + end, 0);
  });
}

VertexWords::VertexWords(const ThinPattern& thin)
    : vertices_(thin.vertices()), width_(thin.width()) {
  const Pattern& pattern = *thin.pattern;
  if (pattern.is_bitmap() && thin.by_vertex && width_ == 64 * stride()) {
    shared_ = thin.pattern;
    return;
  }
  *this = VertexWords(vertices_, width_);
  Word* words = edit();
  if (pattern.is_sparse()) {
    scatter_entries(thin, words, stride());
  } else if (pattern.is_full()) {
    for_each_word(*this,
                  [=](Index at, Index /*first*/, Index count) { words[at] = low_bits(count); });
  } else if (thin.by_vertex) {
    for_each_word(*this, [=, bits = pattern.bits()](Index at, Index first, Index count) {
      words[at] = load_bits(bits, first, count);
    });
  } else {
    transpose_bits({pattern.bits(), vertices_}, width_, vertices_, {words, 64 * stride()});
  }
}

PatternRef VertexWords::to_pattern(bool by_vertex) const {
  const Word* words = data();
  const Index entries = count_entries(words, size());
  const Index rows = by_vertex ? vertices_ : width_;
  const Index cols = by_vertex ? width_ : vertices_;
  if (entries == 0) return Pattern::empty(rows, cols);
  if (by_vertex && width_ == 64 * stride()) {
    return Pattern::bitmap(rows, cols, Array<Word>(Buffer::copy_of(words, size() * sizeof(Word))),
                           entries);
  }
  auto bitmap = Array<Word>::zeroed(words_for(rows * cols));
  Word* bits = bitmap.edit();
  if (by_vertex) {
    for_each_word(*this,
                  [=](Index at, Index first, Index /*count*/) { or_bits(bits, first, words[at]); });
  } else {
    transpose_bits({words, 64 * stride()}, vertices_, width_, {bits, vertices_});
  }
  return Pattern::bitmap(rows, cols, std::move(bitmap), entries);
}

}  // namespace bitgb::spmm
