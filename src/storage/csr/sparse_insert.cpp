// The union of a large matrix and a small one. Each entry of the small one is searched for, and the
// runs of the large one between those places are copied whole, with no regard for rows.
#include <cstring>

#include "storage/csr/sparse_union.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb::detail {

// For each entry of b, and once more for its end.
struct Landing {
  Index position;  // in a, of the first entry that is not before it
  Index inserted;  // how many of b's entries before it are new to a
};

namespace {

template <class I>
Index row_in(const CsrView<I>& a, const CsrView<I>& b, Index stored_in_b) {
  return a.ids != nullptr ? stored_in_b : b.row_of(stored_in_b);
}

template <class I>
Array<Landing> find_landings(CsrView<I> a, CsrView<I> b) {
  Array<Landing> landings(b.entries() + 1);
  Landing* at = landings.edit();
  parallel_ranges(b.stored_rows, 16 * b.entries() + b.stored_rows, [=](Index begin, Index end) {
    for (Index stored = begin; stored < end; ++stored) {
      Extent rest = a.extent(row_in(a, b, stored));
      for (Index k = b.offsets[stored]; k < b.offsets[stored + 1]; ++k) {
        rest.begin = gallop(a.columns, rest.begin, rest.end, b.columns[k]);
        at[k] = {rest.begin, rest.begin == rest.end || a.columns[rest.begin] != b.columns[k]};
      }
    }
  });
  at[b.entries()] = {a.entries(), 0};
  Index inserted = 0;
  for (Index k = 0; k <= b.entries(); ++k) inserted += std::exchange(at[k].inserted, inserted);
  return landings;
}

template <class I>
Buffer shifted_offsets(CsrView<I> a, CsrView<I> b, const Landing* landings) {
  Array<I> offsets(a.stored_rows + 1);
  parallel_ranges(
      offsets.size(), offsets.size() / 4, [=, to = offsets.edit()](Index begin, Index end) {
        // A row's offset moves by what was inserted in the rows before it.
        for (Index next = a.ids != nullptr ? begin : b.stored_row_from(begin); begin < end;
             ++next) {
          const Index stop = next < b.stored_rows ? std::min(row_in(a, b, next) + 1, end) : end;
          const auto shift = static_cast<I>(landings[b.offsets[next]].inserted);
          for (; begin < stop; ++begin) to[begin] = a.offsets[begin] + shift;
        }
      });
  return std::move(offsets).buffer();
}

}  // namespace

template <class I>
CsrArrays insert_into(CsrArrays arrays, CsrView<I> b, ValueJob* job) {
  const CsrView<I> a = arrays.view<I>();
  const Array<Landing> landings = find_landings(a, b);
  const size_t size = job != nullptr ? job->a.type->size : 0;
  Array<I> columns(a.entries() + landings[b.entries()].inserted);
  if (job != nullptr) job->result = Buffer(array_bytes(columns.size(), size));
  I* const column = columns.edit();
  std::byte* const values = job != nullptr ? job->result.edit() : nullptr;

  parallel_ranges(a.entries(), a.entries() / 4, [&](Index begin, Index end) {
    const Landing* next = std::ranges::upper_bound(landings, begin, {}, &Landing::position);
    for (; begin < end; ++next) {
      const Index count = std::min(next->position, end) - begin;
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
      const Index to = landings[k].position + landings[k].inserted;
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
  arrays.offsets = shifted_offsets(a, b, landings.data());
  arrays.columns = std::move(columns).buffer();
  return arrays;
}

template CsrArrays insert_into(CsrArrays, CsrView<uint32_t>, ValueJob*);
template CsrArrays insert_into(CsrArrays, CsrView<uint64_t>, ValueJob*);

}  // namespace bitgb::detail
