// Each small call, on operands of N and of 100 N entries in every format and orientation. It fails
// if its work grows more than fourfold. docs/performance.md lists the calls that must read
// everything.
#include <cstdio>
#include <random>
#include <string>
#include <vector>

#include "harness/handle.hpp"
#include "meter.hpp"
#include "streams.hpp"
#include "thin_matrices.hpp"

namespace costs {
namespace {

using Index = GrB_Index;

struct Layout {
  int sparsity;
  bool by_column;
  bool is_vector;
  bool has_changes;

  bool is_dense() const { return sparsity >= GxB_BITMAP; }
};

test::Matrix empty(Index rows, Index cols, bool by_column) {
  test::Matrix matrix = test::new_matrix(GrB_FP64, rows, cols);
  if (rows > 1 && cols > 1)
    OK(GrB_Matrix_set_INT32(matrix, by_column ? GrB_COLMAJOR : GrB_ROWMAJOR,
                            GrB_STORAGE_ORIENTATION_HINT));
  return matrix;
}

test::Matrix large(const Layout& layout, Index scale) {
  const Index entries = 6400 * scale;
  const Index side = layout.is_dense() ? (scale == 1 ? 80 : 800) : entries / 4;
  const Index rows = layout.is_vector ? entries * (layout.is_dense() ? 1 : 4) : side;
  const Index cols = layout.is_vector ? 1 : side;
  std::mt19937_64 random(scale);
  std::vector<Index> is(entries), js(entries);
  std::vector<double> values(entries);
  for (Index k = 0; k < entries; ++k) {
    is[k] = layout.is_dense() ? k / cols : random() % rows;
    js[k] = layout.is_dense() ? k % cols : random() % cols;
    values[k] = static_cast<double>(k % 5);
  }
  test::Matrix a = empty(rows, cols, layout.by_column);
  OK(GrB_Matrix_set_INT32(a, layout.sparsity, GxB_SPARSITY_CONTROL));
  OK(GrB_Matrix_build_FP64(a, is.data(), js.data(), values.data(), entries, GrB_PLUS_FP64));
  return a;
}

// What a call works with. `small` and `c` have the large matrix's shape, and are held by row.
struct Operands {
  GrB_Matrix a;
  Index rows, cols;
  Index i, j;  // a cell, which differs from run to run
  GrB_Matrix small, c;
};

enum Applies : unsigned { kAlways = 0, kSparse = 1, kSquare = 2, kByRow = 4, kUnchanged = 8 };

struct Call {
  const char* name;
  unsigned applies;
  void (*run)(const Operands& o);
};

GrB_Vector as_vector(GrB_Matrix column) { return reinterpret_cast<GrB_Vector>(column); }

test::Matrix few_entries(Index rows, Index cols, Index i, Index j) {
  test::Matrix small = empty(rows, cols, false);
  for (Index k = 0; k < 3; ++k)
    OK(GrB_Matrix_setElement_FP64(small, 1.0 + k, (i + 7 * k) % rows, (j + 11 * k) % cols));
  OK(GrB_Matrix_setElement_FP64(small, 5, j % rows, i % cols));
  OK(GrB_Matrix_wait(small, GrB_MATERIALIZE));
  return small;
}

void read_entry(const Operands& o) {
  double value = 0;
  if (GrB_Matrix_extractElement_FP64(&value, o.a, o.i, o.j) < 0) test::fail("extractElement");
}

template <class Multiply>
void from_few_vertices(const Operands& o, Multiply multiply) {
  const test::Matrix x = few_entries(o.rows, 1, o.i, o.j);
  const test::Matrix y = empty(o.rows, 1, true);
  OK(multiply(as_vector(y), as_vector(x)));
}

GrB_Semiring plus_times() { return GrB_PLUS_TIMES_SEMIRING_FP64; }

const Call kCalls[] = {
    {"setElement, then a read", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_setElement_FP64(o.a, 9, o.i, o.j));
       read_entry(o);
     }},
    {"removeElement, then nvals", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_removeElement(o.a, o.i, o.j));
       test::nvals(o.a);
     }},
    {"format and memory", kAlways,
     [](const Operands& o) {
       int32_t status = 0;
       size_t bytes = 0;
       OK(GrB_Matrix_get_INT32(o.a, &status, GxB_SPARSITY_STATUS));
       OK(GxB_Matrix_memoryUsage(&bytes, o.a));
     }},
    {"resize, then a read", kSparse,
     [](const Operands& o) {
       Index rows = 0;
       OK(GrB_Matrix_nrows(&rows, o.a));
       OK(GrB_Matrix_resize(o.a, rows + 1, o.cols));
       read_entry(o);
     }},
    {"A(i,j) += x", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_assign_FP64(o.a, nullptr, GrB_PLUS_FP64, 1, &o.i, 1, &o.j, 1, nullptr));
     }},
    {"A<S> = x", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_assign_FP64(o.a, o.small, nullptr, 1, GrB_ALL, o.rows, GrB_ALL, o.cols,
                                 nullptr));
     }},
    {"A<S> = S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_assign(o.a, o.small, nullptr, o.small, GrB_ALL, o.rows, GrB_ALL, o.cols,
                            GrB_DESC_S));
     }},
    {"A<S> = nothing", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_assign(o.a, o.small, nullptr, o.c, GrB_ALL, o.rows, GrB_ALL, o.cols,
                            GrB_DESC_S));
     }},
    {"A += S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseAdd_BinaryOp(o.a, nullptr, nullptr, GrB_PLUS_FP64, o.a, o.small,
                                       nullptr));
     }},
    {"A(I,j) = x", kAlways,
     [](const Operands& o) {
       const Index rows[] = {o.i, 3, 70};
       OK(GrB_Matrix_assign_FP64(o.a, nullptr, nullptr, 2, rows, 3, &o.j, 1, nullptr));
     }},
    {"A(I,j) = S", kSparse,
     [](const Operands& o) {
       const Index rows[] = {o.i, 3, 70};
       OK(GrB_Matrix_assign(o.a, nullptr, nullptr, few_entries(3, 1, 0, 0), rows, 3, &o.j, 1,
                            nullptr));
     }},
    {"A(i,:) = s", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       OK(GrB_Row_assign(o.a, nullptr, nullptr, as_vector(few_entries(o.cols, 1, o.j, o.i)), o.i,
                         GrB_ALL, o.cols, nullptr));
     }},
    {"A(i,:)", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       OK(GrB_Col_extract(as_vector(empty(o.cols, 1, true)), nullptr, nullptr, o.a, GrB_ALL, o.cols,
                          o.i, GrB_DESC_T0));
     }},
    {"A(I,J)", kSquare,
     [](const Operands& o) {
       const Index list[] = {o.i, 3, o.j};
       OK(GrB_Matrix_extract(empty(3, 3, false), nullptr, nullptr, o.a, list, 3, list, 3, nullptr));
     }},
    {"C = S .* A", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseMult_BinaryOp(o.c, nullptr, nullptr, GrB_TIMES_FP64, o.small, o.a,
                                        nullptr));
     }},
    {"C = A .* S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseMult_BinaryOp(o.c, nullptr, nullptr, GrB_TIMES_FP64, o.a, o.small,
                                        nullptr));
     }},
    {"C<A> = S .* S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseMult_BinaryOp(o.c, o.a, nullptr, GrB_TIMES_FP64, o.small, o.small,
                                        nullptr));
     }},
    {"C<!A> = S + S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseAdd_BinaryOp(o.c, o.a, nullptr, GrB_PLUS_FP64, o.small, o.small,
                                       GrB_DESC_C));
     }},
    {"C<A> += -S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_apply(o.c, o.a, GrB_PLUS_FP64, GrB_AINV_FP64, o.small, GrB_DESC_R));
     }},
    {"C<!A> = S", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_assign(o.c, o.a, nullptr, o.small, GrB_ALL, o.rows, GrB_ALL, o.cols,
                            GrB_DESC_RSC));
     }},
    {"C<A>(I,j) = x", kAlways,
     [](const Operands& o) {
       const Index rows[] = {o.i, 3, 70};
       OK(GrB_Matrix_assign_FP64(o.c, o.a, nullptr, 2, rows, 3, &o.j, 1, nullptr));
     }},
    {"C<A> = select(S)", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_select_FP64(o.c, o.a, nullptr, GrB_VALUEGT_FP64, o.small, 1, nullptr));
     }},
    {"C<S> = -A", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_apply(o.c, o.small, nullptr, GrB_AINV_FP64, o.a, nullptr));
     }},
    {"C<S> = A + A", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_eWiseAdd_BinaryOp(o.c, o.small, nullptr, GrB_PLUS_FP64, o.a, o.a, nullptr));
     }},
    {"C<S> = select(A)", kAlways,
     [](const Operands& o) {
       OK(GrB_Matrix_select_FP64(o.c, o.small, nullptr, GrB_VALUEGT_FP64, o.a, 1, nullptr));
     }},
    {"C<S> = A'", kSquare,
     [](const Operands& o) { OK(GrB_transpose(o.c, o.small, nullptr, o.a, nullptr)); }},
    {"C<A> = S * S", kSquare,
     [](const Operands& o) {
       OK(GrB_mxm(o.c, o.a, nullptr, plus_times(), o.small, o.small, GrB_DESC_R));
     }},
    {"C<S> = A * A", kSparse | kSquare | kByRow | kUnchanged,
     [](const Operands& o) {
       OK(GrB_Matrix_setElement_FP64(o.c, 1, o.i, o.j));
       OK(GrB_mxm(o.c, o.c, nullptr, plus_times(), o.a, o.a, nullptr));
     }},
    {"y<s> = the sums of A's rows", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       from_few_vertices(o, [&](GrB_Vector y, GrB_Vector s) {
         return GrB_Matrix_reduce_Monoid(y, s, nullptr, GrB_PLUS_MONOID_FP64, o.a, nullptr);
       });
     }},
    {"C = S * A", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       OK(GrB_mxm(o.c, nullptr, nullptr, plus_times(), o.small, o.a, nullptr));
     }},
    {"C = S any.pair A", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       OK(GrB_mxm(o.c, nullptr, nullptr, GxB_ANY_PAIR_FP64, o.small, o.a, nullptr));
     }},
    {"y = x * A", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       from_few_vertices(o, [&](GrB_Vector y, GrB_Vector x) {
         return GrB_vxm(y, nullptr, nullptr, plus_times(), x, o.a, nullptr);
       });
     }},
    {"y = A' any.pair x", kSparse | kSquare | kByRow,
     [](const Operands& o) {
       from_few_vertices(o, [&](GrB_Vector y, GrB_Vector x) {
         return GrB_mxv(y, nullptr, nullptr, GxB_ANY_PAIR_FP64, o.a, x, GrB_DESC_T0);
       });
     }},
};

bool applies(const Call& call, const Layout& layout) {
  return !((call.applies & kSparse) != 0 && layout.is_dense()) &&
         !((call.applies & kSquare) != 0 && layout.is_vector) &&
         !((call.applies & kByRow) != 0 && layout.by_column) &&
         !((call.applies & kUnchanged) != 0 && layout.has_changes);
}

// The first two runs may build scratch, or copy arrays that the duplicate shares.
std::size_t work_of(const Call& call, GrB_Matrix original, const Layout& layout) {
  test::Matrix a;
  OK(GrB_Matrix_dup(a.out(), original));
  Index rows = 0, cols = 0;
  OK(GrB_Matrix_nrows(&rows, a));
  OK(GrB_Matrix_ncols(&cols, a));
  std::mt19937_64 random(rows);
  std::size_t work = 0;
  for (int run = 0; run < 3; ++run) {
    if (layout.has_changes) OK(GrB_Matrix_setElement_FP64(a, 1, random() % rows, random() % cols));
    const Index i = random() % rows, j = random() % cols;
    const test::Matrix small = few_entries(rows, cols, i, j);
    const test::Matrix c = empty(rows, cols, false);
    work = bytes_touched([&] { call.run({a, rows, cols, i, j, small, c}); });
  }
  return work;
}

int count_growing_calls(const Layout& layout) {
  // A few searches touch this much of a large operand, and less of one that fits in a few pages.
  constexpr std::size_t kLeastWork = 48 << 10;
  const test::Matrix once = large(layout, 1);
  const test::Matrix hundredfold = large(layout, 100);
  int growing = 0;
  for (const Call& call : kCalls) {
    if (!applies(call, layout)) continue;
    const std::size_t before = work_of(call, once, layout);
    const std::size_t after = work_of(call, hundredfold, layout);
    if (after <= 4 * std::max(before, kLeastWork)) continue;
    std::printf("%s grows from %zu to %zu bytes: sparsity %d, %s%s%s\n", call.name, before, after,
                layout.sparsity, layout.is_vector ? "vector" : "matrix",
                layout.by_column ? " by column" : "", layout.has_changes ? ", with changes" : "");
    ++growing;
  }
  return growing;
}

// The meter must see a call that does read everything.
void check_meter() {
  const test::Matrix a = large({GxB_SPARSE, false, false, false}, 100);
  double sum = 0;
  const std::size_t work = bytes_touched(
      [&] { OK(GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, a, nullptr)); });
  if (work < 7 * test::nvals(a)) test::fail("the meter missed a scan");
}

// A few rows of a pattern times a long vector with gaps read only their own terms.
void check_few_rows(int sparsity) {
  constexpr Index kSize = 400000;
  const test::Matrix a = test::new_matrix(GrB_BOOL, kSize, kSize);
  const test::Vector x = test::new_vector(GrB_FP64, kSize);
  const test::Vector y = test::new_vector(GrB_FP64, kSize);
  for (Index k = 0; k < kSize; ++k) {
    OK(GrB_Matrix_setElement_BOOL(a, true, k, k * 7 % kSize));
    if (k % 2 == 0) OK(GrB_Vector_setElement_FP64(x, k, k));
  }
  OK(GrB_Vector_set_INT32(x, sparsity, GxB_SPARSITY_CONTROL));
  OK(GrB_Matrix_wait(a, GrB_MATERIALIZE));
  OK(GrB_Vector_wait(x, GrB_MATERIALIZE));
  for (GrB_Semiring ring : {GxB_PLUS_SECOND_FP64, GrB_PLUS_TIMES_SEMIRING_FP32}) {
    for (const Index row : {6, 9}) OK(GrB_Vector_setElement_FP64(y, 1, row));
    const std::size_t work =
        bytes_touched([&] { OK(GrB_mxv(y, y, nullptr, ring, a, x, GrB_DESC_RS)); });
    if (test::nvals(y) != 1) test::fail("a product of two rows is wrong");
    if (work > kSize) test::fail("a product of two rows reads all of its vector");
  }
}

void check_memory() {
  const std::size_t idle = live_bytes();
  {
    const test::Matrix a = large({GxB_SPARSE, false, false, false}, 10);
    const test::Matrix c = empty(16000, 16000, false);
    OK(GrB_mxm(c, nullptr, nullptr, plus_times(), a, a, nullptr));

    peak_bytes();
    const std::size_t before = live_bytes();
    for (Index k = 0; k < 1000000; ++k) OK(GrB_Matrix_setElement_FP64(a, k, k % 1000, 5));
    if (peak_bytes() > before + (4 << 20)) test::fail("the log of changes has no bound");

    OK(GrB_Matrix_assign_FP64(a, a, nullptr, 1, GrB_ALL, 16000, GrB_ALL, 16000, GrB_DESC_S));
    OK(GrB_transpose(c, nullptr, nullptr, a, nullptr));
    size_t said = 0;
    OK(GxB_Matrix_memoryUsage(&said, a));
    if (said < 2 * sizeof(uint32_t) * test::nvals(a))
      test::fail("memoryUsage leaves out the transpose");
  }
  if (live_bytes() > idle + (32 << 10)) test::fail("scratch outlives the matrices that needed it");
}

}  // namespace
}  // namespace costs

int main() {
  int growing = 0;
  try {
    costs::init();
    costs::check_memory();
    costs::check_meter();
    costs::check_streams();
    costs::check_thin_matrices();
    for (const int sparsity : {GxB_SPARSE, GxB_BITMAP}) costs::check_few_rows(sparsity);
    for (const int sparsity : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
      for (const bool has_changes : {false, true}) {
        if (has_changes && sparsity >= GxB_BITMAP) continue;
        growing += costs::count_growing_calls({sparsity, false, false, has_changes});
        growing += costs::count_growing_calls({sparsity, true, false, has_changes});
        growing += costs::count_growing_calls({sparsity, true, true, has_changes});
      }
    }
  } catch (const std::exception& error) {
    std::printf("%s\n", error.what());
    return 1;
  }
  return growing == 0 && GrB_finalize() == GrB_SUCCESS ? 0 : 1;
}
