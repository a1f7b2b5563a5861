#include "ops/transpose.hpp"

#include "ops/write_back.hpp"

namespace bitgb {

void transpose(const Output& c, Input a) {
  check_output(c, a.type(), a.ncols(), a.nrows());
  if (c.mask.matrix == nullptr) return write_back(c, a.read().transposed());
  auto [input, allowed] = read_masked(c, {a.matrix, !a.transposed});
  write_back(c, Expression::copy(std::move(input)), allowed);
}

}  // namespace bitgb
