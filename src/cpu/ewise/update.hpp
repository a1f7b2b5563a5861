// Changing a matrix by a result: the kernel of masks, accumulators and assignment.
#pragma once

#include "cpu/primitives/expression.hpp"

namespace bitgb {

// First the erased cells lose their entries, then the new ones are written or accumulated.
struct Update {
  PatternRef erased;  // may be null; under an accumulator it shares no cell with `entries`
  Expression entries;
  const BinaryOp* accum = nullptr;
};

Content updated(Content content, Update update);

// The same for a bitmap or full matrix, in place: at the cost of the update's entries, unless its
// arrays are shared. False, with nothing done, if the update calls for a new value instead. On
// failure the matrix keeps its value.
bool update_in_place(Content& content, Update& update);

// Computes a full result over the values of a full matrix, if they are its own. False if not.
bool overwrite_in_place(Content& content, Expression& result);

}  // namespace bitgb
