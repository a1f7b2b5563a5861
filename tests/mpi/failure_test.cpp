// Allocations of a whole run fail in turn on one rank, both the library's and the program's own.
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "harness/catch.hpp"
#include "mpi/tool/run.hpp"
#include "world.hpp"

namespace {

namespace fs = std::filesystem;

thread_local long news_until_fault = -1;

// A ring with chords, whose ids have gaps. Every rank writes a copy of its own.
void write_graph(const fs::path& path) {
  constexpr int kVertices = 130;
  std::ofstream file(path);
  for (int at = 0; at < kVertices; ++at) {
    for (const int to : {at + 1, 2 * at, 7 * at, 31 * at})
      file << 3 * at << ' ' << to % kVertices * 3 << ' ' << 1 + at % 2 << '\n';
  }
}

struct Outcome {
  bool struck = false;
  std::optional<demo::mpi::Failure> failure;
};

// A new grid each time, since a grid keeps its buffers.
Outcome run_with_fault(const demo::RunOptions& options, int victim, bool in_library, long granted) {
  demo::mpi::Grid grid(world());
  Outcome outcome;
  {
    std::optional<test::AllocationFault> fault;
    if (grid.rank() == victim && in_library) fault.emplace(granted);
    if (grid.rank() == victim && !in_library) news_until_fault = granted;
    try {
      grid.run([&] { demo::mpi::run_command(grid, options); });
    } catch (const demo::mpi::Failure& failure) {
      outcome.failure = failure;
    }
    outcome.struck =
        in_library ? fault && fault->struck() : grid.rank() == victim && news_until_fault < 0;
    news_until_fault = -1;
  }
  outcome.struck = grid.max(outcome.struck ? 1 : 0) > 0;
  return outcome;
}

}  // namespace

void* operator new(size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  if (news_until_fault >= 0 && news_until_fault-- == 0) return nullptr;
  return std::malloc(std::max<size_t>(bytes, 1));
}
void* operator new(size_t bytes) {
  void* block = operator new(bytes, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t /*bytes*/) noexcept { std::free(block); }

TEST_CASE("a failed allocation on one rank ends the run on all, and leaves no output",
          "[failures]") {
  const fs::path folder = fs::temp_directory_path() / ("bitgb-mpi-" + std::to_string(getpid()));
  fs::create_directory(folder);
  demo::RunOptions options;
  options.input.path = folder / "graph.txt";
  options.output = folder / "out.csv";
  options.max_rounds = 2;
  write_graph(options.input.path);

  // The algorithms share most of a run, so each takes other allocations than the rest.
  constexpr long kStep = 10;
  long first = 0;
  for (const demo::Algorithm& algorithm : demo::mpi::offered_algorithms()) {
    options.algorithm = algorithm.name;
    for (const bool in_library : {false, true}) {
      long failures = 0;
      for (long granted = first;; granted += kStep) {
        const int victim = static_cast<int>(granted / kStep % 4);
        const Outcome outcome = run_with_fault(options, victim, in_library, granted);
        CAPTURE(algorithm.name, in_library, granted, victim);
        if (outcome.failure) {
          ++failures;
          CHECK(outcome.failure->what() == std::string("out of memory"));
          CHECK(outcome.failure->rank == victim);
          CHECK(std::distance(fs::directory_iterator(folder), {}) == 1);
        }
        fs::remove(options.output);
        if (!outcome.struck) break;
      }
      CHECK(failures >= 5);
    }
    first += 2;
  }
  fs::remove_all(folder);
}
