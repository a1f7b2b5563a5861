// Pack and unpack, and the import and export that move arrays.
#include <limits>

#include "interface/support.hpp"

using model::none;
using model::Type;
using test::Block;

namespace {

// The arrays of an INT32 matrix in any format.
struct Arrays {
  Block<GrB_Index> p, h, i;
  Block<int8_t> b;
  Block<int32_t> x;
  bool iso = false;
  bool jumbled = false;
  GrB_Index count = 0;

  std::vector<void*> addresses() const { return {p.data, h.data, i.data, b.data, x.data}; }
  void scribble() const {
    const GrB_Index sizes[] = {p.bytes, h.bytes, i.bytes, b.bytes, x.bytes};
    for (size_t k = 0; k < std::size(sizes); ++k) {
      if (addresses()[k] != nullptr) std::memset(addresses()[k], 0x55, sizes[k]);
    }
  }

  GrB_Info unpack(GrB_Matrix A, int sparsity, bool by_col) {
    switch (sparsity) {
      case GxB_HYPERSPARSE:
        return (by_col ? GxB_Matrix_unpack_HyperCSC : GxB_Matrix_unpack_HyperCSR)(
            A, &p.data, &h.data, &i.data, x.untyped(), &p.bytes, &h.bytes, &i.bytes, &x.bytes, &iso,
            &count, &jumbled, nullptr);
      case GxB_SPARSE:
        return (by_col ? GxB_Matrix_unpack_CSC : GxB_Matrix_unpack_CSR)(
            A, &p.data, &i.data, x.untyped(), &p.bytes, &i.bytes, &x.bytes, &iso, &jumbled,
            nullptr);
      case GxB_BITMAP:
        return (by_col ? GxB_Matrix_unpack_BitmapC : GxB_Matrix_unpack_BitmapR)(
            A, &b.data, x.untyped(), &b.bytes, &x.bytes, &iso, &count, nullptr);
      default:
        return (by_col ? GxB_Matrix_unpack_FullC : GxB_Matrix_unpack_FullR)(
            A, x.untyped(), &x.bytes, &iso, nullptr);
    }
  }

  GrB_Info pack(GrB_Matrix A, int sparsity, bool by_col, GrB_Descriptor desc = nullptr) {
    switch (sparsity) {
      case GxB_HYPERSPARSE:
        return (by_col ? GxB_Matrix_pack_HyperCSC : GxB_Matrix_pack_HyperCSR)(
            A, &p.data, &h.data, &i.data, x.untyped(), p.bytes, h.bytes, i.bytes, x.bytes, iso,
            count, jumbled, desc);
      case GxB_SPARSE:
        return (by_col ? GxB_Matrix_pack_CSC : GxB_Matrix_pack_CSR)(
            A, &p.data, &i.data, x.untyped(), p.bytes, i.bytes, x.bytes, iso, jumbled, desc);
      case GxB_BITMAP:
        return (by_col ? GxB_Matrix_pack_BitmapC : GxB_Matrix_pack_BitmapR)(
            A, &b.data, x.untyped(), b.bytes, x.bytes, iso, count, desc);
      default:
        return (by_col ? GxB_Matrix_pack_FullC : GxB_Matrix_pack_FullR)(A, x.untyped(), x.bytes,
                                                                        iso, desc);
    }
  }
};

const model::Dense kExample =
    model::matrix(Type::Int32, {{1, none, 2}, {none, none, none}, {3, 4, none}});

test::Descriptor secure() { return test::descriptor_with(GxB_IMPORT, GxB_SECURE_IMPORT); }

}  // namespace

TEST_CASE("unpack gives the arrays of each format") {
  using Indices = std::vector<GrB_Index>;
  const test::Matrix A = model::make_matrix(kExample);
  Arrays arrays;
  SECTION("by row") {
    OK(arrays.unpack(A, GxB_SPARSE, false));
    CHECK(arrays.p.first(4) == Indices{0, 2, 2, 4});
    CHECK(arrays.i.first(4) == Indices{0, 2, 0, 1});
    CHECK(arrays.x.first(4) == std::vector{1, 2, 3, 4});
  }
  SECTION("by column") {
    OK(arrays.unpack(A, GxB_SPARSE, true));
    CHECK(arrays.p.first(4) == Indices{0, 2, 3, 4});
    CHECK(arrays.i.first(4) == Indices{0, 2, 2, 0});
    CHECK(arrays.x.first(4) == std::vector{1, 3, 4, 2});
  }
  SECTION("hypersparse") {
    OK(arrays.unpack(A, GxB_HYPERSPARSE, false));
    CHECK(arrays.h.first(arrays.count) == Indices{0, 2});
    CHECK(arrays.p.first(3) == Indices{0, 2, 4});
  }
  SECTION("bitmap") {
    OK(arrays.unpack(A, GxB_BITMAP, false));
    CHECK(arrays.b.first(9) == std::vector<int8_t>{1, 0, 1, 0, 0, 0, 1, 1, 0});
    CHECK(arrays.count == 4);
    CHECK(arrays.x.data[7] == 4);
  }
  CHECK(test::nvals(A) == 0);
}

TEST_CASE("any matrix survives unpack and pack in any format, whichever allocation fails") {
  const test::Descriptor checked = secure();
  for (const model::Dense& dense : test::sample_matrices()) {
    const model::Dense nothing(dense.type, dense.rows, dense.cols);
    for (const model::Layout& from : test::all_layouts()) {
      for (const model::Layout& to : model::storage_layouts()) {
        INFO(to_string(from) << " to " << to_string(to));
        const test::Matrix A = model::make_matrix(dense, from);
        Arrays arrays;
        const auto unpack = [&] { return arrays.unpack(A, to.sparsity, to.by_column); };
        if (to.sparsity == GxB_FULL && dense.nvals() != dense.rows * dense.cols) {
          RETURNS(GrB_INVALID_VALUE, unpack());
        } else {
          test::until_it_succeeds(unpack, [&] { model::expect(A, dense); });
          test::until_it_succeeds(
              [&] { return arrays.pack(A, to.sparsity, to.by_column, checked); },
              [&] { model::expect(A, nothing); });
          CHECK(arrays.x.data == nullptr);
        }
        model::expect(A, dense);
      }
    }
  }
}

TEST_CASE("packed arrays come back at the same addresses, spare room included") {
  const test::Matrix A = test::new_matrix(GrB_INT32, 3, 3);
  Arrays arrays{.p = {0, 2, 2, 4}, .h = {}, .i = {0, 2, 0, 1, 9, 9}, .b = {}, .x = {1, 2, 3, 4}};
  const std::vector<void*> before{arrays.p.data, arrays.i.data, arrays.x.data};
  OK(arrays.pack(A, GxB_SPARSE, false));

  // A product may leave views on the matrix; they must not force a copy.
  const test::Vector w = model::make_vector(model::vector(Type::Int32, {1, 1, 1}));
  OK(GrB_vxm(w, nullptr, nullptr, GxB_PLUS_FIRST_INT32, w, A, nullptr));
  model::expect(w, model::vector(Type::Int32, {2, 1, 1}));

  OK(arrays.unpack(A, GxB_SPARSE, false));
  CHECK(before == std::vector<void*>{arrays.p.data, arrays.i.data, arrays.x.data});
  CHECK(arrays.i.bytes == 6 * sizeof(GrB_Index));
}

TEST_CASE("packed arrays of any format stay with their matrix alone, whatever has read it") {
  using Use = void (*)(GrB_Matrix C, GrB_Matrix A);
  const Use uses[] = {
      [](GrB_Matrix C, GrB_Matrix A) {
        OK(GrB_Matrix_assign(C, nullptr, nullptr, A, GrB_ALL, 40, GrB_ALL, 40, nullptr));
      },
      [](GrB_Matrix C, GrB_Matrix A) { OK(GrB_transpose(C, nullptr, nullptr, A, GrB_DESC_T0)); },
      [](GrB_Matrix C, GrB_Matrix A) { OK(GrB_transpose(C, nullptr, GrB_PLUS_INT32, A, nullptr)); },
      [](GrB_Matrix C, GrB_Matrix A) {
        OK(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_INT32, A, nullptr));
      },
      [](GrB_Matrix C, GrB_Matrix A) {
        OK(GrB_Matrix_assign_INT32(C, A, nullptr, 1, GrB_ALL, 40, GrB_ALL, 40, GrB_DESC_S));
      },
      [](GrB_Matrix C, GrB_Matrix A) { OK(GxB_Matrix_sort(C, nullptr, GrB_LT_INT32, A, nullptr)); },
      [](GrB_Matrix C, GrB_Matrix A) {  // may be put off until C is read
        OK(GrB_mxm(C, A, nullptr, GxB_PLUS_PAIR_INT32, A, A, GrB_DESC_ST1));
      }};
  model::Random random(5);
  for (const model::Layout& layout : model::storage_layouts()) {
    const model::Dense dense =
        random.dense(Type::Int32, 40, 40,
                     layout.sparsity == GxB_FULL ? model::Fill{.density = 1}
                                                 : model::Fill{.shape = model::Shape::symmetric});
    for (const Use& use : uses) {
      INFO(to_string(layout) << ", use " << &use - uses);
      const test::Matrix A = model::make_matrix(dense, layout);
      const test::Matrix expected = test::new_matrix(GrB_INT32, 40, 40);
      use(expected, A);
      const model::Dense result = model::read(expected, Type::Int32);

      Arrays arrays;
      OK(arrays.unpack(A, layout.sparsity, layout.by_column));
      const std::vector<void*> before = arrays.addresses();
      OK(arrays.pack(A, layout.sparsity, layout.by_column));
      const test::Matrix C = test::new_matrix(GrB_INT32, 40, 40);
      OK(model::set_layout(C, {.by_column = layout.by_column}));
      use(C, A);
      OK(arrays.unpack(A, layout.sparsity, layout.by_column));
      CHECK(arrays.addresses() == before);
      arrays.scribble();
      model::expect(C, result);
    }
  }
}

TEST_CASE("a packed bitmap comes back at its address, with the changes made meanwhile") {
  const test::Matrix A = test::new_matrix(GrB_INT32, 2, 2);
  Arrays arrays{.p = {}, .h = {}, .i = {}, .b = {1, 0, 0, 1}, .x = {1, 0, 0, 4}, .count = 2};
  const std::vector<void*> before = arrays.addresses();
  OK(arrays.pack(A, GxB_BITMAP, false));
  OK(GrB_Matrix_setElement_INT32(A, 2, 0, 1));
  OK(arrays.unpack(A, GxB_BITMAP, false));
  CHECK(arrays.addresses() == before);
  CHECK(arrays.b.first(4) == std::vector<int8_t>{1, 1, 0, 1});
  CHECK(arrays.x.data[1] == 2);
}

TEST_CASE("unpacking leaves a duplicate alone") {
  const test::Matrix A = test::new_matrix(GrB_INT32, 3, 3);
  Arrays arrays{.p = {0, 2, 2, 4}, .h = {}, .i = {0, 2, 0, 1}, .b = {}, .x = {1, 2, 3, 4}};
  OK(arrays.pack(A, GxB_SPARSE, false));
  test::Matrix copy;
  OK(GrB_Matrix_dup(copy.out(), A));
  OK(arrays.unpack(A, GxB_SPARSE, false));
  arrays.i.data[0] = arrays.p.data[1] = 1;
  arrays.x.data[0] = 99;
  model::expect(copy, kExample);
}

TEST_CASE("jumbled lines are sorted where they are") {
  const test::Matrix A = test::new_matrix(GrB_INT32, 3, 3);
  Arrays arrays{
      .p = {0, 2, 2, 4}, .h = {}, .i = {2, 0, 1, 0}, .b = {}, .x = {2, 1, 4, 3}, .jumbled = true};
  const std::vector<void*> before = arrays.addresses();
  OK(arrays.pack(A, GxB_SPARSE, false, secure()));
  model::expect(A, kExample);
  OK(arrays.unpack(A, GxB_SPARSE, false));
  CHECK(arrays.addresses() == before);
}

TEST_CASE("a full matrix unpacked by row and packed by column keeps its shape") {
  const test::Matrix A = model::make_matrix(model::matrix(Type::Int32, {{1, 2, 3}, {4, 5, 6}}));
  Arrays arrays;
  OK(arrays.unpack(A, GxB_FULL, false));
  OK(arrays.pack(A, GxB_FULL, true));
  model::expect(A, model::matrix(Type::Int32, {{1, 3, 5}, {2, 4, 6}}));
}

TEST_CASE("bad arrays are refused, and stay the caller's") {
  const test::Matrix A = model::make_matrix(kExample);
  const auto refuses = [&](GrB_Info info, int sparsity, Arrays&& arrays) {
    RETURNS(info, arrays.pack(A, sparsity, false, secure()));
    CHECK(arrays.x.data != nullptr);
    CHECK(!test::error_text(A).empty());
    model::expect(A, kExample);
  };
  const GrB_Index huge = std::numeric_limits<GrB_Index>::max();
  refuses(GrB_INVALID_VALUE, GxB_SPARSE, {{0, 1, 1}, {}, {0}, {}, {1}});
  refuses(GrB_INVALID_VALUE, GxB_SPARSE, {{0, 1, 1, huge}, {}, {0}, {}, {1}});
  refuses(GrB_INVALID_VALUE, GxB_SPARSE, {{0, 1, 1, 2}, {}, {0, 0}, {}, {1}});
  refuses(GrB_INVALID_OBJECT, GxB_SPARSE, {{1, 1, 1, 1}, {}, {0}, {}, {1}});
  refuses(GrB_INDEX_OUT_OF_BOUNDS, GxB_SPARSE, {{0, huge, 1, 1}, {}, {0}, {}, {1}});
  refuses(GrB_INVALID_OBJECT, GxB_SPARSE, {{0, 1, 0, 1}, {}, {0}, {}, {1}});
  refuses(GrB_INVALID_OBJECT, GxB_SPARSE, {{0, 2, 2, 2}, {}, {1, 0}, {}, {1, 2}});
  refuses(GrB_INVALID_OBJECT, GxB_SPARSE, {{0, 2, 2, 2}, {}, {1, 1}, {}, {1, 2}, false, true});
  refuses(GrB_INDEX_OUT_OF_BOUNDS, GxB_SPARSE, {{0, 1, 1, 1}, {}, {3}, {}, {1}});
  refuses(GrB_INVALID_VALUE, GxB_HYPERSPARSE, {{0, 1, 1}, {0}, {0}, {}, {1}, false, false, 2});
  refuses(GrB_INVALID_OBJECT, GxB_HYPERSPARSE, {{0, 1, 1}, {1, 1}, {0}, {}, {1}, false, false, 2});
  refuses(GrB_INDEX_OUT_OF_BOUNDS, GxB_HYPERSPARSE, {{0, 1}, {3}, {0}, {}, {1}, false, false, 1});
  refuses(GrB_INVALID_VALUE, GxB_BITMAP, {{}, {}, {}, {1, 0}, {1}, true, false, 1});
  refuses(GrB_INVALID_OBJECT, GxB_BITMAP,
          {{}, {}, {}, {1, 0, 0, 0, 0, 0, 0, 0, 1}, {1}, true, false, 1});
  refuses(GrB_INVALID_OBJECT, GxB_BITMAP,
          {{}, {}, {}, {2, 0, 0, 0, 0, 0, 0, 0, 0}, {1}, true, false, 2});
  refuses(GrB_INVALID_VALUE, GxB_FULL, {{}, {}, {}, {}, {1, 2, 3}});
}

TEST_CASE("a vector is imported and exported in its three formats") {
  Block<GrB_Index> i{3, 1};
  Block<int8_t> b;
  Block<int32_t> x{7};
  GrB_Vector v = nullptr;
  GrB_Type type = nullptr;
  GrB_Index size = 0;
  GrB_Index count = 0;
  OK(GxB_Vector_import_CSC(&v, GrB_INT32, 4, &i.data, x.untyped(), i.bytes, x.bytes, true, 2, true,
                           nullptr));
  model::expect(v, model::vector(Type::Int32, {none, 7, none, 7}));
  RETURNS(GrB_INVALID_VALUE,
          GxB_Vector_export_Full(&v, &type, &size, x.untyped(), &x.bytes, nullptr, nullptr));

  OK(GxB_Vector_export_Bitmap(&v, &type, &size, &b.data, x.untyped(), &b.bytes, &x.bytes, nullptr,
                              &count, nullptr));
  CHECK((v == nullptr && type == GrB_INT32 && size == 4 && count == 2));
  CHECK(b.first(4) == std::vector<int8_t>{0, 1, 0, 1});
  x.data[0] = x.data[2] = 5;
  OK(GxB_Vector_import_Full(&v, type, size, x.untyped(), x.bytes, false, nullptr));

  OK(GxB_Vector_export_CSC(&v, &type, &size, &i.data, x.untyped(), &i.bytes, &x.bytes, nullptr,
                           &count, nullptr, nullptr));
  CHECK(i.first(count) == std::vector<GrB_Index>{0, 1, 2, 3});
  CHECK(x.first(count) == std::vector{5, 7, 5, 7});
}

TEST_CASE("a huge hypersparse matrix is imported, and is too large to export as CSR") {
  const GrB_Index n = GxB_INDEX_MAX;
  Arrays a{{0, 1}, {n - 1}, {n - 2}, {}, {5}};
  test::Matrix A;
  OK(GxB_Matrix_import_HyperCSR(A.out(), GrB_INT32, n, n, &a.p.data, &a.h.data, &a.i.data,
                                a.x.untyped(), a.p.bytes, a.h.bytes, a.i.bytes, a.x.bytes, false, 1,
                                false, secure()));
  RETURNS(GrB_OUT_OF_MEMORY, a.unpack(A, GxB_SPARSE, false));
  RETURNS(GrB_OUT_OF_MEMORY, a.unpack(A, GxB_BITMAP, false));
  OK(GxB_Matrix_isStoredElement(A, n - 1, n - 2));

  GrB_Matrix hash = A;
  OK(GxB_unpack_HyperHash(A, &hash, nullptr));
  CHECK(hash == nullptr);
  OK(GxB_pack_HyperHash(A, &hash, nullptr));
}

TEST_CASE("unpack checks its pointers before it empties the matrix") {
  const test::Matrix A = model::make_matrix(kExample);
  Arrays a;
  RETURNS(GrB_NULL_POINTER,
          GxB_Matrix_unpack_CSR(A, &a.p.data, nullptr, a.x.untyped(), &a.p.bytes, &a.i.bytes,
                                &a.x.bytes, nullptr, nullptr, nullptr));
  RETURNS(GrB_NULL_POINTER, GxB_Matrix_unpack_BitmapR(A, &a.b.data, a.x.untyped(), &a.b.bytes,
                                                      &a.x.bytes, nullptr, nullptr, nullptr));
  model::expect(A, kExample);
}
