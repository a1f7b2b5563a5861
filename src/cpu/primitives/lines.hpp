// The rows of a pattern in any format and index width, read without a template.
#pragma once

#include "storage/pattern.hpp"

namespace bitgb {

// A line is the Extent of one stored row. In a bitmap or full pattern it spans every column.
class Lines {
 public:
  explicit Lines(const Pattern& pattern) : stored_rows_(pattern.rows()), cols_(pattern.cols()) {
    if (pattern.is_sparse()) {
      rows_ = &pattern.compressed();
      wide_ = rows_->wide;
      stored_rows_ = rows_->stored_rows;
      narrow_view_ = rows_->view<uint32_t>();
      wide_view_ = rows_->view<uint64_t>();
    } else {
      bits_ = pattern.is_bitmap() ? pattern.bits() : nullptr;
      // Positions would overflow in a pattern so large, which has only one value anyway.
      stride_ = pattern.entries() == kMostEntries ? 0 : cols_;
    }
  }

  bool is_sparse() const { return rows_ != nullptr; }
  bool is_hyper() const { return is_sparse() && rows_->hyper; }
  bool is_full() const { return !is_sparse() && bits_ == nullptr; }
  Index stored_rows() const { return stored_rows_; }

  const CsrArrays& compressed() const { return *rows_; }  // sparse only
  // Null unless this is plain 32-bit CSR, as it mostly is.
  const CsrView<uint32_t>* plain() const {
    return is_sparse() && !wide_ && !is_hyper() ? &narrow_view_ : nullptr;
  }

  Index row_of(Index stored) const {
    if (!is_sparse()) return stored;
    return wide_ ? wide_view_.row_of(stored) : narrow_view_.row_of(stored);
  }
  Extent extent(Index stored) const {
    if (!is_sparse()) return {stored * stride_, stored * stride_ + cols_};
    return wide_ ? wide_view_.extent(stored) : narrow_view_.extent(stored);
  }
  Extent find_row(Index row) const {
    if (!is_hyper()) return extent(row);
    return wide_ ? wide_view_.find_row(row) : narrow_view_.find_row(row);
  }

  bool has(Index position) const { return bits_ == nullptr || test_bit(bits_, position); }
  Index column(Extent line, Index position) const {
    if (!is_sparse()) return position - line.begin;
    return wide_ ? wide_view_.columns[position] : narrow_view_.columns[position];
  }
  // The first position from `position` on whose column is not below `target`, or the line's end.
  Index seek(Extent line, Index position, Index target) const {
    if (!is_sparse()) return line.begin + target;
    return wide_ ? gallop(wide_view_.columns, position, line.end, target)
                 : gallop(narrow_view_.columns, position, line.end, target);
  }

  // Calls visit(position, column) for each entry in a part of the line, in rising order.
  template <class Visit>
  void for_each(Extent line, Extent part, Visit&& visit) const {
    if (bits_ != nullptr) {
      for_each_bit(bits_, part.begin, part.end, [&](Index at) { visit(at, at - line.begin); });
    } else {
      for (Index at = part.begin; at < part.end; ++at) visit(at, column(line, at));
    }
  }
  template <class Visit>
  void for_each(Extent line, Visit&& visit) const {
    for_each(line, line, visit);
  }

 private:
  const CsrArrays* rows_ = nullptr;
  bool wide_ = false;
  CsrView<uint32_t> narrow_view_{};
  CsrView<uint64_t> wide_view_{};
  const Word* bits_ = nullptr;
  Index stored_rows_;
  Index cols_;
  Index stride_ = 0;
};

}  // namespace bitgb
