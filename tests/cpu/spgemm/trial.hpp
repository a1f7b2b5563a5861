// One product on compressed rows, run in many ways and checked against the model.
#pragma once

#include <optional>

#include "harness/catch.hpp"
#include "model/model.hpp"

namespace csr {

using model::Dense;
using model::Index;
using model::Layout;
using model::Type;

enum class Masking { none, positive, complement };
inline constexpr std::array kMaskings = {Masking::none, Masking::positive, Masking::complement};

// How the operands are held. The right one by row leads to Gustavson's method, and by column to dot
// products.
struct Storage {
  Layout left{GxB_SPARSE};
  Layout right{GxB_SPARSE};
  Layout mask{GxB_SPARSE};
  bool wide = false;  // sparse matrices get 64-bit indices
  Index spacing = 1;  // index i stands at i * spacing, so the dimensions grow and nothing else
};

class Trial {
 public:
  Trial(const model::Semiring& ring, Dense left, Dense right, Dense mask);

  // C<M> = A * B, on one thread and on several.
  void check(Masking masking, const Storage& storage) const;
  // With every masking, and the right operand by row and by column.
  void check_all(Storage storage = {}) const;

 private:
  model::Semiring ring_;
  Dense left_;
  Dense right_;
  Dense mask_;
  Dense product_;
};

test::Matrix stored(const Dense& dense, const Layout& layout, const Storage& storage = {});

// Fails the test unless the entries come out in rising order, and are those expected.
void expect_sorted(GrB_Matrix matrix, const Dense& expected, Index spacing = 1);

}  // namespace csr
