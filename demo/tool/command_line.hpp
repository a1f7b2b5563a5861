// What the command lines of bitgb and bitgb-mpi have in common.
#pragma once

#include <CLI/CLI.hpp>

#include "tool/answers.hpp"

namespace demo {

inline constexpr int kFailure = 1, kWrongUsage = 2;

void add_input_options(CLI::App& command, InputOptions& input);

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

// Adds the command `run`, with the parameters of BFS, SSSP and PageRank.
CLI::App& add_run(CLI::App& app, RunOptions& options, std::span<const Algorithm> offered,
                  const char* examples);

// If no command is to run, writes the help or the fault, and gives the exit status.
std::optional<int> parse(CLI::App& app, int argc, char** argv, std::ostream& out,
                         std::ostream& err);

// The report makes way for a file that goes to standard output.
void print(const std::string& text, bool standard_output_is_taken);

}  // namespace demo
