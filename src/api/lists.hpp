// Arguments that stand for lists: arrays, ranges, and vectors read as a descriptor says.
#pragma once

#include "api/collection.hpp"
#include "cpu/index/index_list.hpp"
#include "storage/io/exchange.hpp"

namespace bitgb {

// A vector's values, or for GxB_USE_INDICES its indices, in the order of its entries.
TypedArray listed(const Matrix& vector, int reading);

// An index list, and the array that it reads if that is not the caller's.
struct HeldList : IndexList {
  Buffer storage{};
};

// The rows or the columns that an extract or an assign addresses.
class Indices {
 public:
  Indices(const GrB_Index* indices, GrB_Index count) : indices_(indices), count_(count) {}
  // A null vector is GrB_ALL.
  Indices(GrB_Vector vector = nullptr) : indices_(GrB_ALL), vector_(vector) {}

  HeldList as_rows(const Descriptor& options) const {
    return read(options.row_list, "the list of rows");
  }
  HeldList as_cols(const Descriptor& options) const {
    return read(options.col_list, "the list of columns");
  }

 private:
  HeldList read(int reading, const char* what) const;

  const GrB_Index* indices_;
  GrB_Index count_ = 0;
  GrB_Vector vector_ = nullptr;
};

}  // namespace bitgb
