// SpMM: a sparse matrix times a dense or thin one. plan/ chooses among these.
//
// A thin matrix times a structure has no kernel here: "spmm-by-vector" is one SpMV or SpMSpV a row.
#pragma once

#include "cpu/spgemm/valued.hpp"

namespace bitgb::spmm {

// The saxpy method's accumulator for a fused semiring and a full right operand that is not iso.
Owned<spgemm::RowAccumulator> dense(const spgemm::ValuedProduct& product);

}  // namespace bitgb::spmm
