// The columns are merged once, into a tag for each entry of the result that says which sides have
// it. Columns and values then follow the tags, with no regard for rows and no branch on the data,
// and the operator overwrites the values of matched entries, a batch at a time.
#include "storage/csr/sparse_union.hpp"

#include <algorithm>
#include <cstring>

#include "algebra/loops.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

using detail::ValueJob;

// From this ratio of sizes on, the smaller matrix is inserted into the larger.
constexpr Index kLopsided = 32;
// Vectors with this many entries are cut into pieces.
constexpr Index kLeastCutVector = 512;
constexpr Index kLeastEntriesPerTask = 8192;
// Rows are merged in vectors if each side has so many entries in them on average.
constexpr Index kLeastVectorRow = 3;
// With a match for so many entries, listing them costs more than an operator on every place.
constexpr Index kEntriesPerListedMatch = 8;

// Lists `count` rows, among which are all of the view's.
template <class I>
Buffer offsets_for(CsrView<I> view, const I* ids, Index count) {
  Array<I> offsets(count + 1);
  I* to = offsets.edit();
  Index stored = 0;
  for (Index at = 0; at < count; ++at) {
    to[at] = view.offsets[stored];
    stored += stored < view.stored_rows && view.ids[stored] == ids[at];
  }
  to[count] = view.entries();
  return std::move(offsets).buffer();
}

// Makes both store the same rows.
template <class I>
void align_stored_rows(CsrArrays& a, CsrArrays& b, Index row_count) {
  if (a.hyper != b.hyper) (a.hyper ? a : b) = (a.hyper ? a : b).with_hyper(false, row_count);
  if (!a.hyper) return;
  Array<I> ids(a.stored_rows + b.stored_rows);
  const I* first = a.ids.as<I>();
  const I* second = b.ids.as<I>();
  const Index count =
      std::set_union(first, first + a.stored_rows, second, second + b.stored_rows, ids.edit()) -
      ids.data();
  ids.truncate(count);
  for (CsrArrays* rows : {&a, &b}) {
    rows->offsets = offsets_for(rows->view<I>(), ids.data(), count);
    rows->ids = ids.buffer();
    rows->stored_rows = count;
  }
}

template <class I>
struct RowPairs {
  CsrView<I> a;
  CsrView<I> b;

  Index before(Index stored) const { return Index{a.offsets[stored]} + b.offsets[stored]; }

  // Where a part begins, when the stored rows are cut into parts of about equal entries.
  Index split(size_t part, size_t parts) const {
    if (part >= parts) return a.stored_rows;
    const Index wanted = before(a.stored_rows) / parts * part;
    const auto is_early = [&](const I& offset) { return before(&offset - a.offsets) < wanted; };
    return std::partition_point(a.offsets, a.offsets + a.stored_rows, is_early) - a.offsets;
  }
};

// One task's share of the result, and the positions at which it begins.
struct Part {
  Extent stored_rows;
  Tag* tags;
  MergePoint at;
  Index entries = 0;
};

// Writes the tags of a part, and the end of each of its rows among them.
template <class I>
class Tagger {
 public:
  Tagger(const RowPairs<I>& rows, Part& part, I* ends)
      : rows_(rows), part_(part), ends_(ends), stored_(part.stored_rows.begin), tag_(part.tags) {
    if constexpr (sizeof(I) == 4) pass_in_vectors();
    open_row();
  }

  bool has_rows() const { return stored_ < part_.stored_rows.end; }
  bool can_step() const { return a_ < a_end_ && b_ < b_end_; }

  void step() {
    const Index in_a = *a_ <= *b_;
    const Index in_b = *b_ <= *a_;
    *tag_++ = in_a * kInA + in_b * kInB;
    a_ += in_a;
    b_ += in_b;
  }

  // Once one side of the row has run out.
  void close_row() {
    tag_ = repeat_tag(b_ < b_end_ ? kInB : kInA, tag_, (a_end_ - a_) + (b_end_ - b_));
    ends_[stored_++] = tag_ - part_.tags;
    open_row();
  }

  void finish() {
    for (; has_rows(); close_row()) {
      while (can_step()) step();
    }
    part_.entries = tag_ - part_.tags;
  }

 private:
  // Takes all rows but those at the end of the arrays, unless they are too short to fill vectors.
  void pass_in_vectors() {
    const InterleaveKernels* kernels = interleave_kernels();
    Extent some = part_.stored_rows;
    if (kernels == nullptr || !has_rows()) return;
    const Extent own = part_.stored_rows;
    for (const CsrView<I>& side : {rows_.a, rows_.b}) {
      const Index entries = side.offsets[own.end] - side.offsets[own.begin];
      if (entries <= kTagGroup || entries < kLeastVectorRow * own.size()) return;
      some.end = std::min(some.end, side.stored_row_at(side.entries() - kTagGroup));
    }
    if (some.end <= some.begin) return;
    kernels->tag_rows(rows_.a, rows_.b, some, tag_, ends_);
    stored_ = some.end;
    tag_ += ends_[stored_ - 1];
  }

  void open_row() {
    if (!has_rows()) return;
    a_ = rows_.a.columns + rows_.a.offsets[stored_];
    b_ = rows_.b.columns + rows_.b.offsets[stored_];
    a_end_ = rows_.a.columns + rows_.a.offsets[stored_ + 1];
    b_end_ = rows_.b.columns + rows_.b.offsets[stored_ + 1];
  }

  const RowPairs<I>& rows_;
  Part& part_;
  I* ends_;
  Index stored_;
  Tag* tag_;
  const I* a_ = nullptr;
  const I* a_end_ = nullptr;
  const I* b_ = nullptr;
  const I* b_end_ = nullptr;
};

// A step waits for the loads of the one before, so two merges in turn take hardly longer than one.
template <class I>
[[gnu::flatten]] void write_tags(Tagger<I> first, Tagger<I> second) {
  while (first.has_rows() && second.has_rows()) {
    while (first.can_step() && second.can_step()) {
      first.step();
      second.step();
    }
    if (first.can_step()) {
      second.close_row();
    } else {
      first.close_row();
    }
  }
  first.finish();
  second.finish();
}

// Two for each task. One thread finds where they begin, so they must not be too many.
size_t parts_for(Index entries, int threads) {
  return 2 * std::clamp<Index>(entries / kLeastEntriesPerTask, threads, tasks_for(threads));
}

template <class I>
List<Part> tagged_parts(const RowPairs<I>& rows, int threads, Array<Tag>& tags, I* ends) {
  const size_t count = parts_for(rows.before(rows.a.stored_rows), threads);
  tags = Array<Tag>(rows.before(rows.a.stored_rows) + count * kTagBlock);
  List<Part> parts(count);
  for (size_t k = 0; k < count; ++k) {
    const Index stored = rows.split(k, count);
    parts[k] = {{stored, rows.split(k + 1, count)},
                tags.edit() + rows.before(stored) + k * kTagBlock,
                {rows.a.offsets[stored], rows.b.offsets[stored], 0}};
  }
  run_tasks(count / 2, threads, [&](size_t task, int /*thread*/) {
    write_tags<I>({rows, parts[2 * task], ends}, {rows, parts[2 * task + 1], ends});
  });
  for (size_t k = 1; k < count; ++k)
    parts[k].at.result = parts[k - 1].at.result + parts[k - 1].entries;
  return parts;
}

template <class I>
struct Side {
  const I* columns;
  const std::byte* values;
  Index position_mask;  // zero if iso
  Index entries;

  // One instruction reads both sides in turn, which hides their order from the hardware.
  void fetch_ahead(Index position, size_t value_size) const {
    constexpr Index kAhead = 128;
    __builtin_prefetch(columns + position + kAhead);
    __builtin_prefetch(values + ((position + kAhead) & position_mask) * value_size);
  }
};

template <class I>
struct Arrays {
  Side<I> sides[2];
  I* columns;
  std::byte* values;
  const InterleaveKernels* kernels;  // null if they cannot move these values
  const BinaryOp* pairwise;

  // Near the end of a side, vectors would read past it.
  bool suit_vectors(const MergePoint& at, size_t count) const {
    return kernels != nullptr && count % kTagGroup == 0 && at.a + count <= sides[0].entries &&
           at.b + count <= sides[1].entries;
  }
};

// Applies the operator at every place, and keeps what it gives at the matches.
void combine_in_place(const BinaryOp& op, const Tag* tags, size_t count, void* of_a, void* values) {
  op(of_a, of_a, values, count);
  with_index_type(op.z_type->size == 8, [=]<class Item>(Item /*item*/) {
    for_each_index(count, [=](size_t k) {
      const Item keep = -Item{tags[k] == (kInA | kInB)};
      Item& value = static_cast<Item*>(values)[k];
      value ^= (value ^ static_cast<const Item*>(of_a)[k]) & keep;
    });
  });
}

// Returns the number of matches that it has listed.
template <class I>
size_t follow_in_vectors(const Arrays<I>& arrays, size_t size, const Tag* tags, size_t count,
                         MergePoint& at, Matches& matches) {
  const auto& [a, b] = arrays.sides;
  const MergePoint first = at;
  const MergePoint taken = arrays.kernels->copy_for(sizeof(I))(
      tags, count, a.columns + at.a, b.columns + at.b, arrays.columns + at.result, nullptr);
  at = {first.a + taken.a, first.b + taken.b, first.result + count};
  if (size == 0) return 0;
  const size_t matched = taken.a + taken.b - count;
  const bool combines_all = arrays.pairwise != nullptr && matched >= count / kEntriesPerListedMatch;
  std::byte* values = arrays.values + first.result * size;
  alignas(64) std::byte of_a[kTagBatch * sizeof(uint64_t)];
  arrays.kernels->copy_for(size)(tags, count, a.values + first.a * size, b.values + first.b * size,
                                 values, combines_all ? of_a : nullptr);
  if (combines_all) {
    combine_in_place(*arrays.pairwise, tags, count, of_a, values);
    return 0;
  }
  if (matched != 0) arrays.kernels->match(tags, count, first, matches);
  return matched;
}

// Copies `count` entries, from b where b has one, and moves `at` on. Returns the number of matches
// that are left to the overlap.
template <class I, class Mover>
size_t follow_tags(Mover move, const Arrays<I> arrays, const Tag* tags, size_t count,
                   MergePoint& at, Matches& matches) {
  const Index first = at.result;
  Index p = at.a;
  Index q = at.b;
  size_t matched = 0;
  if (tags[0] == kInA && std::memcmp(tags, tags + 1, count - 1) == 0) {
    const Side<I> side = arrays.sides[0];
    std::copy_n(side.columns + p, count, arrays.columns + first);
    for (Index k = 0; k < count; ++k)
      move(arrays.values, first + k, side.values, p++ & side.position_mask);
  } else if (arrays.suit_vectors(at, count)) {
    return follow_in_vectors(arrays, move.size(), tags, count, at, matches);
  } else {
    // Tags are shifted out of a word, so that the address of a store waits for no recent load.
    Word word = 0;
    for (Index k = 0; k < count; ++k, word >>= 8) {
      if (k % sizeof word == 0) {
        std::memcpy(&word, tags + k, sizeof word);
        arrays.sides[0].fetch_ahead(p, move.size());
        arrays.sides[1].fetch_ahead(q, move.size());
      }
      const Index in_a = word & kInA;
      const Index in_b = (word & kInB) / kInB;
      const Side<I>& side = arrays.sides[in_b];
      const Index position = in_b != 0 ? q : p;
      arrays.columns[first + k] = side.columns[position];
      move(arrays.values, first + k, side.values, position & side.position_mask);
      matches.a[matched] = p;
      matches.b[matched] = q;
      matches.result[matched] = first + k;
      matched += in_a & in_b;
      p += in_a;
      q += in_b;
    }
  }
  at = {p, q, first + count};
  return matched;
}

template <class I>
void fill_part(const Arrays<I>& arrays, Part part, const ValueJob* job) {
  const auto fill = [&](auto move) {
    Matches matches;
    for (Index done = 0; done < part.entries; done += kTagBatch) {
      const size_t count = std::min(kTagBatch, part.entries - done);
      const size_t matched = follow_tags(move, arrays, part.tags + done, count, part.at, matches);
      if (matched != 0 && job != nullptr && job->overlap)
        (*job->overlap)(matches, matched, arrays.values);
    }
  };
  return job == nullptr ? fill(NoValues{}) : with_value_mover(job->a.type->size, fill);
}

template <class I>
Side<I> side_of(CsrView<I> rows, const Content* content) {
  if (content == nullptr) return {rows.columns, nullptr, 0, rows.entries()};
  return {rows.columns, content->values.data(), content->iso ? 0 : UINT64_MAX, rows.entries()};
}

const InterleaveKernels* kernels_for(const ValueJob* job) {
  const InterleaveKernels* kernels = interleave_kernels();
  if (kernels == nullptr || job == nullptr) return kernels;
  const bool suits = !job->a.iso && !job->b.iso && kernels->copy_for(job->a.type->size) != nullptr;
  return suits ? kernels : nullptr;
}

// Cuts two single rows at the same columns, into pieces that then pass for rows.
template <class I>
void cut_alike(CsrArrays& a, CsrArrays& b, size_t pieces) {
  const CsrView<I> longer = (a.entries() >= b.entries() ? a : b).view<I>();
  List<I> splitters(pieces);
  for (size_t k = 1; k < pieces; ++k) splitters[k] = longer.columns[longer.entries() * k / pieces];
  for (CsrArrays* side : {&a, &b}) {
    const std::span<const I> columns(side->columns.as<I>(), side->entries());
    Array<I> offsets(pieces + 1);
    for (size_t k = 0; k < pieces; ++k)
      offsets.edit()[k] = std::ranges::lower_bound(columns, splitters[k]) - columns.begin();
    offsets.edit()[pieces] = columns.size();
    side->offsets = std::move(offsets).buffer();
    side->stored_rows = pieces;
  }
}

template <class I>
CsrArrays merge(CsrArrays a, CsrArrays b, Index row_count, ValueJob* job) {
  const bool inserts = kLopsided * b.entries() < a.entries();
  if (!inserts || a.hyper) align_stored_rows<I>(a, b, row_count);
  if (inserts) return detail::insert_into(std::move(a), b.view<I>(), job);
  const int threads = threads_for(a.entries() + b.entries() + a.stored_rows);
  const bool is_cut = a.stored_rows == 1 && a.entries() + b.entries() >= kLeastCutVector;
  if (is_cut) cut_alike<I>(a, b, parts_for(a.entries() + b.entries(), threads));
  const RowPairs<I> rows{a.view<I>(), b.view<I>()};
  Array<I> offsets(a.stored_rows + 1);
  offsets.edit()[0] = 0;
  I* ends = offsets.edit() + 1;
  Array<Tag> tags;
  const List<Part> parts = tagged_parts(rows, threads, tags, ends);
  Array<I> columns(parts.back().at.result + parts.back().entries);
  if (job != nullptr) job->result = Buffer(array_bytes(columns.size(), job->a.type->size));
  const Arrays<I> arrays{{side_of(rows.a, job != nullptr ? &job->a : nullptr),
                          side_of(rows.b, job != nullptr ? &job->b : nullptr)},
                         columns.edit(),
                         job != nullptr ? job->result.edit() : nullptr,
                         kernels_for(job),
                         job != nullptr ? job->pairwise : nullptr};
  run_tasks(parts.size(), threads, [&](size_t k, int /*thread*/) {
    const Part part = parts[k];
    for (Index stored = part.stored_rows.begin; stored < part.stored_rows.end; ++stored)
      ends[stored] += part.at.result;
    if (part.entries != 0) fill_part(arrays, part, job);
  });
  if (is_cut) {
    offsets.edit()[1] = static_cast<I>(columns.size());
    offsets.truncate(2);
    a.stored_rows = 1;
  }
  a.offsets = std::move(offsets).buffer();
  a.columns = std::move(columns).buffer();
  return a;
}

PatternRef merge(const Pattern& a, const Pattern& b, ValueJob* job) {
  const bool wide = needs_wide(a.rows(), a.cols(), a.entries() + b.entries());
  CsrArrays rows = with_index_type(wide, [&](auto index) {
    return merge<decltype(index)>(a.compressed().with_width(wide), b.compressed().with_width(wide),
                                  a.rows(), job);
  });
  return Pattern::sparse(a.rows(), a.cols(), std::move(rows));
}

}  // namespace

Content sparse_union(const Content& a, const Content& b, std::optional<Overlap> overlap,
                     const BinaryOp* pairwise) {
  ValueJob job{a, b, overlap, {}, pairwise};
  PatternRef pattern = merge(*a.pattern, *b.pattern, &job);
  return {a.type, std::move(pattern), std::move(job.result), false, a.by_col};
}

PatternRef sparse_union(const Pattern& a, const Pattern& b) { return merge(a, b, nullptr); }

}  // namespace bitgb
