#include "cpu/spgemm/sparse_accumulator.hpp"

#include "storage/values.hpp"

namespace bitgb::spgemm {
namespace {

template <class Bits>
void take_sums(SumArray sums, std::span<const uint32_t> columns, std::byte* to) {
  auto* stored = reinterpret_cast<Bits*>(sums.values);
  auto* next = reinterpret_cast<Bits*>(to);
  for (const uint32_t col : columns)
    *next++ = std::exchange(stored[col], 0) ^ static_cast<Bits>(sums.bias);
}

}  // namespace

SparseAccumulator::SparseAccumulator(const Monoid& monoid, Index cols)
    : scatter_(monoid), size_(monoid.type().size), columns_(cols) {
  if (scatter_.has_neutral()) {
    zeroed_ = Workspace(array_bytes(cols, size_), Workspace::Fill::Zeroed);
    sums_ = {zeroed_.as<std::byte>(), scatter_.neutral()};
  } else {
    zeroed_ = Workspace(sizeof(Word) * words_for(cols), Workspace::Fill::Zeroed);
    unset_ = Workspace(array_bytes(cols, size_), Workspace::Fill::Anything);
    sums_ = {unset_.as<std::byte>(), 0, zeroed_.as<Word>()};
  }
  zeroed_.mark_zeroed();
}

void SparseAccumulator::add(ScatteredTerms terms) {
  for (size_t done = 0; done < terms.count; done += kListedColumns) {
    const size_t count = std::min(terms.count - done, kListedColumns);
    if (count > room()) make_room();
    add_with([&](SumArray sums, uint32_t* list) {
      return scatter_(sums, {terms.columns + done, terms.values + done * size_, count}, list);
    });
  }
}

void SparseAccumulator::drain(EntryBuffer& piece) {
  const Index first = piece.size();
  columns_.drain(take_list(), piece);
  const std::span<const uint32_t> columns(piece.columns<uint32_t>(first), piece.size() - first);
  std::byte* to = piece.values(first);
  switch (scatter_.has_neutral() ? size_ : 0) {
    case 1: take_sums<uint8_t>(sums_, columns, to); break;
    case 2: take_sums<uint16_t>(sums_, columns, to); break;
    case 4: take_sums<uint32_t>(sums_, columns, to); break;
    case 8: take_sums<uint64_t>(sums_, columns, to); break;
    default:
      gather_values(to, sums_.values, columns.data(), columns.size(), size_);
      for (const uint32_t col : columns) sums_.started[col / 64] = 0;
  }
  zeroed_.mark_zeroed();
}

}  // namespace bitgb::spgemm
