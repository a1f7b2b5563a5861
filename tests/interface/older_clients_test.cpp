// Programs that were compiled against other versions of SuiteSparse:GraphBLAS. This process has a
// client of version 9 beside its own code, so each must get its own layout.
#include "harness/settings.hpp"
#include "interface/support.hpp"
#include "interface/version_9_client.h"

TEST_CASE("an iterator is touched only as far as version 10.0 has it") {
  constexpr size_t kBytes = 152;
  struct alignas(GB_Iterator_opaque) {
    std::array<unsigned char, kBytes> iterator;
    std::array<unsigned char, sizeof(GB_Iterator_opaque)> neighbours;
  } memory{};
  memory.neighbours.fill(0xAB);
  const auto before = memory.neighbours;
  auto* const it = reinterpret_cast<GxB_Iterator>(&memory);

  const model::Dense dense = test::sample_matrices().front();
  for (const model::Layout& layout : test::all_layouts()) {
    const test::Matrix A = model::make_matrix(dense, layout);
    OK((layout.by_column ? GxB_colIterator_attach : GxB_rowIterator_attach)(it, A, nullptr));
    OK(GxB_Matrix_Iterator_attach(it, A, nullptr));
    GrB_Index steps = 0;
    for (GrB_Info info = GxB_Matrix_Iterator_seek(it, 0); info != GxB_EXHAUSTED; ++steps)
      info = GxB_Matrix_Iterator_next(it);
    CHECK(steps == dense.nvals());
  }
  OK(GxB_Vector_Iterator_attach(it, test::new_vector(GrB_BOOL, 3), nullptr));
  CHECK(memory.neighbours == before);
}

TEST_CASE("a client of version 9 iterates with its own layout") {
  const EntryVisitor note = [](void* found, GrB_Index row, GrB_Index col, int32_t value) {
    static_cast<model::Dense*>(found)->at(row, col) = model::integer(model::Type::Int32, value);
  };
  for (const model::Dense& dense : test::sample_matrices()) {
    for (const model::Layout& layout : test::all_layouts()) {
      INFO(to_string(layout));
      const test::Matrix A = model::make_matrix(dense, layout);
      model::Dense by_lines(dense.type, dense.rows, dense.cols);
      model::Dense by_entries = by_lines;
      OK(version_9_by_lines(A, layout.by_column, note, &by_lines));
      OK(version_9_by_entries(A, note, &by_entries));
      CHECK(difference(by_lines, dense).empty());
      CHECK(difference(by_entries, dense).empty());
    }
  }
}

TEST_CASE("a client of version 9 writes blobs that its own library can read") {
  const test::Matrix A =
      model::make_matrix(test::sample_matrices().front(), {.sparsity = GxB_SPARSE});
  const auto bits_in = [](const test::Block<char>& blob) {
    int32_t bits = 0;
    OK(GxB_Serialized_get_INT32(blob.data, &bits, GxB_OFFSET_INTEGER_BITS, blob.bytes));
    return bits;
  };
  test::Block<char> old_blob;
  test::Block<char> new_blob;
  OK(version_9_serialize(old_blob.untyped(), &old_blob.bytes, A));
  OK(GxB_Matrix_serialize(new_blob.untyped(), &new_blob.bytes, A, nullptr));
  CHECK(bits_in(old_blob) == 64);
  CHECK(bits_in(new_blob) == 32);
}

TEST_CASE("a client of version 9 gets its own code for a compiler's error") {
  const test::Setting cache(GxB_JIT_CACHE_PATH, BITGB_TEST_FOLDER "/cache");
  test::UnaryOp op;
  CHECK(static_cast<int>(version_9_new_operator(op.out(), "f", "not C")) == -1001);
  RETURNS(GxB_JIT_ERROR, GxB_UnaryOp_new(op.out(), nullptr, GrB_INT32, GrB_INT32, "f", "not C"));
}
