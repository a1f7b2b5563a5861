// The command line of bitgb.
#include <CLI/CLI.hpp>
#include <cstdio>

#include "graphs/generators.hpp"
#include "graphs/lines.hpp"
#include "tool/answers.hpp"
#include "tool/output_file.hpp"

namespace demo {
namespace {

constexpr int kFailure = 1, kWrongUsage = 2;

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

void add_input_options(CLI::App& command, InputOptions& input) {
  command
      .add_option("FILE", input.path,
                  "A graph, perhaps compressed or in an archive; - for standard input")
      ->required();
  const std::string group = "Reading";
  command.add_flag("--undirected", input.undirected, "Each edge also stands for its reverse")
      ->group(group);
  command.add_flag("--names", input.read.names, "The vertices have names, not numbers")
      ->group(group);
  command
      .add_option("--columns", input.read.columns, "Source, target and perhaps weight, as in 1,2,4")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->group(group);
  command.add_flag("--decimal-comma", input.read.decimal_comma, "1,234 is a little more than one")
      ->group(group);
  command.add_option("--skip", input.read.skip, "Pass over this many lines at the top")
      ->check(CLI::NonNegativeNumber.description(""))
      ->group(group);
  command.add_option("--format", input.read.format, "By default, the content decides")
      ->transform(CLI::IsMember(format_names(), CLI::ignore_case))
      ->group(group);
  command.add_option("--member", input.read.member, "The file to read from a tar or zip archive")
      ->group(group);
}

// Unlike CLI::Range, this also refuses a NaN.
template <typename Number>
void add_parameter(CLI::App& command, const char* name, Number& value, const char* description,
                   double least, double most) {
  const std::string range = "from " + Value(least).text + " to " + Value(most).text;
  const auto in_range = [=](const std::string& text) {
    const double number = std::strtod(text.c_str(), nullptr);
    return number >= least && number <= most ? std::string() : text + " is not " + range;
  };
  command.add_option(name, value, description)
      ->check(in_range)
      ->capture_default_str()
      ->group("Parameters");
}

std::string respell(const std::string& algorithm) {
  const std::string name = lower_case(algorithm);
  if (name == "coloring") return "colouring";
  return name == "k-truss" ? "ktruss" : algorithm;
}

CLI::App* add_run(CLI::App& app, RunOptions& options) {
  constexpr size_t kNameWidth = 13;
  CLI::App& run = *app.add_subcommand("run", "Run a graph algorithm");
  std::vector<std::string> names;
  std::string footer = "Algorithms:\n";
  for (const Algorithm& algorithm : algorithms()) {
    names.emplace_back(algorithm.name);
    footer.append("  ").append(algorithm.name).append(kNameWidth - algorithm.name.size(), ' ');
    footer.append(algorithm.description) += '\n';
  }
  run.footer(footer + kRunExamples);
  run.add_option("ALGORITHM", options.algorithm, "See below")
      ->required()
      ->transform(CLI::IsMember(names, CLI::ignore_case).description(""))
      ->transform(respell);  // which runs first, being added last
  add_input_options(run, options.input);
  run.add_option("-o,--output", options.output, "Write each vertex's result to this CSV file");
  run.add_option("-s,--source", options.source,
                 "The vertex to start from; by default, that with most edges");
  run.add_flag("--unweighted", options.unweighted, "sssp: give every edge the weight 1");
  add_parameter(run, "--damping", options.damping, "pagerank: the odds of following an edge", 0, 1);
  add_parameter(run, "--tolerance", options.tolerance, "pagerank: stop at this total change", 0, 1);
  add_parameter(run, "--max-rounds", options.max_rounds, "pagerank: stop after these", 1, 1e9);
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

// The report makes way for a file that goes to standard output.
void print(const std::string& text, bool standard_output_is_taken) {
  if (standard_output_is_taken) {
    std::fputs(text.c_str(), stderr);
    return;
  }
  OutputFile file("-");
  file.write(text);
  file.commit();
}

int run_tool(int argc, char** argv) {
  CLI::App app("Graph algorithms on Bit-GraphBLAS, and what it makes of your graphs.", "bitgb");
  app.footer(kExamples);
  app.set_version_flag("--version", BitGB_version());
  app.require_subcommand(0, 1);

  RunOptions run_options;
  ProfileOptions profile_options;
  GenerateOptions generate_options;
  CLI::App* run = add_run(app, run_options);
  CLI::App* profile = add_profile(app, profile_options);
  CLI::App* generate = add_generate(app, generate_options);
  CLI::App* info =
      app.add_subcommand("info", "Show the version, the instruction set, threads and GPU");
  CLI::App* selftest =
      app.add_subcommand("selftest", "Check every kernel on this machine against CSR");
  bool json = false;
  for (CLI::App* command : {&app, run, profile, generate, info, selftest}) {
    command->add_flag("--json", json, "Report as JSON");
  }

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kWrongUsage;
  }
  if (app.get_subcommands().empty()) {
    std::fputs(app.help().c_str(), stderr);
    return kWrongUsage;
  }

  Report report;
  bool passed = true;
  if (*run) report = run_command(run_options);
  if (*profile) report = profile_command(profile_options);
  if (*generate) report = generate_command(generate_options);
  if (*info) report = info_command();
  if (*selftest) report = selftest_command(passed);

  const bool piped_graph = *generate && generate_options.output == "-";
  if (json || !piped_graph) {
    print(json ? report.json() : report.text(),
          piped_graph || run_options.output == "-" || profile_options.plot == "-");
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
