#include "cpu/select/band.hpp"

#include <cstring>
#include <numeric>

#include "cpu/primitives/bitmaps.hpp"
#include "cpu/primitives/mask.hpp"
#include "cpu/select/row_cuts.hpp"
#include "storage/filter.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// A band with fewer than this share of a dense matrix's cells is listed, not marked.
constexpr Index kThinBandShare = 64;
// Entries are copied in whole chunks of one of two sizes, so that most rows cost no loop.
constexpr Index kShortChunk = 8;
constexpr Index kLongChunk = 16;
// Beyond this a call to memcpy is repaid.
constexpr Index kLongestChunked = 256;
constexpr Index kWorkPerRow = 8;
constexpr Index kEntriesPerUnitOfWork = 2;

Extent clipped(int64_t first, int64_t last, Index bound) {
  const int64_t begin = std::clamp<int64_t>(first, 0, bound);
  return {static_cast<Index>(begin),
          static_cast<Index>(std::clamp<int64_t>(last + 1, begin, bound))};
}

// A band laid over a pattern.
class BandCells {
 public:
  BandCells(const Band& band, const Pattern& pattern)
      : diagonals_(band.diagonals),
        width_(pattern.cols()),
        cols_(clipped(band.cols.first, band.cols.last, width_)) {
    if (cols_.size() == 0) return;
    rows_ = clipped(std::max<int64_t>(band.rows.first, cols_.begin - diagonals_.last),
                    std::min<int64_t>(band.rows.last, cols_.end - 1 - diagonals_.first),
                    pattern.rows());
  }

  // The rows that have cells in the band. The rest is about these only.
  Extent rows() const { return rows_; }
  Index begin_of(Index row) const { return std::max<int64_t>(row + diagonals_.first, cols_.begin); }
  Index end_of(Index row) const { return std::min<int64_t>(row + diagonals_.last + 1, cols_.end); }
  Extent columns_of(Index row) const { return {begin_of(row), end_of(row)}; }
  // Every band that select makes is widest in its first or its last row.
  Index widest_row() const {
    return std::max(columns_of(rows_.begin).size(), columns_of(rows_.end - 1).size());
  }
  // Whether any row is cut on that side.
  bool cuts_left() const { return begin_of(rows_.end - 1) != 0; }
  bool cuts_right() const { return end_of(rows_.begin) != width_; }
  Boundary left_side() const { return {diagonals_.first, cols_}; }
  Boundary right_side() const { return {diagonals_.last + 1, cols_}; }

 private:
  Interval diagonals_;
  Index width_;
  Extent cols_;
  Extent rows_;
};

// A run of entries in each of some rows, and where they go among those that are kept.
template <class I>
struct KeptRuns {
  Extent stored_rows;
  const I* begins;
  const I* ends;
  Extent places;
};

// Calls done(stored row, place after its last item) for each run.
template <Index Chunk, class I, class Mover, class Done>
void copy_in_chunks(const KeptRuns<I> runs, Mover move, const std::byte* from, std::byte* to,
                    Done done) {
  const size_t size = move.size();
  Index place = runs.places.begin;
  for (Index stored = runs.stored_rows.begin; stored < runs.stored_rows.end; ++stored) {
    const Index count = runs.ends[stored] - runs.begins[stored];
    const std::byte* source = from + runs.begins[stored] * size;
    std::byte* target = to + place * size;
    place += count;
    // While a chunk more is to be kept, both arrays have room for it.
    if (count <= kLongestChunked && place + Chunk <= runs.places.end) [[likely]] {
      std::memcpy(target, source, Chunk * size);
      for (Index at = Chunk; at < count; at += Chunk)
        std::memcpy(target + at * size, source + at * size, Chunk * size);
    } else {
      std::memcpy(target, source, count * size);
    }
    done(stored, place);
  }
}

template <class I, class Mover, class Done>
void copy_runs(const KeptRuns<I>& runs, Mover move, const void* from, std::byte* to, Done done) {
  const auto* source = static_cast<const std::byte*>(from);
  if (2 * runs.places.size() <= kShortChunk * runs.stored_rows.size())
    return copy_in_chunks<kShortChunk>(runs, move, source, to, done);
  copy_in_chunks<kLongChunk>(runs, move, source, to, done);
}

// Finds the part of each row that is in the band, and then copies those.
template <class I>
class SparseBand {
 public:
  SparseBand(const BandCells& band, CsrView<I> view)
      : band_(band),
        view_(view),
        stored_rows_{view.stored_row_from(band.rows().begin),
                     view.stored_row_from(band.rows().end)},
        threads_(threads_for(kWorkPerRow * stored_rows_.size() +
                             entries_in(stored_rows_) / kEntriesPerUnitOfWork)),
        places_(tasks_for(threads_) + 1),
        offsets_(view.stored_rows + 1) {
    // The cuts of one side wait in the offsets that will replace them.
    I* const waiting = offsets_.edit() + 1;
    if (band.cuts_left() && band.cuts_right()) spare_ = Array<I>(view.stored_rows);
    if (band.cuts_right()) ends_ = waiting;
    if (band.cuts_left()) begins_ = band.cuts_right() ? spare_.edit() : waiting;
    run_tasks(parts(), threads_,
              [&](size_t part, int /*thread*/) { places_[part + 1] = cut(rows_of_part(part)); });
    std::partial_sum(places_.begin(), places_.end(), places_.begin());
  }

  Content of(Content content) && {
    const Index kept = places_.back();
    if (kept == view_.entries()) return content;
    CsrArrays rows = content.pattern->compressed();
    rows.columns = Buffer(array_bytes(kept, sizeof(I)));
    Buffer values = content.iso ? Buffer() : Buffer(array_bytes(kept, content.type->size));
    std::byte* const to_columns = rows.columns.edit();
    std::byte* const to_values = values.edit();
    I* const offset = offsets_.edit();
    run_tasks(parts(), threads_, [&](size_t part, int /*thread*/) {
      const KeptRuns<I> runs = runs_of(part);
      if (!content.iso) {
        with_value_mover(content.type->size, [&](auto move) {
          copy_runs(runs, move, content.values.data(), to_values, [](Index, Index) {});
        });
      }
      copy_runs(runs, ValueMover<sizeof(I)>{}, view_.columns, to_columns,
                [=](Index stored, Index end) { offset[stored + 1] = end; });
    });
    std::fill_n(offset, stored_rows_.begin + 1, 0);
    std::fill(offset + stored_rows_.end + 1, offset + view_.stored_rows + 1, kept);
    rows.offsets = std::move(offsets_).buffer();
    content.pattern =
        Pattern::sparse(content.pattern->rows(), content.pattern->cols(), std::move(rows));
    if (!content.iso) content.values = std::move(values);
    return content;
  }

 private:
  size_t parts() const { return places_.size() - 1; }
  Index entries_in(Extent stored_rows) const {
    return view_.offsets[stored_rows.end] - view_.offsets[stored_rows.begin];
  }
  Extent rows_of_part(size_t part) const {
    return {stored_rows_.begin + part_begin(stored_rows_.size(), part, parts()),
            stored_rows_.begin + part_begin(stored_rows_.size(), part + 1, parts())};
  }

  // Returns the number of entries kept.
  Index cut(Extent stored_rows) const {
    const Index before_end = ends_ != nullptr
                                 ? cut_rows(view_, stored_rows, band_.right_side(), ends_)
                                 : entries_in(stored_rows);
    if (begins_ == nullptr) return before_end;
    return before_end - cut_rows(view_, stored_rows, band_.left_side(), begins_);
  }

  KeptRuns<I> runs_of(size_t part) const {
    return {rows_of_part(part),
            begins_ != nullptr ? begins_ : view_.offsets,
            ends_ != nullptr ? ends_ : view_.offsets + 1,
            {places_[part], places_[part + 1]}};
  }

  const BandCells& band_;
  CsrView<I> view_;
  Extent stored_rows_;  // of the rows that the band reaches
  int threads_;
  List<Index> places_;  // where each part's entries begin in the result, and then their number
  Array<I> offsets_;
  Array<I> spare_;
  I* begins_ = nullptr;  // by stored row; null for a side that is not cut
  I* ends_ = nullptr;
};

Array<Word> band_marks(const BandCells& band, const Pattern& pattern) {
  auto marks = Array<Word>::zeroed(words_for(pattern.value_slots()));
  Word* words = marks.edit();
  for (Index row = band.rows().begin; row < band.rows().end; ++row) {
    const Extent cols = band.columns_of(row);
    set_bit_range(words, row * pattern.cols() + cols.begin, row * pattern.cols() + cols.end);
  }
  for (Index word = 0; pattern.is_bitmap() && word < marks.size(); ++word) {
    words[word] &= pattern.bits()[word];
  }
  return marks;
}

template <class I>
CsrArrays listed_band(const BandCells& band, Index most_entries) {
  const Extent rows = band.rows();
  Array<I> columns(most_entries);
  Array<I> ids(rows.size());
  Array<I> offsets(rows.size() + 1);
  I* column = columns.edit();
  I* id = ids.edit();
  I* offset = offsets.edit();
  Index count = 0;
  for (Index stored = 0; stored < rows.size(); ++stored) {
    id[stored] = rows.begin + stored;
    offset[stored] = count;
    const Extent cols = band.columns_of(rows.begin + stored);
    for (Index col = cols.begin; col < cols.end; ++col) column[count++] = col;
  }
  offset[rows.size()] = count;
  columns.truncate(count);
  return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
}

}  // namespace

Content within_band(Content content, Band band) {
  const Pattern& pattern = *content.pattern;
  const BandCells cells(content.by_col ? band.transposed() : band, pattern);
  if (content.nvals() == 0 || cells.rows().size() == 0) {
    return Content::empty(*content.type, content.nrows(), content.ncols(), content.by_col);
  }
  if (cells.rows().size() == pattern.rows() && !cells.cuts_left() && !cells.cuts_right())
    return content;
  if (content.iso && pattern.is_kept_as_tiles()) {
    content.pattern = kept_selection(pattern, [&](PatternRef slab) {
      return within_band({content.type, std::move(slab), content.values, true, content.by_col},
                         band)
          .pattern;
    });
    return content;
  }
  if (pattern.is_sparse()) {
    return pattern.compressed().visit(
        [&](auto view) { return SparseBand(cells, view).of(content); });
  }
  const Index most = saturated_area(cells.rows().size(), cells.widest_row());
  if (most >= pattern.value_slots() / kThinBandShare) {
    const Filter filter(content.pattern, band_marks(cells, pattern));
    return filter(std::move(content));
  }
  CsrArrays rows =
      with_index_type(needs_wide(pattern.rows(), pattern.cols(), most),
                      [&](auto index) { return listed_band<decltype(index)>(cells, most); });
  const PatternMask listed{Pattern::sparse(pattern.rows(), pattern.cols(), std::move(rows))};
  return with_mask(std::move(content), listed);
}

}  // namespace bitgb
