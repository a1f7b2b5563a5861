// The command line of bitgb.
#include <cstdio>
#include <iostream>

#include "graphs/generators.hpp"
#include "tool/command_line.hpp"

namespace demo {
namespace {

constexpr const char* kExamples = R"(Examples:
  bitgb generate solid 24 --output solid.mtx
  bitgb profile solid.mtx --plot solid.svg     will tiles help on this graph?
  bitgb run pagerank solid.mtx                 the answer, the time and the kernels
  bitgb info                                   is the GPU in use?)";

constexpr const char* kRunExamples = R"(
Examples:
  bitgb run bfs roads.mtx --source 17 --output levels.csv
  bitgb run components friends.csv --names
  bitgb generate kronecker 16 | bitgb run triangles - --json)";

constexpr const char* kProfileExamples = R"(Examples:
  bitgb profile web.txt.gz
  bitgb profile mesh.mtx --exact --plot mesh.svg)";

CLI::App* add_run_of_all(CLI::App& app, RunOptions& options) {
  CLI::App& run = add_run(app, options, algorithms(), kRunExamples);
  run.add_flag("--tiles-only", options.tiles_only,
               "Read in parts straight into tiles, as for a graph too large for memory")
      ->group("Reading");
  run.add_option("--memory", options.input.read.memory,
                 "Plan for this much memory, as in 8GB, and not for all there is")
      ->transform(CLI::AsSizeValue(false).description(""))
      ->type_name("SIZE")
      ->group("Reading");
  add_parameter(run, "--max-searches", options.max_searches, "diameter: give bounds after these", 1,
                1e9);
  add_parameter(run, "--max-sources", options.max_sources,
                "betweenness, closeness: estimate from a sample of this many", 1, 1e9);
  add_parameter(run, "-k,--k", options.k, "ktruss: each edge lies in k - 2 triangles", 3, 1e9);
  add_parameter(run, "--restart", options.restart, "cluster: the odds of going back to the source",
                1e-4, 1);
  add_parameter(run, "--epsilon", options.epsilon, "cluster: a smaller one looks farther", 1e-15,
                1);
  return &run;
}

CLI::App* add_profile(CLI::App& app, ProfileOptions& options) {
  CLI::App& profile = *app.add_subcommand("profile", "Show how well a graph packs into tiles");
  profile.footer(kProfileExamples);
  add_input_options(profile, options.input);
  profile.add_flag("--exact", options.exact, "Count every tile, and do not sample");
  profile.add_option("--plot", options.plot, "Draw the pattern and the sizes in this SVG file");
  return &profile;
}

CLI::App* add_generate(CLI::App& app, GenerateOptions& options) {
  CLI::App& command = *app.add_subcommand("generate", "Write a graph as Matrix Market");
  command.footer("Families:\n" + describe_families() +
                 "\n\nExample:\n  bitgb generate streets 512 --output streets.mtx");
  command.add_option("FAMILY", options.family, "See below")->required();
  command.add_option("SIZE", options.size, "See below")->required();
  command.add_option("--seed", options.seed, "For the random families")->capture_default_str();
  command.add_option("-o,--output", options.output, "The file; standard output by default");
  return &command;
}

CLI::App* add_convert(CLI::App& app, ConvertOptions& options) {
  CLI::App& command = *app.add_subcommand("convert", "Rewrite a graph as Matrix Market");
  command.footer(
      "Example:\n  bitgb convert friends.csv --names --output friends.mtx --labels names.csv");
  add_input_options(command, options.input);
  command.add_option("-o,--output", options.output, "The file; standard output by default");
  command.add_option("--labels", options.labels,
                     "Write what the input calls each vertex to this CSV file");
  command.add_flag("--unweighted", options.unweighted, "Leave out the weights");
  return &command;
}

int run_tool(int argc, char** argv) {
  CLI::App app("Graph algorithms on Bit-GraphBLAS, and what it makes of your graphs.", "bitgb");
  app.footer(kExamples);
  app.set_version_flag("--version", BitGB_version());
  app.require_subcommand(0, 1);

  RunOptions run_options;
  ProfileOptions profile_options;
  GenerateOptions generate_options;
  ConvertOptions convert_options;
  CLI::App* run = add_run_of_all(app, run_options);
  CLI::App* profile = add_profile(app, profile_options);
  CLI::App* generate = add_generate(app, generate_options);
  CLI::App* convert = add_convert(app, convert_options);
  CLI::App* info =
      app.add_subcommand("info", "Show the version, the instruction set, threads and GPU");
  CLI::App* selftest =
      app.add_subcommand("selftest", "Check every kernel on this machine against CSR");
  bool json = false;
  for (CLI::App* command : {&app, run, profile, generate, convert, info, selftest}) {
    command->add_flag("--json", json, "Report as JSON");
  }

  if (const std::optional<int> status = parse(app, argc, argv, std::cout, std::cerr))
    return *status;

  Report report;
  bool passed = true;
  if (*run) report = run_command(run_options);
  if (*profile) report = profile_command(profile_options);
  if (*generate) report = generate_command(generate_options);
  if (*convert) report = convert_command(convert_options);
  if (*info) report = info_command();
  if (*selftest) report = selftest_command(passed);

  const bool piped_graph =
      (*generate && generate_options.output == "-") || (*convert && convert_options.output == "-");
  if (json || !piped_graph) {
    print(json ? report.json() : report.text(), piped_graph || run_options.output == "-" ||
                                                    profile_options.plot == "-" ||
                                                    convert_options.labels == "-");
  }
  return passed ? 0 : kFailure;
}

}  // namespace
}  // namespace demo

int main(int argc, char** argv) {
  try {
    return demo::run_tool(argc, argv);
  } catch (const std::bad_alloc&) {
    std::fputs("bitgb: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bitgb: %s\n", error.what());
  }
  return demo::kFailure;
}
