// The result has a row for each pair of rows that have entries. Its columns are written directly,
// and its values are computed from batches of the pairs of entries that make them.
#include "ops/kronecker.hpp"

#include "ops/checks.hpp"
#include "ops/write_back.hpp"
#include "storage/convert.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Pairs of entries, whose products follow each other in the result.
class PairBatch {
 public:
  struct Entry {
    Index position;
    Index row;
    Index col;
  };

  PairBatch(const BinaryOp& op, const Content& a, const Content& b, void* values, Index first)
      : combiner_(op, values_of(a), values_of(b), values, *op.z_type),
        capacity_(std::min(combiner_.capacity(), kBatchEntries)),
        by_col_(a.by_col),
        first_(first) {}

  void add(Entry x, Entry y) {
    x_.set(count_, x);
    y_.set(count_, y);
    if (++count_ == capacity_) flush();
  }

  void flush() {
    const BinaryCoordinates at{x_.coordinates(by_col_), y_.coordinates(by_col_)};
    combiner_.run(Places::listed(x_.positions), Places::listed(y_.positions), {first_}, count_,
                  &at);
    first_ += std::exchange(count_, 0);
  }

 private:
  struct Side {
    Index positions[kBatchEntries];
    Index rows[kBatchEntries];
    Index cols[kBatchEntries];

    void set(size_t k, Entry entry) {
      positions[k] = entry.position;
      rows[k] = entry.row;
      cols[k] = entry.col;
    }
    Coordinates coordinates(bool by_col) const {
      return by_col ? Coordinates{cols, rows} : Coordinates{rows, cols};
    }
  };

  Combiner combiner_;
  size_t capacity_;
  bool by_col_;
  Index first_;
  size_t count_ = 0;
  Side x_;
  Side y_;
};

template <class I>
class KroneckerProduct {
 public:
  KroneckerProduct(const Content& a, const Content& b)
      : a_rows_(listed_rows(a)),
        b_rows_(listed_rows(b)),
        a_(a_rows_.view<I>()),
        b_(b_rows_.view<I>()),
        b_height_(b.pattern->rows()),
        b_width_(b.pattern->cols()) {}

  CsrArrays rows() const {
    Array<I> columns(saturated_area(a_.entries(), b_.entries()));
    Array<I> ids(stored_rows());
    Array<I> offsets(stored_rows() + 1);
    I* column = columns.edit();
    I* id = ids.edit();
    I* offset = offsets.edit();
    offset[stored_rows()] = columns.size();
    parallel_ranges(stored_rows(), columns.size(), [&](Index begin, Index end) {
      for (Index stored = begin; stored < end; ++stored) {
        id[stored] = a_.ids[stored / b_.stored_rows] * b_height_ + b_.ids[stored % b_.stored_rows];
        Index at = offset[stored] = start_of(stored);
        for_each_pair(stored, [&](auto x, auto y) { column[at++] = x.col * b_width_ + y.col; });
      }
    });
    return CsrArrays::hypersparse(std::move(ids), std::move(offsets), std::move(columns));
  }

  Buffer values(const BinaryOp& op, const Content& a, const Content& b) const {
    const Index entries = saturated_area(a_.entries(), b_.entries());
    Buffer values(array_bytes(entries, op.z_type->size));
    std::byte* to = values.edit();
    parallel_ranges(stored_rows(), entries, [&](Index begin, Index end) {
      PairBatch batch(op, a, b, to, start_of(begin));
      for (Index stored = begin; stored < end; ++stored) {
        for_each_pair(stored, [&](auto x, auto y) { batch.add(x, y); });
      }
      batch.flush();
    });
    return values;
  }

 private:
  static CsrArrays listed_rows(const Content& x) {
    return x.pattern->compressed().with_hyper(true, x.pattern->rows()).with_width(sizeof(I) == 8);
  }

  Index stored_rows() const { return a_.stored_rows * b_.stored_rows; }

  Index start_of(Index stored) const {
    const Extent outer = a_.extent(stored / b_.stored_rows);
    return outer.begin * b_.entries() + outer.size() * b_.offsets[stored % b_.stored_rows];
  }

  template <class Visit>
  void for_each_pair(Index stored, const Visit& visit) const {
    const Index i = stored / b_.stored_rows;
    const Index k = stored % b_.stored_rows;
    for (Index p = a_.offsets[i]; p < a_.offsets[i + 1]; ++p) {
      for (Index q = b_.offsets[k]; q < b_.offsets[k + 1]; ++q) {
        visit(PairBatch::Entry{p, a_.ids[i], a_.columns[p]},
              PairBatch::Entry{q, b_.ids[k], b_.columns[q]});
      }
    }
  }

  CsrArrays a_rows_;
  CsrArrays b_rows_;
  CsrView<I> a_;
  CsrView<I> b_;
  Index b_height_;
  Index b_width_;
};

Content product_of(const BinaryOp& op, Content a, Content b) {
  const Index height = a.pattern->rows() * b.pattern->rows();
  const Index width = a.pattern->cols() * b.pattern->cols();
  const Index entries = saturated_area(a.nvals(), b.nvals());
  if (entries == 0) return {op.z_type, Pattern::empty(height, width), {}, false, a.by_col};
  const Expression formula = Expression::binary(op, a, b);
  Content result{op.z_type, nullptr, {}, formula.is_constant(), a.by_col};
  if (result.iso) result.values = constant_value(formula, *op.z_type);
  if (a.pattern->is_full() && b.pattern->is_full()) result.pattern = Pattern::full(height, width);
  if (result.iso && result.pattern != nullptr) return result;
  a = as_sparse(std::move(a));
  b = as_sparse(std::move(b));
  with_index_type(needs_wide(height, width, entries), [&](auto index) {
    const KroneckerProduct<decltype(index)> product(a, b);
    if (result.pattern == nullptr) result.pattern = Pattern::sparse(height, width, product.rows());
    if (!result.iso) result.values = product.values(op, a, b);
  });
  return result;
}

}  // namespace

void kronecker(const Output& c, const BinaryOp& op, Input a, Input b) {
  require_operands(op, a.type(), b.type());
  check_output(c, *op.z_type, saturated_area(a.nrows(), b.nrows()),
               saturated_area(a.ncols(), b.ncols()));
  write_back(c, product_of(op, read_for(c, a), read_for(c, b)));
}

}  // namespace bitgb
