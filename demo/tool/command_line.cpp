// The options are CLI11's, bound to the structs of commands.hpp.
#include "tool/command_line.hpp"

#include <cstdio>

#include "graphs/lines.hpp"
#include "tool/output_file.hpp"

namespace demo {
namespace {

std::string respell(const std::string& algorithm) {
  const std::string name = lower_case(algorithm);
  if (name == "coloring") return "colouring";
  return name == "k-truss" ? "ktruss" : algorithm;
}

}  // namespace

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

CLI::App& add_run(CLI::App& app, RunOptions& options, std::span<const Algorithm> offered,
                  const char* examples) {
  constexpr size_t kNameWidth = 13;
  CLI::App& run = *app.add_subcommand("run", "Run a graph algorithm");
  std::vector<std::string> names;
  std::string footer = "Algorithms:\n";
  for (const Algorithm& algorithm : offered) {
    names.emplace_back(algorithm.name);
    footer.append("  ").append(algorithm.name).append(kNameWidth - algorithm.name.size(), ' ');
    footer.append(algorithm.description) += '\n';
  }
  run.footer(footer + examples);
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
  return run;
}

std::optional<int> parse(CLI::App& app, int argc, char** argv, std::ostream& out,
                         std::ostream& err) {
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error, out, err) == 0 ? 0 : kWrongUsage;
  }
  if (!app.get_subcommands().empty()) return std::nullopt;
  err << app.help();
  return kWrongUsage;
}

void print(const std::string& text, bool standard_output_is_taken) {
  if (standard_output_is_taken) {
    std::fputs(text.c_str(), stderr);
    return;
  }
  OutputFile file("-");
  file.write(text);
  file.commit();
}

}  // namespace demo
