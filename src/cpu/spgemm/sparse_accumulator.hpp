// The sparse accumulator (SPA; Gilbert, Moler and Schreiber, 1992): sums in a dense array, and a
// list of the columns reached. Filling and draining it cost the terms, not the columns.
#pragma once

#include "cpu/primitives/scatter_add.hpp"
#include "support/index_set.hpp"

namespace bitgb::spgemm {

class SparseAccumulator {
 public:
  // Columns that are listed before they move to the set.
  static constexpr Index kListedColumns = 1024;

  // For at most kNarrowLimit columns.
  SparseAccumulator(const Monoid& monoid, Index cols);
  SparseAccumulator(const SparseAccumulator&) = delete;

  void add(ScatteredTerms terms);

  // For a loop of the caller's, which works as ScatterAdd does on at most room() terms:
  // loop(sums, list) returns the list's new end. Sums are stored XOR the neutral value, so that
  // zeroed memory is ready for use.
  template <class Loop>
  void add_with(Loop&& loop) {
    zeroed_.mark_zeroed(false);
    list_end_ = loop(sums_, list_end_);
  }
  // A sum that returns to the neutral value is listed again, so each term needs room in the list.
  Index room() const { return kListedColumns - (list_end_ - list_.data()); }
  void make_room() { columns_.insert_all(take_list()); }

  // Appends the sums in rising order of column, and starts afresh.
  void drain(EntryBuffer& piece);

 private:
  std::span<uint32_t> take_list() { return {list_.data(), std::exchange(list_end_, list_.data())}; }

  ScatterAdd scatter_;
  size_t size_;
  IndexSet columns_;
  Workspace zeroed_;  // the sums, or without a neutral value the bits of those started
  Workspace unset_;   // in that case, the sums
  SumArray sums_{};
  std::array<uint32_t, kListedColumns + IndexSet::kSlack> list_;
  uint32_t* list_end_ = list_.data();
};

}  // namespace bitgb::spgemm
