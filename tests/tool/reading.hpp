// What the reader makes of a text, as a string that a test can compare.
#pragma once

#include <sstream>

#include "graphs/reader.hpp"
#include "harness/catch.hpp"

namespace reading {

using demo::ReadOptions;

// The edges as "1>2:0.5 2>3:4", with "-" if they are undirected; or else the error.
inline std::string read(const std::string& bytes, const ReadOptions& options = {}) {
  try {
    const demo::Graph graph = demo::parse_graph(bytes, "f", options);
    std::ostringstream text;
    for (size_t edge = 0; edge < graph.sources.size(); ++edge) {
      text << (edge > 0 ? " " : "") << graph.label(graph.sources[edge]);
      text << (graph.undirected ? '-' : '>') << graph.label(graph.targets[edge]);
      if (!graph.weights.empty()) text << ':' << graph.weights[edge];
    }
    return text.str();
  } catch (const demo::ReadError& error) {
    return error.what();
  }
}

using Cases = std::initializer_list<std::pair<std::string, std::string>>;

inline void expect_edges(Cases cases, const ReadOptions& options = {}) {
  for (const auto& [bytes, edges] : cases) CHECK(read(bytes, options) == edges);
}

// Each message must start with the given words.
inline void expect_errors(Cases cases, const ReadOptions& options = {}) {
  for (const auto& [bytes, start] : cases)
    CHECK(read(bytes, options).substr(0, start.size()) == start);
}

// Some note must hold the given words; or, if there are none, there must be no note.
inline void expect_notes(Cases cases, const ReadOptions& options = {}) {
  for (const auto& [bytes, words] : cases) {
    std::string notes;
    for (const std::string& note : demo::parse_graph(bytes, "f", options).notes)
      notes += note + '\n';
    INFO(bytes << "has the notes: " << notes);
    CHECK((words.empty() ? notes.empty() : notes.find(words) != std::string::npos));
  }
}

inline uint64_t vertices(const std::string& bytes, const ReadOptions& options = {}) {
  return demo::parse_graph(bytes, "f", options).rows;
}

// The default options, with one changed.
template <typename Field, typename Value = Field>
ReadOptions with(Field ReadOptions::*field, Value value, ReadOptions options = {}) {
  options.*field = std::move(value);
  return options;
}

inline ReadOptions unweighted() { return with(&ReadOptions::weights, false); }

}  // namespace reading
