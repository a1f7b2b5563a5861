// GrB_mxm, GrB_mxv and GrB_vxm: checks, and the step to the one form of cpu/primitives/product.hpp.
#include "ops/products.hpp"

#include "cpu/primitives/structure.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/product/multiply.hpp"
#include "plan/planner.hpp"
#include "plan/probing.hpp"
#include "plan/samples.hpp"
#include "storage/convert.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

// The operands in the multiply's order.
void check_types(const Semiring& semiring, const Type& first, const Type& second) {
  const BinaryOp& op = *semiring.multiply;
  if (op.reads_x) require_cast(*op.x_type, first, "the first input");
  if (op.reads_y) require_cast(*op.y_type, second, "the second input");
}

void check_inner_dimension(Input a, Input b) {
  if (a.ncols() == b.nrows()) return;
  fail(GrB_DIMENSION_MISMATCH,
       "cannot multiply %" PRIu64 " by %" PRIu64 " with %" PRIu64 " by %" PRIu64, a.nrows(),
       a.ncols(), b.nrows(), b.ncols());
}

// Whether the output is a full vector, to which the product's own monoid adds it.
bool adds_to_full_vector(const Output& output, const Product& product) {
  const Matrix& target = *output.matrix;
  return output.accum == product.add->op && output.mask.matrix == nullptr && product.rows() == 1 &&
         &target.type() == &product.add->type() && !target.has_changes() &&
         target.held().pattern->is_full();
}

// A program may change or take back its arrays as soon as the call returns.
bool reads_callers_arrays(const Product& product) {
  return product.left.pattern->is_callers() || product.right.pattern->is_callers() ||
         (product.mask && product.mask.pattern->is_callers());
}

// Whether the mask is kept as tiles, and has far more entries than the product has terms. A kernel
// on CSR would expand it.
bool spares_kept_mask(const Matrix& mask, const Product& product) {
  constexpr double kEntriesPerTerm = 16;
  if (!mask.policy().tiles_only || product.inner() == 0) return false;
  const Content& left = product.left;
  const Content& right = product.right;
  const double terms = left.by_col || right.by_col
                           ? static_cast<double>(left.nvals()) * right.nvals() / product.inner()
                           : estimate_terms(*left.pattern, *right.pattern);
  return kEntriesPerTerm * terms < static_cast<double>(mask.nvals());
}

// Whether the mask is so much larger than the product that the write-back had better look up its
// cells.
bool is_probed_afterwards(const Mask& mask, const Product& product, bool flipped) {
  if (mask.matrix != nullptr && spares_kept_mask(*mask.matrix, product)) return true;
  if (mask.matrix == nullptr || !product.left.pattern->is_sparse() || product.left.by_col ||
      product.right.by_col)
    return false;
  const auto outweighs = [&](double cells) {
    return should_probe(*mask.matrix, flipped, mask.structural ? Reading::Entries : Reading::Truth,
                        cells);
  };
  return outweighs(product.left.nvals()) &&
         outweighs(estimate_terms(*product.left.pattern, *product.right.pattern));
}

// A product of ones is one, so its terms need only be found, and not counted.
bool multiplies_ones(const Product& product) {
  return product.add->opcode() == Opcode::Times && product.multiply->opcode == Opcode::Pair;
}

// Whether to compute the transpose of a product of matrices. Operands that are held alike decide,
// since that leaves only the result to transpose.
bool should_flip(const Product& product, const Matrix& output) {
  constexpr Index kLopsided = 16;
  const Content& left = product.left;
  const Content& right = product.right;
  if (product.rows() == 1 || product.cols() == 1) return product.rows() != 1;
  if (left.by_col == right.by_col) return left.by_col;
  // Of columns times rows, the operand that ends up on the left has to be transposed.
  const auto is_far_smaller = [](const Content& a, const Content& b) {
    return a.pattern->is_sparse() && a.nvals() < b.nvals() / kLopsided;
  };
  if (left.by_col && (is_far_smaller(left, right) || is_far_smaller(right, left)))
    return right.nvals() < left.nvals();
  return output.by_col();
}

// The product is the output, or if `flipped` its transpose.
void run(const Output& output, Product product, bool flipped, const char* operation) {
  Matrix& target = *output.matrix;
  const Mask& mask = output.mask;
  if (multiplies_ones(product)) product.add = builtin_monoid(Opcode::Any, product.add->type().code);
  const auto write_nothing = [&] {
    write_back(output,
               Content::empty(product.add->type(), target.nrows(), target.ncols(), target.by_col()),
               Masked::Yes);
  };
  if (mask.matrix == nullptr && mask.complement) return write_nothing();
  const bool masks =
      ((mask.matrix != nullptr && mask.matrix->has_changes()) || should_pass_mask(mask, product)) &&
      !is_probed_afterwards(mask, product, flipped);
  if (masks) product.mask = {mask_pattern(mask, flipped), mask.complement};
  if (masks && product.mask.pattern->is_full()) {
    if (mask.complement) return write_nothing();
    product.mask = {};
  }

  const bool overwrites =
      output.accum == nullptr &&
      (mask.matrix == nullptr || (masks && (output.replace || target.nvals() == 0)));
  const bool may_defer = overwrites && flipped == product.swapped &&
                         &target.type() == &product.add->type() && !reads_callers_arrays(product) &&
                         !settings().blocking.load(std::memory_order_relaxed);
  ProductResult result = multiply(product, operation, may_defer,
                                  adds_to_full_vector(output, product) ? &target : nullptr);
  if (result.accumulated) return;
  if (result.deferred != nullptr) return target.defer(std::move(result.deferred));
  // Letting go of the inputs may leave the output's arrays free to be changed in place.
  product = {};
  result.content.by_col = flipped;
  write_back(output, std::move(result.content),
             masks || mask.matrix == nullptr ? result.masked : Masked::No);
}

Content as_row(const Matrix& vector) { return reoriented(vector.read(), true).transposed(); }

}  // namespace

void mxm(const Output& c, const Semiring& semiring, Input a, Input b) {
  check_types(semiring, a.type(), b.type());
  check_output(c, semiring.add->type(), a.nrows(), b.ncols());
  check_inner_dimension(a, b);
  if (may_use_device() && gpu::try_mxm(c, semiring, a, b)) return;
  Product product{{}, {}, {}, semiring.add, semiring.multiply};
  if (a.matrix->has_changes() && a.matrix->nvals() > b.matrix->nvals()) {
    product.right = b.read();
    product.left = read_for_product(a, true, product.right);
  } else {
    product.left = a.read();
    product.right = read_for_product(b, false, product.left);
  }
  const bool flipped = should_flip(product, *c.matrix);
  run(c, flipped ? transposed(product) : std::move(product), flipped, "mxm");
}

void mxv(const Output& w, const Semiring& semiring, Input a, const Matrix& u) {
  check_types(semiring, a.type(), u.type());
  check_output(w, semiring.add->type(), a.nrows(), u.ncols());
  check_inner_dimension(a, {&u});
  if (may_use_device() && gpu::try_mxv(w, semiring, a, u)) return;
  Content x = as_row(u);
  Content matrix = read_for_product({a.matrix, !a.transposed}, false, x);
  run(w, {std::move(x), std::move(matrix), {}, semiring.add, semiring.multiply, true}, true, "mxv");
}

void vxm(const Output& w, const Semiring& semiring, const Matrix& u, Input a) {
  check_types(semiring, u.type(), a.type());
  check_output(w, semiring.add->type(), a.ncols(), u.ncols());
  check_inner_dimension({&u, true}, a);
  if (may_use_device() && gpu::try_vxm(w, semiring, u, a)) return;
  Content x = as_row(u);
  Content matrix = read_for_product(a, false, x);
  run(w, {std::move(x), std::move(matrix), {}, semiring.add, semiring.multiply}, true, "vxm");
}

}  // namespace bitgb
