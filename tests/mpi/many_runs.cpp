// Does `bitgb-mpi run` for many command lines in one job, since starting a job takes longer than a
// small run. Each argument is a command line. Rank 0 prints a JSON list of the reports and errors.
#include <cstdio>

#include "mpi/tool/run.hpp"
#include "tool/command_line.hpp"
#include "tool/library.hpp"

static demo::Report run(demo::mpi::Grid& grid, const std::string& command) {
  CLI::App app;
  demo::RunOptions options;
  demo::add_run(app, options, demo::mpi::offered_algorithms(), "");
  demo::Report report;
  try {
    grid.run([&] {
      app.parse(command);
      report = demo::mpi::run_command(grid, options);
    });
  } catch (const demo::mpi::Failure& failure) {
    report.add("error", failure.what());
    report.add("rank", failure.rank);
  }
  return report;
}

int main(int argc, char** argv) try {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  {
    const demo::Library library;
    demo::mpi::Grid grid(MPI_COMM_WORLD);
    std::string list;
    for (int at = 1; at < argc; ++at) list += (at > 1 ? "," : "") + run(grid, argv[at]).json();
    if (grid.rank() == 0) std::printf("[%s]\n", list.c_str());
  }
  return MPI_Finalize();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
