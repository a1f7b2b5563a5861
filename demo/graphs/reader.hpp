// Reads a graph from a file in any of the formats of formats/, plain, compressed or in an archive.
#pragma once

#include <functional>
#include <stdexcept>

#include "graphs/graph.hpp"

namespace demo {

struct ReadOptions {
  // These settle what a file can leave ambiguous.
  std::string format;            // one of format_names(); by default the content decides
  std::string member;            // the file to read from an archive
  std::optional<uint64_t> skip;  // lines at the top to pass over, but for the comments among them
  std::vector<size_t> columns;   // from 1: the source, the target and perhaps the weight
  bool names = false;            // vertices have names, not numbers
  bool decimal_comma = false;    // 1,234 is a little more than one

  bool weights = true;  // if false, the graph gets none, and no fault in one is an error

  uint64_t memory = machine_memory();             // a graph that needs more is refused
  std::function<void(double share)> on_progress;  // called now and then, if set
};

// The longest text that is read whole. It stays in memory beside its edges, which take at least as
// much again.
inline uint64_t text_limit(const ReadOptions& options) { return options.memory / 3; }

// Its text is "FILE:LINE: cause", or "FILE: cause" when no one line is at fault.
struct ReadError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

std::vector<std::string> format_names();

// The path "-" is standard input.
Graph read_graph(const std::string& path, const ReadOptions& options = {});

// The same for the bytes of a file that has no others beside it.
Graph parse_graph(std::string bytes, const std::string& name, const ReadOptions& options = {});

}  // namespace demo
