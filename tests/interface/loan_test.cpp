// Arrays lent with GxB_IS_READONLY, which their owner goes on writing to.
#include <numeric>

#include "harness/settings.hpp"
#include "interface/support.hpp"

using model::Dense;
using model::Type;

namespace {

// A matrix's arrays, taken out of a container and held here.
class Lender {
 public:
  // `hints` has a bit for each of the offsets, the rows and the columns that is to have 64 bits.
  Lender(const Dense& dense, const model::Layout& layout, unsigned hints) {
    const test::Matrix A = model::make_matrix(dense, layout);
    OK(GrB_Matrix_set_INT32(A, 0, GxB_ISO));
    OK(GrB_Matrix_set_INT32(A, 32 << (hints & 1), GxB_OFFSET_INTEGER_HINT));
    OK(GrB_Matrix_set_INT32(A, 32 << (hints >> 1 & 1), GxB_ROWINDEX_INTEGER_HINT));
    OK(GrB_Matrix_set_INT32(A, 32 << (hints >> 2), GxB_COLINDEX_INTEGER_HINT));
    OK(GxB_unload_Matrix_into_Container(A, container_, nullptr));
    for (size_t k = 0; k < kArrays; ++k) OK(arrays_[k].from(member(k)));
  }
  Lender(const Lender&) = delete;
  Lender& operator=(const Lender&) = delete;
  ~Lender() {
    for (const test::Unloaded& array : arrays_) test::release(array.data);
  }

  test::Matrix lend() {
    for (size_t k = 0; k < kArrays; ++k) {
      test::Unloaded& array = arrays_[k];
      OK(GxB_Vector_load(member(k), &array.data, array.type, array.count, array.bytes,
                         GxB_IS_READONLY, nullptr));
    }
    test::Matrix A = test::new_matrix(GrB_BOOL, 1, 1);
    OK(GxB_load_Matrix_from_Container(A, container_, nullptr));
    return A;
  }

  // With the arrays of a matrix that has as many entries and stored lines.
  void overwrite(const Lender& other) const {
    for (size_t k = 0; k < kArrays; ++k) {
      size_t size = 0;
      OK(GxB_Type_size(&size, arrays_[k].type));
      REQUIRE(arrays_[k].count == other.arrays_[k].count);
      std::memcpy(arrays_[k].data, other.arrays_[k].data, arrays_[k].count * size);
    }
  }

 private:
  static constexpr size_t kArrays = 5;
  GrB_Vector member(size_t k) const {
    return std::array{container_->p, container_->h, container_->i, container_->b, container_->x}[k];
  }

  test::Container container_;
  std::array<test::Unloaded, kArrays> arrays_;
};

Dense shuffled(const Dense& dense, model::Random& random) {
  model::Indices rows = model::all_indices(dense.rows);
  model::Indices cols = model::all_indices(dense.cols);
  random.shuffle(rows);
  random.shuffle(cols);
  return extract(dense, rows, cols);
}

Dense by_iterator(GrB_Matrix A, const Dense& like) {
  const test::Iterator it;
  OK(GxB_Matrix_Iterator_attach(it, A, nullptr));
  Dense found(like.type, like.rows, like.cols);
  for (GrB_Info info = GxB_Matrix_Iterator_seek(it, 0); info != GxB_EXHAUSTED;
       info = GxB_Matrix_Iterator_next(it)) {
    GrB_Index row = 0;
    GrB_Index col = 0;
    GxB_Matrix_Iterator_getIndex(it, &row, &col);
    found.at(row, col) = model::integer(like.type, GxB_Iterator_get_BOOL(it) ? 1 : 0);
  }
  return found;
}

Dense by_elements(GrB_Matrix A, const Dense& like) {
  Dense found(like.type, like.rows, like.cols);
  for (GrB_Index at = 0; at < found.cells.size(); ++at) {
    bool value = false;
    if (GrB_Matrix_extractElement_BOOL(&value, A, at / like.cols, at % like.cols) == GrB_SUCCESS)
      found.cells[at] = model::integer(like.type, value ? 1 : 0);
  }
  return found;
}

// Reads a square boolean matrix in every way that could leave a view or a copy behind.
void expect_everywhere(GrB_Matrix A, const Dense& a) {
  model::expect(A, a);
  CHECK(difference(by_iterator(A, a), a).empty());
  CHECK(difference(by_elements(A, a), a).empty());
  const test::Matrix C = test::new_matrix(GrB_INT64, a.rows, a.cols);
  OK(GrB_transpose(C, A, nullptr, A, GrB_DESC_R));
  model::expect(C, write(Dense(Type::Int64, a.rows, a.cols), transpose(a), {.mask = &a}));

  const Dense u = model::Random(1).dense(Type::Int64, a.rows, 1, {.density = 1});
  const test::Vector w = test::new_vector(GrB_INT64, a.rows);
  for (const char* multiply : {"PAIR", "TIMES"}) {
    const model::Semiring ring = model::semiring("PLUS", multiply, Type::Int64);
    OK(GrB_mxv(w, nullptr, nullptr, handle(ring), A, model::make_vector(u), nullptr));
    model::expect(w, mxm(ring, a, u));
    OK(GrB_vxm(w, nullptr, nullptr, handle(ring), model::make_vector(u), A, nullptr));
    model::expect(w, vxm(ring, u, a));
    OK(GrB_mxm(C, nullptr, nullptr, handle(ring), A, A, GrB_DESC_T1));
    model::expect(C, mxm(ring, a, transpose(a)));
  }
}

}  // namespace

TEST_CASE("every reader sees what the owner has written, and no earlier result does") {
  const test::Setting tiles(BitGB_TILES, GENERATE("auto", "8"));
  const unsigned hints = GENERATE(0, 1, 6);
  model::Random random(hints);
  for (const model::Layout& layout : model::storage_layouts()) {
    INFO(to_string(layout) << ", hints " << hints);
    const Dense first =
        random.dense(Type::Bool, 20, 20, {.density = layout.sparsity == GxB_FULL ? 1 : 0.15});
    const Dense second = shuffled(first, random);
    Lender lender(first, layout, hints);
    const test::Matrix A = lender.lend();
    expect_everywhere(A, first);

    test::Matrix copy;
    OK(GrB_Matrix_dup(copy.out(), A));
    const model::Semiring count = model::semiring("PLUS", "PAIR", Type::Int64);
    const test::Matrix counts = test::new_matrix(GrB_INT64, 20, 20);
    OK(GrB_mxm(counts, A, nullptr, handle(count), A, A, GrB_DESC_ST1));

    lender.overwrite(Lender(second, layout, hints));
    expect_everywhere(A, second);
    model::expect(copy, first);
    model::expect(counts, write(Dense(Type::Int64, 20, 20), mxm(count, first, transpose(first)),
                                {.mask = &first, .structure = true}));
  }
}

// As Louvain and Leiden move a node: the matrix has one entry in each row, whose column is lent.
TEST_CASE("a product with lent columns sees each move, and costs what it touches") {
  constexpr GrB_Index kNodes = 100'000;
  const test::Vector ones = test::new_vector(GrB_BOOL, kNodes);
  OK(GrB_Vector_assign_BOOL(ones, nullptr, nullptr, true, GrB_ALL, kNodes, nullptr));
  test::Matrix C;
  OK(GrB_Matrix_diag(C.out(), ones, 0));
  OK(GrB_Matrix_set_INT32(C, 64, GxB_COLINDEX_INTEGER_HINT));
  OK(GrB_Matrix_set_INT32(C, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  const test::Container container;
  OK(GxB_unload_Matrix_into_Container(C, container, nullptr));
  test::Unloaded columns;
  OK(columns.from(container->i));
  REQUIRE(columns.type == GrB_INT64);
  OK(GxB_Vector_load(container->i, &columns.data, columns.type, kNodes, columns.bytes,
                     GxB_IS_READONLY, nullptr));
  OK(GxB_load_Matrix_from_Container(C, container, nullptr));

  auto* community = static_cast<uint64_t*>(columns.data);
  const test::Vector weights = test::new_vector(GrB_UINT64, kNodes);
  for (uint64_t node = 1; node < 50; ++node) {
    const test::AllocationWatch watch;
    community[node] = 0;
    OK(GrB_Vector_clear(weights));
    for (uint64_t neighbour = 0; neighbour < 50; ++neighbour)
      OK(GrB_Vector_setElement_UINT64(weights, 1, neighbour));
    OK(GrB_vxm(weights, nullptr, nullptr, GxB_PLUS_FIRST_UINT64, weights, C, nullptr));
    uint64_t members = 0;
    OK(GrB_Vector_extractElement_UINT64(&members, weights, 0));
    CHECK(members == node + 1);
    if (node > 1) CHECK(watch.bytes() < kNodes / 4);  // the first has filled the scratch pool
  }
  C.reset();
  test::release(columns.data);
}

// As the minimum spanning forest keeps its parents: it also claims more bytes than it has.
TEST_CASE("a lent vector is read in place as an input and as a list of indices") {
  std::vector<uint64_t> parents(300);
  void* data = parents.data();
  const test::Vector parent = test::new_vector(GrB_BOOL, 1);
  OK(GxB_Vector_load(parent, &data, GrB_UINT64, 300, uint64_t{1} << 40, GxB_IS_READONLY, nullptr));
  const test::Vector grandparent = test::new_vector(GrB_UINT64, 300);
  const test::Vector copy = test::new_vector(GrB_UINT64, 300);
  for (const uint64_t step : {1, 7}) {
    for (uint64_t node = 0; node < 300; ++node) parents[node] = node - std::min(node, step);
    OK(GxB_Vector_extract_Vector(grandparent, nullptr, nullptr, parent, parent, nullptr));
    OK(GrB_Vector_assign(copy, nullptr, nullptr, parent, GrB_ALL, 300, nullptr));
    OK(GrB_Vector_setElement_UINT64(copy, 5, 0));
    uint64_t found = 0;
    OK(GrB_Vector_extractElement_UINT64(&found, grandparent, 100));
    CHECK(found == 100 - 2 * step);
    OK(GrB_Vector_reduce_UINT64(&found, nullptr, GrB_PLUS_MONOID_UINT64, parent, nullptr));
    CHECK(found == std::accumulate(parents.begin(), parents.end(), uint64_t{0}));
    CHECK(parents[0] == 0);
  }
  OK(GrB_Vector_clear(parent));
  OK(GrB_Vector_setElement_UINT64(parent, 9, 0));
  CHECK(parents[0] == 0);
}
