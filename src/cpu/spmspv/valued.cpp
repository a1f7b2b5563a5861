// SpMSpV with values. The vector is cut into parts of about equal edges, each thread sums a part in
// an accumulator of its own, and the parts are added up in order.
#include <cstring>
#include <numeric>

#include "cpu/primitives/lines.hpp"
#include "cpu/spgemm/kernels.hpp"
#include "cpu/spmspv/kernels.hpp"
#include "storage/convert.hpp"

namespace bitgb::spmspv {
namespace {

// A pattern whose rows are the same entries, cut at the given positions.
PatternRef cut_into_rows(const CsrArrays& source, const List<Index>& cuts, Index cols) {
  return source.visit([&]<class I>(CsrView<I>) {
    Array<I> offsets(cuts.size());
    std::ranges::copy(cuts, offsets.edit());
    return Pattern::sparse(cuts.size() - 1, cols,
                           CsrArrays::plain(offsets, Array<I>(source.columns)));
  });
}

// The left operand with each row cut into `parts` rows of about equal work.
Content with_rows_split(const Product& product, Index parts) {
  Content left = as_sparse(product.left, false);
  const Lines lines(*left.pattern);
  const Lines right(*product.right.pattern);
  List<Index> cuts{0};
  for (Index row = 0; row < product.rows(); ++row) {
    const Extent line = lines.extent(row);
    Index work = 0;
    lines.for_each(line, [&](Index, Index inner) { work += right.find_row(inner).size(); });
    Index at = line.begin;
    Index done = 0;
    for (Index part = 1; part < parts; ++part) {
      while (done < work / parts * part) done += right.find_row(lines.column(line, at++)).size();
      cuts.push_back(at);
    }
    cuts.push_back(line.end);
  }
  left.pattern = cut_into_rows(left.pattern->compressed(), cuts, product.inner());
  return left;
}

// SECOND on any type.
BinaryOp second_of(const Type& type) {
  BinaryOp second = *builtin_binary_op(Opcode::Second, TypeCode::Bool);
  second.z_type = second.x_type = second.y_type = &type;
  second.loop = [](const BinaryOp& op, void* z, const void*, const void* y, size_t n,
                   const BinaryCoordinates*) { std::memcpy(z, y, n * op.z_type->size); };
  return second;
}

}  // namespace

Content valued(const spgemm::ValuedProduct& product, spgemm::MakeAccumulator accumulator) {
  if (product.parts == 1) return spgemm::saxpy(product, accumulator);
  spgemm::ValuedProduct partial = product;
  partial.left = with_rows_split(product, product.parts);
  partial.mask = {};

  // Adding the parts up is one more product, by a matrix whose row i names the parts of row i.
  Array<uint32_t> columns(partial.rows());
  std::iota(columns.edit(), columns.edit() + columns.size(), 0U);
  List<Index> cuts;
  for (Index row = 0; row <= product.rows(); ++row) cuts.push_back(row * product.parts);
  const Type& type = product.add->type();
  const Content grouping =
      Content::iso_on(cut_into_rows(CsrArrays::single(columns), cuts, partial.rows()),
                      {&type, product.add->identity}, false);
  const BinaryOp second = second_of(type);
  spgemm::ValuedProduct total{
      {grouping, spgemm::saxpy(partial, accumulator), product.mask, product.add, &second}};
  if (product.fused == nullptr) return spgemm::saxpy(total, accumulator);
  fuse(total);
  return spgemm::saxpy(total, spgemm::fused_spa);
}

}  // namespace bitgb::spmspv
