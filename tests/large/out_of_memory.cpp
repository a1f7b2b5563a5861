// Rows that the system could not back are refused, though malloc would grant them. The test plays
// the kernel, by standing in for the files in which that reports on memory.
#include <dlfcn.h>

#include <cstdio>
#include <map>
#include <string>

#include "kept.hpp"

namespace kept {
namespace {

using Files = std::map<std::string, std::string>;

// While it is not empty, no other file can be opened.
Files system_files;

struct PretendedSystem {
  explicit PretendedSystem(Files files) { system_files = std::move(files); }
  ~PretendedSystem() { system_files.clear(); }
};

std::string mebibytes(uint64_t count) { return std::to_string(count << 20) + '\n'; }

// Ways for a process to have that many MiB left.
std::vector<Files> systems_with(uint64_t left) {
  const std::string plenty = "MemAvailable: 900000000 kB\n";
  return {{{"/proc/meminfo", "MemTotal: 900000000 kB\nMemAvailable: " + std::to_string(left * 512) +
                                 " kB\nSwapFree: " + std::to_string(left * 512) + " kB\n"}},
          // Version 2, with the limit on the parent, and cache that can be given up.
          {{"/proc/meminfo", plenty},
           {"/proc/self/cgroup", "0::/jobs/ours\n"},
           {"/sys/fs/cgroup/jobs/ours/memory.max", "max\n"},
           {"/sys/fs/cgroup/jobs/memory.max", mebibytes(5000)},
           {"/sys/fs/cgroup/jobs/memory.current", mebibytes(5000)},
           {"/sys/fs/cgroup/jobs/memory.stat", "anon 1\ninactive_file " + mebibytes(left)}},
          // Version 1, in a container that sees its own group as the root.
          {{"/proc/meminfo", plenty},
           {"/proc/self/cgroup", "5:cpu:/\n4:memory:/containers/ours\n0::/\n"},
           {"/sys/fs/cgroup/memory/memory.limit_in_bytes", mebibytes(5000)},
           {"/sys/fs/cgroup/memory/memory.usage_in_bytes", mebibytes(5000 - left)}}};
}

constexpr GrB_Index kLines = 2200;
constexpr GrB_Index kEntries = kLines * kLines - kLines;

// All but the diagonal, which is 18 MiB as rows.
test::Matrix nearly_full() {
  test::Matrix a = test::new_matrix(GrB_BOOL, kLines, kLines);
  OK(GrB_Matrix_assign_BOOL(a, nullptr, nullptr, true, GrB_ALL, kLines, GrB_ALL, kLines, nullptr));
  OK(GrB_Matrix_select_INT64(a, nullptr, nullptr, GrB_OFFDIAG, a, 0, nullptr));
  OK(GrB_Matrix_set_INT32(a, 1, BitGB_TILES_ONLY));
  return a;
}

void check_whole(GrB_Matrix a) {
  uint64_t trues = 0;
  OK(GrB_Matrix_reduce_UINT64(&trues, nullptr, GrB_PLUS_MONOID_UINT64, a, nullptr));
  CHECK(trues == kEntries);
  CHECK(test::nvals(a) == kEntries);
  CHECK(is_tiles_only(a));
}

}  // namespace

TEST_CASE("what needs rows that cannot be had fails at once, and leaves the matrix whole") {
  const GrB_Index some[] = {1, 2};
  const std::function<GrB_Info(GrB_Matrix)> calls[] = {
      [](GrB_Matrix a) { return GrB_Matrix_set_INT32(a, 0, BitGB_TILES_ONLY); },
      [](GrB_Matrix a) { return GrB_Matrix_setElement_BOOL(a, false, 3, 4); },
      [&](GrB_Matrix a) {
        return GrB_Matrix_assign_BOOL(a, nullptr, GrB_LAND, false, some, 2, some, 2, nullptr);
      },
      [](GrB_Matrix a) { return GrB_Matrix_resize(a, kLines - 1, kLines - 1); },
      [](GrB_Matrix a) {
        GrB_Index *offsets = nullptr, *columns = nullptr, sizes[3];
        void* values = nullptr;
        bool iso = false;
        return GxB_Matrix_unpack_CSR(a, &offsets, &columns, &values, sizes, sizes + 1, sizes + 2,
                                     &iso, nullptr, nullptr);
      }};
  const test::Matrix a = nearly_full();
  for (const Files& files : systems_with(30)) {
    const PretendedSystem system(files);
    for (const auto& call : calls) {
      CHECK(bytes_requested([&] { RETURNS(GrB_OUT_OF_MEMORY, call(a)); }) < 1 << 20);
      check_whole(a);
    }
  }
}

TEST_CASE("rows that can be had are not refused") {
  for (const Files& files : systems_with(100)) {
    const test::Matrix a = nearly_full();
    const PretendedSystem system(files);
    OK(GrB_Matrix_set_INT32(a, 0, BitGB_TILES_ONLY));
    CHECK(!is_tiles_only(a));
  }
}

TEST_CASE("a block that is granted but not yet filled counts as used") {
  // The result's values take 37 MiB, and are allocated before the rows. Either would fit alone.
  const test::Matrix a = nearly_full();
  const test::Matrix c = test::new_matrix(GrB_INT64, kLines, kLines);
  const PretendedSystem system(systems_with(60).front());
  RETURNS(GrB_OUT_OF_MEMORY,
          GrB_Matrix_apply_IndexOp_INT64(c, nullptr, nullptr, GrB_ROWINDEX_INT64, a, 0, nullptr));
  check_whole(a);
}

TEST_CASE("a batch for which an allocation fails leaves the matrix as it was") {
  const Cells all = ribbon(200, 40);
  const size_t half = all.size() / 2;
  const test::Matrix batch = ordinary(200, &all[half], all.size() - half);
  GrB_Info info = GrB_OUT_OF_MEMORY;
  for (long granted = 0; info != GrB_SUCCESS; ++granted) {
    const test::Matrix a = empty(200);
    build(a, all.data(), half);
    {
      const test::AllocationFault fault(granted);
      info = GrB_Matrix_eWiseAdd_BinaryOp(a, nullptr, nullptr, GrB_LOR, a, batch, nullptr);
    }
    REQUIRE((info == GrB_SUCCESS || info == GrB_OUT_OF_MEMORY));
    CHECK(has_cells(a, info == GrB_SUCCESS ? all : Cells(all.data(), &all[half])));
  }
}

TEST_CASE("a stream of entries is refused once its log cannot be merged") {
  const Cells all = ribbon(1000, 100);
  const test::Matrix a = empty(1000);
  // Enough requests to lengthen the log, and too few to merge it.
  const auto set = [&](Cell cell) {
    const test::AllocationFault fault(4);
    return GrB_Matrix_setElement_BOOL(a, true, cell.first, cell.second);
  };
  size_t taken = 0;
  while (taken < all.size() && set(all[taken]) == GrB_SUCCESS) ++taken;
  REQUIRE(taken > 10000);
  REQUIRE(taken < all.size());
  CHECK(has_cells(a, Cells(all.data(), &all[taken])));
}

}  // namespace kept

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved
extern "C" std::FILE* fopen(const char* path, const char* mode) {
  static const auto real = reinterpret_cast<decltype(&fopen)>(dlsym(RTLD_NEXT, "fopen"));
  if (kept::system_files.empty()) return real(path, mode);
  const auto file = kept::system_files.find(path);
  if (file == kept::system_files.end()) return nullptr;
  return fmemopen(file->second.data(), file->second.size(), "r");
}
