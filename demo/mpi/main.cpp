// The command line of bitgb-mpi. Every rank parses it, and rank 0 speaks for all.
#include <cstdio>
#include <iostream>

#include "mpi/tool/machine.hpp"
#include "mpi/tool/run.hpp"
#include "tool/command_line.hpp"
#include "tool/library.hpp"

namespace demo::mpi {
namespace {

constexpr const char* kExamples = R"(
Examples:
  mpirun -n 4 bitgb-mpi run bfs roads.mtx --source 17 --output levels.csv
  mpirun -n 64 bitgb-mpi run pagerank follows.txt --json)";

int run_tool(Grid& grid, int neighbours, int argc, char** argv) {
  CLI::App app("Graph algorithms on Bit-GraphBLAS, across the ranks of an MPI job.", "bitgb-mpi");
  app.footer(kExamples + 1);
  app.set_version_flag("--version", BitGB_version());
  app.require_subcommand(0, 1);
  RunOptions options;
  CLI::App& run = add_run(app, options, offered_algorithms(), kExamples);
  run.get_option("FILE")->description(
      "Uncompressed Matrix Market or a numeric edge list, which every rank can open");
  for (const char* name : {"--names", "--member"})
    run.get_option(name)->group("");  // to be refused
  bool json = false;
  for (CLI::App* command : {&app, &run}) command->add_flag("--json", json, "Report as JSON");

  std::ostream nowhere(nullptr);
  const bool speaks = grid.rank() == 0;
  const std::optional<int> status =
      parse(app, argc, argv, speaks ? std::cout : nowhere, speaks ? std::cerr : nowhere);
  std::cout.flush();
  if (const uint64_t stop = grid.max(status ? *status + 1 : 0)) return static_cast<int>(stop) - 1;

  const Library library;
  share_cores(neighbours);
  options.input.read.memory = grid.sum(machine_memory() / neighbours);
  const Report report = run_command(grid, options);
  if (speaks) print(json ? report.json() : report.text(), options.output == "-");
  return 0;
}

int run_job(int argc, char** argv) {
  const int neighbours = ranks_on_this_machine();
  Grid grid(MPI_COMM_WORLD);
  int status = 0;
  try {
    grid.run([&] { status = run_tool(grid, neighbours, argc, argv); });
  } catch (const Failure& failure) {
    status = kFailure;
    if (grid.rank() != 0) return status;
    if (failure.rank == 0) {
      std::fprintf(stderr, "bitgb-mpi: %s\n", failure.what());
    } else {
      std::fprintf(stderr, "bitgb-mpi: %s (on rank %d)\n", failure.what(), failure.rank);
    }
  }
  return status;
}

}  // namespace
}  // namespace demo::mpi

int main(int argc, char** argv) {
  demo::mpi::claim_gpu();
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  const int status = demo::mpi::run_job(argc, argv);
  // The launcher ends the job when a rank exits with an error, so none may before rank 0 has
  // spoken.
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
  return status;
}
