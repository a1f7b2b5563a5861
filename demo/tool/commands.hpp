// The commands of bitgb, and their options. Each throws to report a failure.
#pragma once

#include <optional>

#include "graphs/reader.hpp"
#include "tool/report.hpp"

namespace demo {

struct InputOptions {
  std::string path;
  ReadOptions read;
  bool undirected = false;
};

struct RunOptions {
  std::string algorithm;
  InputOptions input;
  std::string output;
  std::string source;  // by default, the vertex with the most edges out
  bool unweighted = false;
  bool tiles_only = false;
  float damping = 0.85F;
  float tolerance = 1e-5F;
  int max_rounds = 100;
  int max_searches = 200;
  int max_sources = 1024;
  int k = 3;
  double restart = 0.05;
  double epsilon = 1e-6;
};

struct ProfileOptions {
  InputOptions input;
  bool exact = false;
  std::string plot;
};

struct GenerateOptions {
  std::string family;
  uint32_t size = 0;
  uint64_t seed = 1;
  std::string output = "-";
};

struct ConvertOptions {
  InputOptions input;
  std::string output = "-";
  std::string labels;
  bool unweighted = false;
};

Report run_command(const RunOptions& options);
Report profile_command(const ProfileOptions& options);
Report generate_command(const GenerateOptions& options);
Report convert_command(const ConvertOptions& options);
Report info_command();

// Returns its report whether or not the kernels pass.
Report selftest_command(bool& passed);

}  // namespace demo
