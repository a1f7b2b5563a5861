// Each operation says what one cell of its result is.
#include "model/operations.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <numeric>

namespace model {
namespace {

Dense tabulate(Type type, Index rows, Index cols, const std::function<Cell(Index, Index)>& cell) {
  Dense result(type, rows, cols);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; ++j) {
      if (const Cell value = cell(i, j)) result.at(i, j) = cast(*value, type);
    }
  }
  return result;
}

Cell fold(const Monoid& monoid, const std::vector<Value>& terms) {
  return terms.empty() ? Cell{} : monoid.fold(terms);
}

bool mask_allows(const Write& how, Index i, Index j) {
  if (how.mask == nullptr) return !how.complement;
  const Cell& cell = how.mask->at(i, j);
  return (cell && (how.structure || truth(*cell))) != how.complement;
}

// C with S in place of C(rows, cols). Of equal indices the last wins.
Dense overwrite(Dense c, const Dense& s, const Indices& rows, const Indices& cols) {
  for (Index i = 0; i < rows.size(); ++i) {
    for (Index j = 0; j < cols.size(); ++j) c.at(rows[i], cols[j]) = s.at(i, j);
  }
  return c;
}

}  // namespace

Indices all_indices(Index count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

Dense write(const Dense& c, const Dense& t, const Write& how) {
  return tabulate(c.type, c.rows, c.cols, [&](Index i, Index j) -> Cell {
    const Cell& old = c.at(i, j);
    const Cell& fresh = t.at(i, j);
    if (!mask_allows(how, i, j)) return how.replace ? Cell{} : old;
    if (how.accum == nullptr || !old) return fresh;
    return fresh ? (*how.accum)(*old, *fresh) : old;
  });
}

Dense transpose(const Dense& a) {
  return tabulate(a.type, a.cols, a.rows, [&](Index i, Index j) { return a.at(j, i); });
}

Dense cast(const Dense& a, Type type) {
  return tabulate(type, a.rows, a.cols, [&](Index i, Index j) { return a.at(i, j); });
}

Dense resize(const Dense& a, Index rows, Index cols) {
  return tabulate(a.type, rows, cols,
                  [&](Index i, Index j) { return i < a.rows && j < a.cols ? a.at(i, j) : Cell{}; });
}

Dense sorted_rows(const Dense& a, const Operator& before, bool permutation) {
  Dense result(permutation ? Type::Int64 : a.type, a.rows, a.cols);
  for (Index i = 0; i < a.rows; ++i) {
    std::vector<Entry> row = extract(a, {i}, all_indices(a.cols)).entries();
    std::stable_sort(row.begin(), row.end(),
                     [&](const auto& x, const auto& y) { return truth(before(x.value, y.value)); });
    for (Index k = 0; k < row.size(); ++k) {
      result.at(i, k) = permutation ? integer(Type::Int64, row[k].col) : row[k].value;
    }
  }
  return result;
}

Dense diagonal_matrix(const Dense& v, std::int64_t k) {
  const Index size = v.rows + std::abs(k);
  return tabulate(v.type, size, size, [&](Index i, Index j) {
    return static_cast<std::int64_t>(j - i) == k ? v.at(std::min(i, j)) : Cell{};
  });
}

Dense mxm(const Semiring& ring, const Dense& a, const Dense& b) {
  Dense t(ring.add->type(), a.rows, b.cols);
  std::vector<std::vector<Value>> terms(b.cols);
  for (Index i = 0; i < a.rows; ++i) {
    for (Index k = 0; k < a.cols; ++k) {
      if (!a.at(i, k)) continue;
      for (Index j = 0; j < b.cols; ++j) {
        if (b.at(k, j))
          terms[j].push_back((*ring.multiply)(*a.at(i, k), *b.at(k, j), {i, k, k, j}));
      }
    }
    for (Index j = 0; j < b.cols; ++j) {
      t.at(i, j) = fold(*ring.add, terms[j]);
      terms[j].clear();
    }
  }
  return t;
}

Dense vxm(const Semiring& ring, const Dense& u, const Dense& a) {
  return transpose(mxm(ring, transpose(u), a));
}

Dense kronecker(const Operator& op, const Dense& a, const Dense& b) {
  return tabulate(op.z, a.rows * b.rows, a.cols * b.cols, [&](Index i, Index j) {
    const Position at{i / b.rows, j / b.cols, i % b.rows, j % b.cols};
    const Cell& x = a.at(at.x_row, at.x_col);
    const Cell& y = b.at(at.y_row, at.y_col);
    return x && y ? op(*x, *y, at) : Cell{};
  });
}

Dense ewise_mult(const Operator& op, const Dense& a, const Dense& b) {
  return tabulate(op.z, a.rows, a.cols, [&](Index i, Index j) {
    return a.at(i, j) && b.at(i, j) ? op(*a.at(i, j), *b.at(i, j), {i, j, i, j}) : Cell{};
  });
}

Dense ewise_add(const Operator& op, const Dense& a, const Dense& b) {
  return tabulate(op.z, a.rows, a.cols, [&](Index i, Index j) -> Cell {
    const Cell& x = a.at(i, j);
    const Cell& y = b.at(i, j);
    if (x && y) return op(*x, *y, {i, j, i, j});
    return x ? x : y;
  });
}

Dense ewise_union(const Operator& op, const Dense& a, const Value& alpha, const Dense& b,
                  const Value& beta) {
  return tabulate(op.z, a.rows, a.cols, [&](Index i, Index j) {
    const Cell& x = a.at(i, j);
    const Cell& y = b.at(i, j);
    return x || y ? op(x.value_or(alpha), y.value_or(beta), {i, j, i, j}) : Cell{};
  });
}

Dense apply(const Operator& op, const Dense& a, const Value& y) {
  return tabulate(op.z, a.rows, a.cols, [&](Index i, Index j) {
    return a.at(i, j) ? op(*a.at(i, j), y, {i, j, i, j}) : Cell{};
  });
}

Dense apply_bound_first(const Operator& op, const Value& x, const Dense& a) {
  return tabulate(op.z, a.rows, a.cols, [&](Index i, Index j) {
    return a.at(i, j) ? op(x, *a.at(i, j), {i, j, i, j}) : Cell{};
  });
}

Dense select(const Operator& op, const Dense& a, const Value& y) {
  return tabulate(a.type, a.rows, a.cols, [&](Index i, Index j) {
    return a.at(i, j) && truth(op(*a.at(i, j), y, {i, j})) ? a.at(i, j) : Cell{};
  });
}

Dense reduce_rows(const Monoid& monoid, const Dense& a) {
  return tabulate(monoid.type(), a.rows, 1, [&](Index i, Index) {
    std::vector<Value> terms;
    for (Index j = 0; j < a.cols; ++j) {
      if (a.at(i, j)) terms.push_back(cast(*a.at(i, j), monoid.type()));
    }
    return fold(monoid, terms);
  });
}

Dense reduce_all(const Monoid& monoid, const Dense& a) {
  Dense one_row(a.type, 1, a.cells.size());
  one_row.cells = a.cells;
  return reduce_rows(monoid, one_row);
}

Dense extract(const Dense& a, const Indices& rows, const Indices& cols) {
  return tabulate(a.type, rows.size(), cols.size(),
                  [&](Index i, Index j) { return a.at(rows[i], cols[j]); });
}

Dense assign(const Dense& c, const Dense& a, const Indices& rows, const Indices& cols,
             const Write& how) {
  Write masking = how;
  masking.accum = nullptr;
  return write(c, subassign(c, a, rows, cols, {.accum = how.accum}), masking);
}

Dense subassign(const Dense& c, const Dense& a, const Indices& rows, const Indices& cols,
                const Write& how) {
  return overwrite(c, write(extract(c, rows, cols), a, how), rows, cols);
}

Dense assign_column(const Dense& c, const Dense& u, const Indices& rows, Index col,
                    const Write& how) {
  const Indices all = all_indices(c.rows);
  return overwrite(c, assign(extract(c, all, {col}), u, rows, {0}, how), all, {col});
}

Dense build(Type type, Index rows, Index cols, const std::vector<Entry>& entries,
            const Operator* dup) {
  Dense t(dup != nullptr ? dup->z : type, rows, cols);
  for (const Entry& entry : entries) {
    Cell& cell = t.at(entry.row, entry.col);
    cell = cell && dup != nullptr ? (*dup)(*cell, entry.value) : cast(entry.value, t.type);
  }
  return cast(t, type);
}

}  // namespace model
