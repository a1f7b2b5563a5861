// What goes to the device, and what stays there.
#include "algorithms/handles.hpp"
#include "emulator/emulator.hpp"
#include "graphs.hpp"
#include "harness/catch.hpp"

namespace {

using gpu_test::adjacency;

TEST_CASE("under auto, vector operations follow an operand that is on the device", "[residency]") {
  constexpr GrB_Index kSize = 1000;
  const demo::Vector u = demo::new_vector(GrB_INT32, kSize);
  OK(GrB_Vector_assign_INT32(u, nullptr, nullptr, 0, GrB_ALL, kSize, nullptr));
  const test::Setting automatic(BitGB_DEVICE, "auto");
  {
    const test::Setting forced(BitGB_DEVICE, "cuda");
    OK(GrB_Vector_apply_IndexOp_INT32(u, nullptr, nullptr, GrB_ROWINDEX_INT32, u, 0, nullptr));
  }
  const emulator::Counters before = emulator::counters();
  OK(GrB_Vector_eWiseAdd_BinaryOp(u, nullptr, nullptr, GrB_PLUS_INT32, u, u, nullptr));
  OK(GrB_Vector_apply_BinaryOp1st_INT32(u, nullptr, nullptr, GrB_MINUS_INT32, 0, u, nullptr));
  OK(GrB_Vector_apply(u, nullptr, nullptr, GrB_ABS_INT32, u, nullptr));
  OK(GrB_Vector_apply_BinaryOp2nd_INT32(u, nullptr, nullptr, GrB_DIV_INT32, u, 2, nullptr));
  OK(GrB_Vector_assign_INT32(u, u, GrB_PLUS_INT32, 1, GrB_ALL, kSize, nullptr));
  int32_t sum = 0;
  OK(GrB_Vector_reduce_INT32(&sum, nullptr, GrB_PLUS_MONOID_INT32, u, nullptr));
  CHECK(sum == kSize * (kSize + 1) / 2 - 1);
  CHECK(emulator::counters().launches - before.launches <= 3);
  CHECK(emulator::counters().bytes_copied() - before.bytes_copied() < 32);
}

TEST_CASE("a matrix that is there as CSR is not uploaded again for another form", "[residency]") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const demo::Graph graph = demo::generate("mycielskian", 7);
  const demo::Matrix a = adjacency(graph);
  const demo::Vector w = demo::new_vector(GrB_BOOL, graph.rows);
  const demo::Vector u = demo::new_vector(GrB_BOOL, graph.rows);
  OK(GrB_Matrix_set_INT32(a, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  OK(GrB_Vector_assign_BOOL(u, nullptr, nullptr, true, GrB_ALL, graph.rows, nullptr));
  const uint64_t before = emulator::counters().bytes_uploaded;
  for (const char* size : {"off", "8", "32", "8"}) {
    const test::Setting tiles(BitGB_TILES, size);
    OK(GrB_mxv(w, nullptr, nullptr, GxB_ANY_PAIR_BOOL, a, u, nullptr));
    OK(GrB_vxm(w, nullptr, nullptr, GxB_ANY_PAIR_BOOL, u, a, nullptr));
  }
  CHECK(emulator::counters().bytes_uploaded - before ==
        4 * (graph.rows + 1 + demo::entry_count(a)));
}

// Multiplies by a vector with entries at these indices, and says whether that was a push.
bool pushes(GrB_Matrix a, GrB_Index size, GrB_Index first, GrB_Index count, GrB_Index reached) {
  const demo::Vector u = demo::new_vector(GrB_BOOL, size);
  for (GrB_Index at = first; at < first + count; ++at) OK(GrB_Vector_setElement_BOOL(u, true, at));
  const test::Trace trace;
  OK(GrB_vxm(u, nullptr, nullptr, GxB_ANY_PAIR_BOOL, u, a, nullptr));
  GrB_Index entries = 0;
  OK(GrB_Vector_nvals(&entries, u));
  CHECK(entries == reached);
  REQUIRE(trace.contains("vxm cuda"));
  return trace.contains(" push");
}

TEST_CASE("the direction follows the frontier's edges, not its vertices", "[residency]") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Setting tiles(BitGB_TILES, "off");
  constexpr GrB_Index kSize = 3000;
  demo::Graph hubs;
  hubs.rows = kSize;
  for (GrB_Index v = 3; v < kSize; ++v) {
    for (GrB_Index hub = 0; hub < 3; ++hub) hubs.add_edge(v, hub);
  }
  const demo::Matrix a = adjacency(hubs);
  CHECK(!pushes(a, kSize, 0, 3, kSize - 3));
  CHECK(pushes(a, kSize, 3, kSize / 3, 3));
}

TEST_CASE("packing keeps the tiles alone, and not the CSR", "[residency]") {
  const test::Setting device(BitGB_DEVICE, "cuda");
  const demo::Matrix a = adjacency(demo::generate("solid", 6));
  GrB_Index size = 0;
  OK(GrB_Matrix_nrows(&size, a));
  const demo::Vector w = demo::new_vector(GrB_BOOL, size);
  OK(GrB_Vector_assign_BOOL(w, nullptr, nullptr, true, GrB_ALL, size, nullptr));
  const emulator::Counters before = emulator::counters();
  OK(GrB_mxv(w, nullptr, nullptr, GxB_ANY_PAIR_BOOL, a, w, nullptr));
  const uint64_t csr_bytes = 4 * (size + 1 + demo::entry_count(a));
  CHECK(emulator::counters().bytes_uploaded - before.bytes_uploaded == csr_bytes);
  CHECK(emulator::counters().bytes_in_use - before.bytes_in_use < csr_bytes / 4);
}

TEST_CASE("under auto, the triangles of a mesh are counted on the device", "[residency]") {
  const test::Setting device(BitGB_DEVICE, "auto");
  const demo::Matrix a = adjacency(demo::generate("solid", 8));
  const auto count = [&] {
    uint64_t found = 0;
    OK(triangles(&found, a));
    return found;
  };
  const uint64_t on_cpu = count();
  REQUIRE(!test::global_string(BitGB_DEVICE_STATUS).starts_with("none"));  // which opens it
  const test::Trace trace;
  CHECK(count() == on_cpu);
  CHECK(trace.contains("reduce cuda"));
}

TEST_CASE("a graph whose tiles take half of the device's memory runs there", "[residency]") {
  const demo::Graph graph = demo::generate("solid", 10);
  const demo::Vector ones = demo::new_vector(GrB_INT32, graph.rows);
  OK(GrB_Vector_assign_INT32(ones, nullptr, nullptr, 1, GrB_ALL, graph.rows, nullptr));
  const test::Setting device(BitGB_DEVICE, "cuda");
  const test::Setting tiles(BitGB_TILES, "8");
  // Gives the bytes that are in use once the product is done.
  const auto count_entries = [&](GrB_Descriptor orientation) {
    const demo::Matrix a =
        demo::pattern_matrix(graph.rows, graph.rows, graph.sources, graph.targets);
    const demo::Vector w = demo::new_vector(GrB_INT32, graph.rows);
    OK(GrB_mxv(w, nullptr, nullptr, GxB_PLUS_PAIR_INT32, a, ones, orientation));
    uint64_t total = 0;
    OK(GrB_Vector_reduce_UINT64(&total, nullptr, GrB_PLUS_MONOID_UINT64, w, nullptr));
    CHECK(total == graph.sources.size());
    OK(GrB_Vector_clear(w));
    return emulator::counters().bytes_in_use;
  };
  const uint64_t tile_bytes = count_entries(nullptr);
  CHECK(tile_bytes < graph.sources.size());  // CSR would take four times that
  emulator::limit_memory(2 * tile_bytes);
  CHECK_NOTHROW(count_entries(nullptr));
  CHECK_NOTHROW(count_entries(GrB_DESC_T0));
  emulator::repair();
}

}  // namespace
