// Tuples become one integer key each, row above column, and go through a stable radix sort from
// the top digit down: the first digit in parallel, the rest within buckets that fit in cache.
#include "storage/csr/assemble.hpp"

#include <atomic>
#include <cstring>
#include <numeric>

#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

constexpr unsigned kDigitBits = 10;
constexpr size_t kInsertionSortLimit = 24;
// With this many rows for each one in use, the result stays hypersparse.
constexpr Index kHyperRatio = 16;

// Where it fits, the tuple's number goes below the key, in the same word. That halves the memory,
// and the sorted words then become the order in place.
struct PackedItem {
  using Key = uint64_t;
  static PackedItem of(Key key, Index tuple) { return {key | tuple}; }
  Key key;
};

template <class K>
struct PairedItem {
  using Key = K;
  static PairedItem of(Key key, Index tuple) { return {key, tuple}; }
  Key key;
  Index tuple;
};

// The widths of a key's fields, from the top down.
struct KeyBits {
  unsigned row;
  unsigned col;
  unsigned tuple;  // 0 unless items are packed
};

struct Place {
  Index row;
  Index col;
  auto operator<=>(const Place&) const = default;
};

template <class I>
Place place_of(TupleLists<I> tuples, Index at) {
  return {tuples.rows != nullptr ? tuples.rows[at] : 0, tuples.cols[at]};
}

[[noreturn]] void refuse_tuple(Index at, Place place, Place limit, bool by_col) {
  if (by_col) {
    std::swap(place.row, place.col);
    std::swap(limit.row, limit.col);
  }
  fail(GrB_INDEX_OUT_OF_BOUNDS,
       "tuple %" PRIu64 " is at (%" PRIu64 ", %" PRIu64 "), outside the %" PRIu64 " by %" PRIu64
       " matrix",
       at, place.row, place.col, limit.row, limit.col);
}

// Whether the tuples are in order already.
template <class I>
bool check_tuples(TupleLists<I> tuples, Place limit, bool by_col) {
  std::atomic<bool> sorted = true;
  parallel_ranges(tuples.count, tuples.count, [&](Index begin, Index end) {
    Place previous = place_of(tuples, begin == 0 ? 0 : begin - 1);
    bool falls = false;
    for (Index at = begin; at < end; ++at) {
      const Place place = place_of(tuples, at);
      if (place.row >= limit.row || place.col >= limit.col) refuse_tuple(at, place, limit, by_col);
      falls |=
          (place.row < previous.row) | ((place.row == previous.row) & (place.col < previous.col));
      previous = place;
    }
    if (falls) sorted = false;
  });
  return sorted;
}

template <class Item>
void insertion_sort(Item* items, size_t count) {
  for (size_t next = 1; next < count; ++next) {
    const Item item = items[next];
    size_t at = next;
    for (; at > 0 && items[at - 1].key > item.key; --at) items[at] = items[at - 1];
    items[at] = item;
  }
}

// Sorts items whose places differ in their low `bits` only, which stand above `tuple_bits` others.
template <class Item>
void radix_sort(Item* items, Item* spare, size_t count, unsigned bits, unsigned tuple_bits) {
  if (bits == 0) return;
  if (count <= kInsertionSortLimit) return insertion_sort(items, count);
  const unsigned width = std::min({bits, kDigitBits, static_cast<unsigned>(std::bit_width(count))});
  const unsigned shift = bits - width;
  const auto digit = [below = shift + tuple_bits, mask = low_bits(width)](auto key) {
    return static_cast<size_t>(key >> below) & mask;
  };
  size_t ends[(1 << kDigitBits) + 1];
  std::fill_n(ends, (1 << width) + 1, 0);
  for (size_t at = 0; at < count; ++at) ++ends[digit(items[at].key) + 1];
  std::partial_sum(ends, ends + (1 << width), ends);
  for (size_t at = 0; at < count; ++at) spare[ends[digit(items[at].key)]++] = items[at];
  std::copy_n(spare, count, items);
  for (size_t bucket = 0, begin = 0; begin < count; begin = ends[bucket++]) {
    const size_t size = ends[bucket] - begin;
    if (size > kInsertionSortLimit) radix_sort(items + begin, spare, size, shift, tuple_bits);
  }
  // One pass finishes the small buckets: no item moves out of its own.
  insertion_sort(items, count);
}

// Returns how many items are left.
template <class Item>
Index keep_last_of_each_place(Item* items, Index count, unsigned tuple_bits) {
  Index kept = 0;
  for (Index at = 0; at < count; ++at) {
    items[kept] = items[at];
    kept += at + 1 == count || (items[at].key ^ items[at + 1].key) >> tuple_bits != 0 ? 1 : 0;
  }
  return kept;
}

template <class Item, class I>
Array<Item> sorted_items(TupleLists<I> tuples, KeyBits bits, Repeats repeats) {
  const unsigned width = std::min(
      {bits.row + bits.col, kDigitBits, static_cast<unsigned>(std::bit_width(tuples.count / 64))});
  const unsigned shift = bits.row + bits.col - width;
  const size_t buckets = size_t{1} << width;
  const int parts = threads_for(4 * tuples.count);
  const auto for_each_key = [=](size_t part, auto visit) {
    const Index end = part_begin(tuples.count, part + 1, parts);
    for (Index at = part_begin(tuples.count, part, parts); at < end; ++at) {
      const Place place = place_of(tuples, at);
      const auto key = static_cast<typename Item::Key>(place.row) << bits.col | place.col;
      visit(Item::of(key << bits.tuple, at), part * buckets + static_cast<size_t>(key >> shift));
    }
  };
  List<Index> cursors(parts * buckets);
  run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
    for_each_key(part, [&](Item /*item*/, size_t cursor) { ++cursors[cursor]; });
  });
  List<Index> starts(buckets + 1);
  for (size_t bucket = 0; bucket < buckets; ++bucket) {
    Index next = starts[bucket];
    for (int part = 0; part < parts; ++part)
      next += std::exchange(cursors[part * buckets + bucket], next);
    starts[bucket + 1] = next;
  }
  Array<Item> result(tuples.count);
  Item* items = result.edit();
  run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
    for_each_key(part, [&](Item item, size_t cursor) { items[cursors[cursor]++] = item; });
  });
  List<Array<Item>> spares(parts);
  List<Index> kept(buckets);
  run_tasks(buckets, parts, [&](size_t bucket, int thread) {
    const Index count = starts[bucket + 1] - starts[bucket];
    Array<Item>& spare = spares[thread];
    if (count > std::max(spare.size(), kInsertionSortLimit)) {
      spare = Array<Item>(std::min(2 * count, tuples.count));
    }
    radix_sort(items + starts[bucket], spare.edit(), count, shift, bits.tuple);
    if (repeats == Repeats::MayDrop)
      kept[bucket] = keep_last_of_each_place(items + starts[bucket], count, bits.tuple);
  });
  if (repeats == Repeats::Keep) return result;
  Index end = 0;
  for (size_t bucket = 0; bucket < buckets; end += kept[bucket++]) {
    if (end != starts[bucket])
      std::memmove(items + end, items + starts[bucket], kept[bucket] * sizeof(Item));
  }
  result.truncate(end);
  return result;
}

// Builds the pattern, and the runs of duplicates, from the places in sorted order.
template <class I, class PlaceAt>
void compress(Index count, Place limit, const PlaceAt& place_at, SortedTuples& result) {
  struct Tally {
    Index stored_rows = 0;
    Index entries = 0;
  };
  const int parts = threads_for(count);
  // Calls visit(rank, place, tally so far, whether it opens a row) for each first of its place.
  const auto walk = [&](size_t part, Tally tally, auto visit) {
    const Index begin = part_begin(count, part, parts);
    const Index end = part_begin(count, part + 1, parts);
    Place previous = begin == 0 ? limit : place_at(begin - 1);
    for (Index rank = begin; rank < end; ++rank) {
      const Place place = place_at(rank);
      if (place == previous) continue;
      const bool opens_row = place.row != previous.row;
      visit(rank, place, tally, opens_row);
      tally = {tally.stored_rows + (opens_row ? 1 : 0), tally.entries + 1};
      previous = place;
    }
    return tally;
  };
  List<Tally> before(parts + 1);
  run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
    before[part + 1] = walk(part, {}, [](Index, Place, Tally, bool) {});
  });
  std::partial_sum(before.begin(), before.end(), before.begin(), [](Tally a, Tally b) {
    return Tally{a.stored_rows + b.stored_rows, a.entries + b.entries};
  });
  const Tally total = before.back();
  Array<I> ids(total.stored_rows);
  Array<I> offsets(total.stored_rows + 1);
  Array<I> columns(total.entries);
  if (total.entries != count) result.first = Array<Index>(total.entries + 1);
  I* id = ids.edit();
  I* offset = offsets.edit();
  I* column = columns.edit();
  Index* first = result.first.edit();
  run_tasks(parts, parts, [&](size_t part, int /*thread*/) {
    walk(part, before[part], [=](Index rank, Place place, Tally at, bool opens_row) {
      if (opens_row) {
        id[at.stored_rows] = static_cast<I>(place.row);
        offset[at.stored_rows] = static_cast<I>(at.entries);
      }
      column[at.entries] = static_cast<I>(place.col);
      if (first != nullptr) first[at.entries] = rank;
    });
  });
  offset[total.stored_rows] = static_cast<I>(total.entries);
  if (first != nullptr) first[total.entries] = count;
  result.pattern = Pattern::sparse(
      limit.row, limit.col,
      CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns)));
}

template <class PlaceAt>
void compress(Index count, Place limit, const PlaceAt& place_at, SortedTuples& result) {
  with_index_type(needs_wide(limit.row, limit.col, count),
                  [&](auto index) { compress<decltype(index)>(count, limit, place_at, result); });
}

Array<Index> order_of(Array<PackedItem> items, KeyBits bits) {
  Array<Index> order(std::move(items).buffer());
  parallel_ranges(order.size(), order.size() / 2,
                  [words = order.edit(), mask = low_bits(bits.tuple)](Index begin, Index end) {
                    for (Index& word : std::span(words + begin, words + end)) word &= mask;
                  });
  return order;
}

template <class Key>
Array<Index> order_of(const Array<PairedItem<Key>>& items, KeyBits /*bits*/) {
  Array<Index> order(items.size());
  parallel_ranges(order.size(), order.size(),
                  [to = order.edit(), from = items.data()](Index begin, Index end) {
                    for (Index rank = begin; rank < end; ++rank) to[rank] = from[rank].tuple;
                  });
  return order;
}

template <class Item, class I>
void sort_and_compress(TupleLists<I> tuples, Place limit, KeyBits bits, Repeats repeats,
                       SortedTuples& result) {
  Array<Item> sorted = sorted_items<Item>(tuples, bits, repeats);
  const auto place_at = [items = sorted.data(), bits, col_mask = low_bits(bits.col)](Index rank) {
    const auto key = items[rank].key >> bits.tuple;
    return Place{static_cast<Index>(key >> bits.col), static_cast<Index>(key) & col_mask};
  };
  compress(sorted.size(), limit, place_at, result);
  result.order = order_of(std::move(sorted), bits);
}

unsigned bits_below(Index limit) { return std::bit_width(limit - 1); }

}  // namespace

bool sorts_in_words(Index rows, Index cols, Index tuples) {
  return bits_below(rows) + bits_below(cols) + bits_below(tuples) <= 64;
}

template <class I>
SortedTuples sort_to_hypersparse(TupleLists<I> tuples, Index rows, Index cols, bool by_col,
                                 Repeats repeats) {
  SortedTuples result;
  const Place limit{rows, cols};
  const KeyBits packed{bits_below(rows), bits_below(cols), bits_below(tuples.count)};
  const KeyBits paired{packed.row, packed.col, 0};
  if (check_tuples(tuples, limit, by_col)) {
    compress(
        tuples.count, limit, [tuples](Index rank) { return place_of(tuples, rank); }, result);
  } else if (sorts_in_words(rows, cols, tuples.count)) {
    sort_and_compress<PackedItem>(tuples, limit, packed, repeats, result);
  } else if (paired.row + paired.col < 64) {
    sort_and_compress<PairedItem<uint64_t>>(tuples, limit, paired, repeats, result);
  } else {
    sort_and_compress<PairedItem<__uint128_t>>(tuples, limit, paired, repeats, result);
  }
  return result;
}

template SortedTuples sort_to_hypersparse(TupleLists<uint32_t>, Index, Index, bool, Repeats);
template SortedTuples sort_to_hypersparse(TupleLists<uint64_t>, Index, Index, bool, Repeats);

SortedTuples sort_tuples(TupleIndices tuples, Index rows, Index cols, bool by_col) {
  if (tuples.count == 0) return {Pattern::empty(rows, cols), {}, {}};
  SortedTuples result = sort_to_hypersparse(tuples, rows, cols, by_col, Repeats::Keep);
  const CsrArrays& listed = result.pattern->compressed();
  if (rows / kHyperRatio < listed.stored_rows) {
    result.pattern = Pattern::sparse(rows, cols, listed.with_hyper(false, rows));
  }
  return result;
}

}  // namespace bitgb
