// Dot products with values: finds the places to compute, and gives the result as a bitmap or as a
// subset of a sparse pattern.
#include "cpu/csr/entry_ranges.hpp"
#include "cpu/csr/fused.hpp"
#include "cpu/csr/general.hpp"
#include "cpu/csr/per_thread.hpp"
#include "cpu/csr/products.hpp"
#include "cpu/csr/shortcuts.hpp"
#include "cpu/elementwise/filter.hpp"
#include "storage/convert.hpp"
#include "support/parallel.hpp"

namespace bitgb::csr {
namespace {

// Without a positive mask each row on the left reads all of the right operand. Past this many
// sparse rows, transposing it for Gustavson's method costs less.
constexpr Index kMostUnmaskedRows = 64;

// Hands each thread a DotRow of the best kind for so many dot products.
class DotRows {
 public:
  DotRows(const Product& product, Index targets)
      : product_(product), work_(work_of(product, targets)), rows_(threads()) {
    const Pattern& right = *product.right.pattern;
    const bool is_left_dense = !product.left.pattern->is_sparse();
    if (!right.is_sparse() && is_left_dense && !product.right.iso && work_ >= right.value_slots() &&
        can_fuse(product)) {
      product_.right = as_sparse(product.right);
    }
    if (product_.right.pattern->is_sparse() &&
        (is_left_dense || suits_dense_array(product.inner(), right))) {
      fused_ = Fused::of(product_, work_);
    }
    // A bitmap saves the search for each term.
    if (!fused_ && !is_left_dense && saturated_area(product.rows(), product.inner()) <= work_) {
      product_.left = as_bitmap(product.left);
    }
  }

  int threads() const { return threads_; }
  DotRow& of(int thread) {
    return rows_.get(thread,
                     [&] { return fused_ ? fused_->dot_row() : general_dot_row(product_); });
  }

 private:
  static Index work_of(const Product& product, Index targets) {
    const Pattern& right = *product.right.pattern;
    // An iso full operand is never walked beyond the entries of the other.
    const bool is_walked = !(right.is_full() && product.right.iso);
    const Pattern& walked = is_walked ? right : *product.left.pattern;
    if (!walked.is_sparse()) return saturated_area(targets, product.inner());
    return saturated_area(targets, 1 + walked.entries() / walked.compressed().slots);
  }

  Product product_;
  Index work_;
  int threads_ = threads_for(work_);
  std::optional<Fused> fused_;
  PerThread<DotRow> rows_;
};

// Cuts [begin, end) at each multiple of 64, and calls visit(first, count) for each run.
template <class Visit>
void for_word_runs(Extent range, Visit&& visit) {
  for (Index first = range.begin; first < range.end;) {
    const Index count = std::min(range.end - first, 64 - first % 64);
    visit(first, count);
    first += count;
  }
}

Content dots_into_bitmap(const Product& product) {
  const Type& type = product.add->type();
  const Index cols = product.cols();
  const Index area = saturated_area(product.rows(), cols);
  Buffer values(array_bytes(area, type.size));
  std::byte* sums = values.edit();
  Array<Word> places = allowed_places(product.mask, product.rows(), cols);
  Word* bits = places.edit();
  DotRows rows(product, product.mask ? count_bits(bits, places.size()) : area);
  for_short_ranges(area, rows.threads(), [&](Extent range, int thread) {
    DotRow& dots = rows.of(thread);
    for (Index row = range.begin / cols; row * cols < range.end; ++row) {
      dots.select(row);
      const Extent part{std::max(range.begin, row * cols), std::min(range.end, (row + 1) * cols)};
      for_word_runs(part, [&](Index first, Index count) {
        const Word wanted = load_bits(bits, first, count);
        if (wanted == 0) return;
        const Word found =
            dots.compute({wanted, first - row * cols, nullptr}, sums + first * type.size);
        bits[first / 64] ^= (wanted ^ found) << first % 64;
      });
    }
  });
  const Index entries = count_bits(bits, places.size());
  return {&type,
          entries == area ? Pattern::full(product.rows(), cols)
                          : Pattern::bitmap(product.rows(), cols, std::move(places), entries),
          std::move(values), false, false};
}

Content dots_at(const Product& product, const PatternRef& places) {
  const Type& type = product.add->type();
  const Index count = places->entries();
  Buffer values(array_bytes(count, type.size));
  std::byte* sums = values.edit();
  auto found = Array<Word>::zeroed(words_for(count));
  Word* bits = found.edit();
  DotRows rows(product, count);
  for_short_ranges(count, rows.threads(), [&](Extent range, int thread) {
    DotRow& dots = rows.of(thread);
    std::array<Index, 64> listed;
    places->compressed().visit([&](auto view) {
      for_row_parts(view, range, [&](Index row, Extent part) {
        dots.select(row);
        for_word_runs(part, [&](Index first, Index length) {
          std::copy_n(view.columns + first, length, listed.data());
          const Targets targets{low_bits(length), 0, listed.data()};
          bits[first / 64] |= dots.compute(targets, sums + first * type.size) << first % 64;
        });
      });
    });
  });
  return Filter(places, std::move(found))({&type, places, std::move(values)});
}

// The pairs of a stored row and a stored column that a missing or complemented mask allows.
PatternRef stored_pairs(const Product& product) {
  const Lines left(*product.left.pattern);
  const Lines right(*product.right.pattern);
  Array<Index> columns(saturated_area(left.slots(), right.slots()));
  Array<Index> ids(left.slots());
  Array<Index> offsets(left.slots() + 1);
  Index* next = columns.edit();
  Index* id = ids.edit();
  Index* offset = offsets.edit();
  offset[0] = 0;
  for (Index slot = 0; slot < left.slots(); ++slot) {
    id[slot] = left.row_of(slot);
    const Index stored = left.extent(slot).size() != 0 ? right.slots() : 0;
    for (Index other = 0; other < stored; ++other) {
      const Index col = right.row_of(other);
      if (!product.mask || !product.mask.pattern->find(id[slot], col)) *next++ = col;
    }
    offset[slot + 1] = next - columns.data();
  }
  const Rows pairs = Rows::hypersparse(ids, offsets, columns);
  const bool wide = needs_wide(product.rows(), product.cols(), pairs.entries());
  return Pattern::sparse(product.rows(), product.cols(),
                         pairs.with_width(wide).with_hyper(left.is_hyper(), product.rows()));
}

}  // namespace

Content dot(const Product& given) {
  Product product = given;
  if (std::optional<Content> result = settle_without_kernel(product)) return *std::move(result);
  const PatternMask& mask = product.mask;
  if (mask.is_positive()) {
    return mask.pattern->is_sparse() ? dots_at(product, mask.pattern) : dots_into_bitmap(product);
  }
  const Lines left(*product.left.pattern);
  if (left.is_sparse() && left.slots() > kMostUnmaskedRows) {
    product.right = reoriented(std::move(product.right), false);
    return gustavson(product);
  }
  if (left.is_hyper() || Lines(*product.right.pattern).is_hyper()) {
    return dots_at(product, stored_pairs(product));
  }
  return dots_into_bitmap(product);
}

Content pull(const Product& product) { return dot(product); }

}  // namespace bitgb::csr
