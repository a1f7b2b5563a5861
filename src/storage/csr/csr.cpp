#include "storage/csr/csr.hpp"

#include "support/parallel.hpp"

namespace bitgb {
namespace {

template <class To, class From>
Buffer converted(const From* from, Index count) {
  Array<To> result(count);
  To* to = result.edit();
  parallel_ranges(count, count / 2, [&](Index begin, Index end) {
    for (Index at = begin; at < end; ++at) to[at] = static_cast<To>(from[at]);
  });
  return std::move(result).buffer();
}

template <class To, class From>
CsrArrays converted(CsrView<From> from, bool hyper) {
  return {hyper ? converted<To>(from.ids, from.stored_rows) : Buffer{},
          converted<To>(from.offsets, from.stored_rows + 1),
          converted<To>(from.columns, from.entries()),
          from.stored_rows,
          hyper,
          sizeof(To) == 8};
}

template <class I>
void list_nonempty_rows(CsrView<I> from, CsrArrays& to) {
  const Index most = std::min(from.stored_rows, from.entries()) + 1;
  Array<I> ids(most);
  Array<I> offsets(most);
  I* id = ids.edit();
  I* offset = offsets.edit();
  Index listed = 0;
  for (Index stored = 0; stored < from.stored_rows; ++stored) {
    id[listed] = static_cast<I>(from.row_of(stored));
    offset[listed] = from.offsets[stored];
    listed += from.extent(stored).size() != 0 ? 1 : 0;
  }
  offset[listed] = static_cast<I>(from.entries());
  ids.truncate(listed);
  offsets.truncate(listed + 1);
  to.ids = std::move(ids).buffer();
  to.offsets = std::move(offsets).buffer();
  to.stored_rows = listed;
}

template <class I>
void store_every_row(CsrView<I> from, Index row_count, CsrArrays& to) {
  Array<I> offsets(row_count + 1);
  I* offset = offsets.edit();
  parallel_ranges(row_count + 1, row_count / 2, [&](Index begin, Index end) {
    Index stored = from.stored_row_from(begin);
    for (Index row = begin; row < end; ++row) {
      offset[row] = from.offsets[stored];
      stored += stored < from.stored_rows && from.ids[stored] == row ? 1 : 0;
    }
  });
  to.ids = {};
  to.offsets = std::move(offsets).buffer();
  to.stored_rows = row_count;
}

}  // namespace

CsrArrays CsrArrays::with_width(bool to_wide) const {
  if (to_wide == wide) return *this;
  return wide ? converted<uint32_t>(view<uint64_t>(), hyper)
              : converted<uint64_t>(view<uint32_t>(), hyper);
}

CsrArrays CsrArrays::without_empty_rows() const {
  CsrArrays result = *this;
  result.hyper = true;
  visit([&](auto from) { list_nonempty_rows(from, result); });
  return result;
}

CsrArrays CsrArrays::with_hyper(bool to_hyper, Index row_count) const {
  if (to_hyper == hyper) return *this;
  if (to_hyper) return without_empty_rows();
  CsrArrays result = *this;
  result.hyper = false;
  visit([&](auto from) { store_every_row(from, row_count, result); });
  return result;
}

}  // namespace bitgb
