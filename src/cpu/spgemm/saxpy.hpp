// The frame of the saxpy method (Gustavson, 1978). It splits the rows among threads by their terms,
// masks them and joins them. How one row is summed is left to a RowAccumulator.
#pragma once

#include <array>

#include "cpu/primitives/block_sums.hpp"
#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/collector.hpp"
#include "cpu/spgemm/valued.hpp"
#include "support/function_ref.hpp"

namespace bitgb::spgemm {

class Saxpy {
 public:
  // Counts the work. The mask is not full. All three must outlive this.
  Saxpy(const Pattern& left, const Pattern& right, const PatternMask& mask);

  // Has the right operand's values fetched ahead along with its columns.
  void will_read(const Content& right) {
    right_values_ = right.iso ? nullptr : right.values.data();
    value_size_ = right.type->size;
  }
  // With a null type, only the pattern.
  Content run(const Type* type, FunctionRef<Owned<RowAccumulator>()> make_accumulator);

 private:
  using Sources = std::array<Source, 32>;  // handed over in one call

  struct Forecast {
    Index work = 0;
    Index least = 0;  // bounds on the entries of the result
    Index most = 0;
    void add(const Forecast& other);
  };

  // Each worker's accumulator is made when it first needs one.
  struct Team {
    int threads;
    FunctionRef<Owned<RowAccumulator>()> make;
    PerThread<RowAccumulator> made;

    RowAccumulator& accumulator(size_t worker) { return made.get(static_cast<int>(worker), make); }
  };

  template <class Visit>
  void for_each_source(Index stored, Visit&& visit) const;
  Forecast forecast(Index stored) const;
  BlockSums sum_sizes() const;
  Index row_of_term(const BlockSums& work, Index term) const;
  List<Index> cut_by_work(const BlockSums& work, size_t tasks) const;
  void fetch_ahead(Index position) const;
  Index sum_row(Index stored, Sources& sources, RowAccumulator& accumulator,
                EntryBuffer& piece) const;
  Index estimate_entries(const BlockSums& work, Team& team, EntryLayout layout) const;
  void sum_rows(Extent stored_rows, RowAccumulator& accumulator, EntryBuffer& piece);
  void apply_mask(Index row, Index first, EntryBuffer& piece) const;
  EntryBuffer sum_in_tasks(size_t tasks, int threads, EntryLayout layout,
                           FunctionRef<Owned<RowAccumulator>()> make_accumulator);
  PatternRef pattern_of(EntryBuffer& entries) const;

  Lines left_;
  Lines right_;
  std::optional<Lines> mask_;
  bool are_plain_;  // both are 32-bit CSR, so these two views are set
  CsrView<uint32_t> left_rows_{};
  CsrView<uint32_t> right_rows_{};
  const std::byte* right_values_ = nullptr;
  size_t value_size_ = 0;
  bool complement_;
  Index rows_;
  Index cols_;
  Array<Index> sizes_;  // of each stored row on the left: its terms, and once summed, its entries
  Index* size_of_;
  Forecast total_;
};

}  // namespace bitgb::spgemm
