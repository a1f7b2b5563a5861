// The union of a large matrix and a small one. Each entry of the small one is searched for, and the
// runs of the large one between those places are copied whole, or moved up within their own
// arrays, with no regard for rows.
#include <cstring>

#include "storage/csr/sparse_union.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace detail {

// For each entry of b, and once more for its end.
template <class I>
struct Landing {
  I position;  // in a, of the first entry that is not before it
  I inserted;  // how many of b's entries before it are new to a

  Index in_union() const { return position + inserted; }
};

}  // namespace detail

namespace {

using detail::Landing;

constexpr uint32_t kWindow = 16;

template <class I>
Index row_in(const CsrView<I>& a, const CsrView<I>& b, Index stored_in_b) {
  return a.ids != nullptr ? stored_in_b : b.row_of(stored_in_b);
}

// The first position in part of a row whose column is not below `column`. Most are near, and are
// found with no branch, by counting the smaller columns in a window, if those are narrow enough for
// vectors.
template <class I>
Index first_not_below(const CsrView<I>& a, Extent part, I column) {
  if (sizeof(I) == sizeof(uint32_t) && part.begin + kWindow <= a.entries()) {
    const I* window = a.columns + part.begin;
    const auto length = static_cast<uint32_t>(std::min<Index>(part.size(), kWindow));
    uint32_t below = 0;
#pragma GCC unroll 1  // unrolled, it is not vectorised
    for (uint32_t k = 0; k < kWindow; ++k) below += (k < length) & (window[k] < column);
    if (below < kWindow) return part.begin + below;
  }
  return gallop(a.columns, part.begin, part.end, column);
}

template <class I>
Array<Landing<I>> find_landings(CsrView<I> a, CsrView<I> b) {
  Array<Landing<I>> landings(b.entries() + 1);
  Landing<I>* at = landings.edit();
  parallel_ranges(b.entries(), 16 * b.entries(), [=](Index begin, Index end) {
    Index position = 0;
    // One loop over the entries, since the end of each short row would be mispredicted.
    for (Index k = begin, stored = b.stored_row_at(begin); k < end; ++k) {
      stored += k == b.offsets[stored + 1] ? 1 : 0;
      while (k == b.offsets[stored + 1]) ++stored;
      Extent row = a.extent(row_in(a, b, stored));
      if (row.size() > kWindow) row.begin = std::max(row.begin, position);
      position = first_not_below(a, row, b.columns[k]);
      const bool is_past = position == row.end;
      const I found = *(is_past ? b.columns + k : a.columns + position);
      at[k] = {static_cast<I>(position), static_cast<I>(I{is_past} | I{found != b.columns[k]})};
    }
  });
  at[b.entries()] = {static_cast<I>(a.entries()), 0};
  I inserted = 0;
  for (Index k = 0; k <= b.entries(); ++k) inserted += std::exchange(at[k].inserted, inserted);
  return landings;
}

// A row's offset moves by what was inserted in the rows before it. `to` may be a's own offsets.
template <class I>
void shift_offsets(CsrView<I> a, CsrView<I> b, const Landing<I>* landings, I* to) {
  parallel_ranges(a.stored_rows + 1, a.stored_rows / 4, [=](Index begin, Index end) {
    constexpr Index kBatch = 512;
    Index shifts[kBatch];
    for (Index next = a.ids != nullptr ? begin : b.stored_row_from(begin); begin < end;
         begin += kBatch) {
      const Index count = std::min(kBatch, end - begin);
      for (Index at = 0; at < count;) {
        const Index stop = (next < b.stored_rows ? row_in(a, b, next) : end) + 1 - begin;
        fill_run(shifts + at, std::min(stop, count) - at, kBatch - at,
                 landings[b.offsets[next]].inserted);
        next += stop <= count ? 1 : 0;
        at = stop;
      }
      for (Index at = 0; at < count; ++at)
        to[begin + at] = static_cast<I>(a.offsets[begin + at] + shifts[at]);
    }
  });
}

// Moves a run of bytes up, and may overwrite any between its old end and its new place. That lets a
// short run go in whole blocks, with no branch on its length.
template <size_t Block>
inline void move_up(std::byte* bytes, Extent run, size_t distance) {
  if (run.size() <= Block && run.end >= Block && distance >= Block) {
    std::memcpy(bytes + run.end - Block + distance, bytes + run.end - Block, Block);
  } else if (distance != 0) {
    std::memmove(bytes + run.begin + distance, bytes + run.begin, run.size());
  }
}

// One of a's arrays, which has been made long enough for the union.
class Growing {
 public:
  Growing(Buffer& array, Index count, Index inserted, size_t size) : count_(count), size_(size) {
    array.extend(array_bytes(count + inserted, size));
    items_ = array.edit();
  }

  // Works from the end, so that no item is overwritten before it has moved. b's item k is at
  // `given` + k * `stride` items.
  template <class I>
  void insert(const Array<Landing<I>>& landings, const void* given, Index stride = 1) noexcept {
    with_value_mover(size_, [&, items = items_, at = landings.data()](auto move) {
      constexpr size_t kSmallBlock = 64;
      const bool has_short_runs = 4 * count_ * size_ <= landings.size() * kSmallBlock;
      Index end = count_;
      for (Index k = landings.size() - 1; k-- > 0; end = at[k].position) {
        const size_t size = move.size();
        const Extent run{at[k].position * size, end * size};
        const size_t distance = at[k + 1].inserted * size;
        has_short_runs ? move_up<kSmallBlock>(items, run, distance)
                       : move_up<2 * kSmallBlock>(items, run, distance);
        move(items, at[k].in_union(), given, k * stride);
      }
    });
  }

 private:
  std::byte* items_;
  Index count_;
  size_t size_;
};

// Makes a hypersparse `a` list b's rows too, the new ones empty. Returns where it stores them.
template <class I>
Array<I> list_rows_of(CsrView<I> b, CsrArrays& a) {
  const I a_bounds[] = {0, static_cast<I>(a.stored_rows)};
  const I b_bounds[] = {0, static_cast<I>(b.stored_rows)};
  const Array<Landing<I>> landings =
      find_landings<I>({nullptr, a_bounds, a.ids.as<I>(), 1}, {nullptr, b_bounds, b.ids, 1});
  const Index inserted = landings[b.stored_rows].inserted;
  Array<I> of_rows(b.stored_rows);
  I* of_row = of_rows.edit();
  Growing ids(a.ids, a.stored_rows, inserted, sizeof(I));
  Growing offsets(a.offsets, a.stored_rows + 1, inserted, sizeof(I));
  for (Index k = 0; k < b.stored_rows; ++k) of_row[k] = a.offsets.as<I>()[landings[k].position];
  ids.insert(landings, b.ids);
  offsets.insert(landings, of_row);
  a.stored_rows += inserted;
  for (Index k = 0; k < b.stored_rows; ++k) of_row[k] = static_cast<I>(landings[k].in_union());
  return of_rows;
}

template <class I>
void insert_in_place(CsrArrays& a, CsrView<I> b, Buffer* values, const Content& written) {
  // From here on a row goes by its place among a's stored rows.
  const Array<I> stored = a.hyper ? list_rows_of(b, a) : Array<I>{};
  if (a.hyper) b.ids = stored.data();
  I* offsets = a.offsets.edit_as<I>();
  const auto rows = [&] { return CsrView<I>{nullptr, offsets, a.columns.as<I>(), a.stored_rows}; };
  const Array<Landing<I>> landings = find_landings(rows(), b);
  const Index inserted = landings[b.entries()].inserted;
  Growing columns(a.columns, a.entries(), inserted, sizeof(I));
  if (values != nullptr) {
    Growing(*values, a.entries(), inserted, written.type->size)
        .insert(landings, written.values.data(), written.iso ? 0 : 1);
  }
  columns.insert(landings, b.columns);
  shift_offsets(rows(), b, landings.data(), offsets);
}

}  // namespace

void unite_in_place(Content& a, const Content& b) {
  auto& pattern = const_cast<Pattern&>(*a.pattern);
  pattern.drop_views();
  CsrArrays& rows = pattern.edit_compressed();
  const CsrArrays given = b.pattern->compressed().with_width(rows.wide);
  given.visit([&](auto view) { insert_in_place(rows, view, a.iso ? nullptr : &a.values, b); });
  pattern.set_entries(rows.entries());
}

namespace detail {

template <class I>
CsrArrays insert_into(CsrArrays arrays, CsrView<I> b, ValueJob* job) {
  const CsrView<I> a = arrays.view<I>();
  const Array<Landing<I>> landings = find_landings(a, b);
  const size_t size = job != nullptr ? job->a.type->size : 0;
  Array<I> columns(a.entries() + landings[b.entries()].inserted);
  if (job != nullptr) job->result = Buffer(array_bytes(columns.size(), size));
  I* const column = columns.edit();
  std::byte* const values = job != nullptr ? job->result.edit() : nullptr;

  parallel_ranges(a.entries(), a.entries() / 4, [&](Index begin, Index end) {
    const Landing<I>* next = std::ranges::upper_bound(landings, begin, {}, &Landing<I>::position);
    for (; begin < end; ++next) {
      const Index count = std::min<Index>(next->position, end) - begin;
      const Index to = begin + next->inserted;
      std::copy_n(a.columns + begin, count, column + to);
      if (job != nullptr && job->a.iso)
        fill_values(values + to * size, job->a.value(0), count, size);
      if (job != nullptr && !job->a.iso)
        std::memcpy(values + to * size, job->a.value(begin), count * size);
      begin += count;
    }
  });
  parallel_ranges(b.entries(), 8 * b.entries(), [&](Index begin, Index end) {
    Matches matches;
    size_t matched = 0;
    for (Index k = begin; k < end; ++k) {
      const Index to = landings[k].in_union();
      column[to] = b.columns[k];
      if (job == nullptr) continue;
      std::memcpy(values + to * size, job->b.value(k), size);
      matches.a[matched] = landings[k].position;
      matches.b[matched] = k;
      matches.result[matched] = to;
      matched += job->overlap && landings[k + 1].inserted == landings[k].inserted ? 1 : 0;
      if (matched == kTagBatch || (matched != 0 && k + 1 == end))
        (*job->overlap)(matches, std::exchange(matched, 0), values);
    }
  });
  Array<I> offsets(a.stored_rows + 1);
  shift_offsets(a, b, landings.data(), offsets.edit());
  arrays.offsets = std::move(offsets).buffer();
  arrays.columns = std::move(columns).buffer();
  return arrays;
}

template CsrArrays insert_into(CsrArrays, CsrView<uint32_t>, ValueJob*);
template CsrArrays insert_into(CsrArrays, CsrView<uint64_t>, ValueJob*);

}  // namespace detail
}  // namespace bitgb
