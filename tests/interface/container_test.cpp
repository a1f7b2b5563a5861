// Containers, and loading arrays into vectors.
#include "interface/support.hpp"

using model::none;
using model::Type;
using test::lend;
using test::Unloaded;

namespace {

// A 2x3 matrix whose arrays stay the caller's, with indices of two widths.
struct LentMatrix {
  std::vector<uint64_t> p{0, 2, 3};
  std::vector<int32_t> i{0, 2, 1};
  std::vector<double> x{1, 2, 3};
  model::Dense dense = model::matrix(Type::Fp64, {{1, none, 2}, {none, 3, none}});

  void fill(GxB_Container container) {
    container->nrows = 2;
    container->ncols = container->nvals = 3;
    container->format = GxB_SPARSE;
    lend(container->p, GrB_UINT64, p);
    lend(container->i, GrB_INT32, i);
    lend(container->x, GrB_FP64, x);
  }
};

}  // namespace

TEST_CASE("any matrix passes through a container, whichever allocation fails") {
  const test::Container container;
  const test::Descriptor secure = test::descriptor_with(GxB_IMPORT, GxB_SECURE_IMPORT);
  for (const model::Dense& dense : test::sample_matrices()) {
    for (const model::Layout& layout : test::all_layouts()) {
      INFO(to_string(layout));
      const test::Matrix A = model::make_matrix(dense, layout);
      test::until_it_succeeds(
          [&] { return GxB_unload_Matrix_into_Container(A, container, nullptr); },
          [&] { model::expect(A, dense); });
      model::expect(A, model::Dense(dense.type, 0, 0));
      CHECK(container->nvals == dense.nvals());

      const test::Matrix B = test::new_matrix(GrB_BOOL, 1, 2);
      test::until_it_succeeds([&] { return GxB_load_Matrix_from_Container(B, container, secure); },
                              [&] { CHECK(container->nvals == dense.nvals()); });
      model::expect(B, dense);
      CHECK(test::nvals(container->x) == 0);
    }
  }
}

TEST_CASE("a vector passes through a container, but a matrix does not load as one") {
  const test::Container container;
  const model::Dense dense = model::vector(Type::Fp64, {none, 4, 5});
  const test::Vector v = model::make_vector(dense, {.sparsity = GxB_SPARSE});
  OK(GxB_unload_Vector_into_Container(v, container, nullptr));
  model::expect(v, model::Dense(Type::Fp64, 0, 1));
  model::expect(container->p, model::vector(Type::Int64, {0, 2}));
  model::expect(container->i, model::vector(Type::Int64, {1, 2}));
  OK(GxB_load_Vector_from_Container(v, container, nullptr));

  LentMatrix lent;
  lent.fill(container);
  RETURNS(GrB_INVALID_OBJECT, GxB_load_Vector_from_Container(v, container, nullptr));
  model::expect(v, dense);
}

TEST_CASE("a container that contradicts itself is refused and left as it is") {
  const test::Container container;
  const test::Matrix A = test::new_matrix(GrB_BOOL, 1, 1);
  LentMatrix lent;
  lent.fill(container);
  SECTION("entries") { container->nvals = 2; }
  SECTION("rows") { container->nrows = 3; }
  SECTION("format") { container->format = GxB_ANY_SPARSITY; }
  SECTION("type of indices") { lend(container->i, GrB_FP64, lent.x); }
  RETURNS(GrB_INVALID_VALUE, GxB_load_Matrix_from_Container(A, container, nullptr));
  CHECK(test::nvals(container->x) == 3);
}

TEST_CASE("read-only arrays come back, and no result depends on them") {
  const test::Container container;
  const test::Matrix A = test::new_matrix(GrB_BOOL, 1, 1);
  LentMatrix lent;
  lent.fill(container);
  OK(GxB_load_Matrix_from_Container(A, container, nullptr));
  RETURNS(GxB_OUTPUT_IS_READONLY, GrB_Matrix_setElement_FP64(A, 9, 0, 0));
  test::Matrix copy;
  OK(GrB_Matrix_dup(copy.out(), A));

  OK(GxB_unload_Matrix_into_Container(A, container, nullptr));
  Unloaded x;
  OK(x.from(container->x));
  CHECK((x.data == lent.x.data() && x.handling == GxB_IS_READONLY && x.count == 3));

  lent.x[0] = lent.i[0] = 1;
  model::expect(copy, lent.dense);
  OK(GrB_Matrix_setElement_FP64(copy, 9, 0, 0));
}

TEST_CASE("read-only arrays that are longer than needed come back with the lengths in use") {
  const test::Container container;
  LentMatrix lent;
  lent.i.resize(7);
  lent.x.resize(7);
  lent.fill(container);
  SECTION("sparse matrix") {
    const test::Matrix A = test::new_matrix(GrB_BOOL, 1, 1);
    OK(GxB_load_Matrix_from_Container(A, container, nullptr));
    OK(GxB_unload_Matrix_into_Container(A, container, nullptr));
    CHECK(test::nvals(container->p) == 3);
    CHECK(test::nvals(container->i) == 3);
    CHECK(test::nvals(container->x) == 3);
  }
  SECTION("full vector") {
    const test::Vector v = test::new_vector(GrB_BOOL, 1);
    container->ncols = 1;
    container->nvals = 0;
    container->format = GxB_FULL;
    container->orientation = GrB_COLMAJOR;
    OK(GxB_load_Vector_from_Container(v, container, nullptr));
    OK(GxB_unload_Vector_into_Container(v, container, nullptr));
    CHECK(container->nvals == 2);

    OK(GxB_load_Vector_from_Container(v, container, nullptr));
    Unloaded x;
    OK(x.from(v));
    CHECK((x.data == lent.x.data() && x.count == 2 && x.bytes == 7 * sizeof(double)));
  }
}

TEST_CASE("a loaded array is adopted, and unloaded without a copy") {
  test::Block<int32_t> block{4, 5, 6};
  const void* address = block.data;
  const test::Vector v = test::new_vector(GrB_BOOL, 10);
  RETURNS(GrB_INVALID_VALUE,
          GxB_Vector_load(v, block.untyped(), GrB_INT32, 4, block.bytes, GrB_DEFAULT, nullptr));
  RETURNS(GrB_INVALID_VALUE,
          GxB_Vector_load(v, block.untyped(), GrB_INT32, 3, block.bytes, GrB_DEFAULT - 1, nullptr));
  OK(GxB_Vector_load(v, block.untyped(), GrB_INT32, 3, block.bytes, GrB_DEFAULT, nullptr));
  CHECK(block.data == nullptr);
  model::expect(v, model::vector(Type::Int32, {4, 5, 6}));

  Unloaded back;
  OK(back.from(v));
  block.data = static_cast<int32_t*>(back.data);
  CHECK((back.data == address && back.type == GrB_INT32 && back.handling == GrB_DEFAULT));
  model::expect(v, model::Dense(Type::Int32, 0, 1));
  RETURNS(GrB_INVALID_OBJECT, back.from(test::new_vector(GrB_BOOL, 10)));
}

TEST_CASE("loaded arrays of mixed widths come back as they came, with their spare room") {
  const auto check = []<class Offset, class Column>(GrB_Type offsets, Offset, GrB_Type columns,
                                                    Column) {
    test::Block<Offset> p{0, 2, 3};
    test::Block<Column> i{2, 0, 1, 9, 9};
    test::Block<double> x{2, 1, 3};
    const std::vector<void*> before{p.data, i.data, x.data};
    const test::Container container;
    container->nrows = 2;
    container->ncols = container->nvals = 3;
    container->format = GxB_SPARSE;
    container->jumbled = true;
    OK(GxB_Vector_load(container->p, p.untyped(), offsets, 3, p.bytes, GrB_DEFAULT, nullptr));
    OK(GxB_Vector_load(container->i, i.untyped(), columns, 3, i.bytes, GrB_DEFAULT, nullptr));
    OK(GxB_Vector_load(container->x, x.untyped(), GrB_FP64, 3, x.bytes, GrB_DEFAULT, nullptr));
    const test::Matrix A = test::new_matrix(GrB_BOOL, 1, 1);
    OK(GxB_load_Matrix_from_Container(A, container, nullptr));
    test::Matrix copy;
    OK(GrB_Matrix_dup(copy.out(), A));
    OK(GxB_unload_Matrix_into_Container(A, container, nullptr));

    Unloaded back[3];
    OK(back[0].from(container->p));
    OK(back[1].from(container->i));
    OK(back[2].from(container->x));
    CHECK(before == std::vector{back[0].data, back[1].data, back[2].data});
    CHECK((back[0].type == offsets && back[1].type == columns && back[1].bytes == i.bytes));
    CHECK(static_cast<Column*>(back[1].data)[0] == 0);
    for (const Unloaded& array : back) test::release(std::memset(array.data, 0x55, array.bytes));
    model::expect(copy, LentMatrix().dense);
  };
  check(GrB_UINT32, uint32_t{}, GrB_INT32, int32_t{});
  check(GrB_UINT32, uint32_t{}, GrB_INT64, int64_t{});
  check(GrB_UINT64, uint64_t{}, GrB_INT32, int32_t{});
  check(GrB_UINT64, uint64_t{}, GrB_INT64, int64_t{});
}

// As FastSV finds components: one vector serves in turn as the parents and as a matrix's indices.
TEST_CASE("a container's vector is computed on between loads") {
  const test::Container container;
  const auto replace = [](GrB_Vector& member, const model::Dense& dense) {
    OK(GrB_Vector_free(&member));
    member = model::make_vector(dense).release();
  };
  replace(container->p, model::vector(Type::Uint32, {0, 1, 2, 3, 4}));
  replace(container->i, model::vector(Type::Int32, {0, 0, 1, 2}));
  replace(container->x, model::vector(Type::Bool, {0}));
  container->nrows = container->ncols = container->nvals = 4;
  container->format = GxB_SPARSE;
  container->orientation = GrB_COLMAJOR;
  container->iso = true;
  GrB_Vector parent = container->i;
  const test::Matrix Parent = test::new_matrix(GrB_BOOL, 4, 4);
  const test::Vector children = test::new_vector(GrB_INT32, 4);
  for (const model::Row& expected : {model::Row{2, 1, 1, none}, {3, 1, none, none}}) {
    test::Vector before;
    OK(GrB_Vector_dup(before.out(), parent));
    OK(GxB_load_Matrix_from_Container(Parent, container, nullptr));
    OK(GrB_mxv(children, nullptr, nullptr, GxB_PLUS_PAIR_INT32, Parent, before, nullptr));
    OK(GxB_unload_Matrix_into_Container(Parent, container, nullptr));
    model::expect(children, model::vector(Type::Int32, expected));
    OK(GxB_Vector_extract_Vector(parent, nullptr, nullptr, before, parent, nullptr));
  }
  model::expect(parent, model::vector(Type::Int32, {0, 0, 0, 0}));
}
