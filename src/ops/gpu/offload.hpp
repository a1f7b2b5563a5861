// Offers work to the GPU. Call these only if may_use_device(), after checking the arguments and
// before reading any operand, since reading brings a vector back to the host.
//
// Each does the whole operation, or declines and changes nothing. A product that the GPU could have
// had may be done on the CPU in here, so that it is timed. Under BITGB_DEVICE=cuda a failure of the
// device is an error; otherwise it is one more reason to decline.
#pragma once

#include <optional>

#include "cpu/index/index_list.hpp"
#include "device/loader.hpp"
#include "ops/product/multiply.hpp"

namespace bitgb::gpu {

// Operations on whole vectors, so that those stay on the device between products. Assign and the
// element-wise ones do the same for thin structures.
bool try_assign(const Output& w, Input u);
bool try_assign(const Output& w, ScalarRef x);
bool try_apply(const Output& w, const UnaryOp& op, Input u);
bool try_apply(const Output& w, const BinaryOp& op, ScalarRef x, Input u);
bool try_apply(const Output& w, const BinaryOp& op, Input u, ScalarRef y);
bool try_apply(const Output& w, const IndexUnaryOp& op, Input u, ScalarRef y);
// Also of a counting product of the GPU's.
bool try_select(const Output& c, const IndexUnaryOp& op, Input a, ScalarRef y);
bool try_ewise_mult(const Output& w, const BinaryOp& op, Input u, Input v);
bool try_ewise_add(const Output& w, const BinaryOp& op, Input u, Input v);
// Gives a 1x1 matrix of the monoid's type, empty if there is nothing to add.
std::optional<Content> try_reduce(const Matrix& u, const Monoid& monoid);

// Gather and scatter of vectors. The mask of the assign is as long as its output.
bool try_extract(const Output& w, Input u, const IndexList& rows);
bool try_assign(const Output& w, Input u, const IndexList& rows);
// These two take their lists from the values of vectors. They come before the checks, since those
// read the lists, and they decline any call that is in error.
bool try_extract(const Output& w, Input u, const Matrix& rows);
bool try_build(Matrix& w, const Matrix& rows, const Matrix& values, const BinaryOp& dup);
// For a program that copies a vector to its own array, and may go on using the vector.
Content read_for_export(const Matrix& matrix);

bool try_mxv(const Output& w, const Semiring& semiring, Input a, const Matrix& u);
bool try_vxm(const Output& w, const Semiring& semiring, const Matrix& u, Input a);

// For a product with an operand or a mask that is only on the device.
bool try_mxm(const Output& c, const Semiring& semiring, Input a, Input b);
// For a product that the planner has given the GPU. One that counts may be put off.
std::optional<ProductResult> try_multiply(const Product& product, bool may_defer);
// Runs a plan for the one-pass kernels of a thin matrix on the GPU, if it suits that. Otherwise
// `carry_out` does.
ProductResult place_product(const Product& product, const Plan& plan, bool may_defer,
                            FunctionRef<ProductResult()> carry_out);
// Of two structures: the pattern, with UINT32 counts if the monoid wants those; and their total.
std::optional<Content> try_tally(const Product& product);
std::optional<Index> try_sum(const Product& product);

}  // namespace bitgb::gpu
