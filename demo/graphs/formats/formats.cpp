// The table of formats, and the steps from a file's bytes to its format.
#include "graphs/formats/formats.hpp"

#include <algorithm>

#include "graphs/encoding.hpp"

namespace demo {
namespace {

// In the order in which they are tried: those that announce themselves come first.
constexpr Format kFormats[] = {
    {"mtx", is_matrix_market, parse_matrix_market, open_matrix_market},
    {"konect", is_konect, parse_konect},
    {"pajek", is_pajek, parse_pajek},
    {"dimacs", is_dimacs, parse_dimacs},
    {"graphalytics", is_graphalytics, parse_graphalytics},
    {"neo4j", is_neo4j, parse_neo4j},
    {"snb", is_snb, parse_snb},
    {"networkx", is_networkx, parse_networkx},
    {"metis", is_metis, parse_metis},
    {"gephi", is_gephi, parse_gephi},
    {"edges", [](Source) { return true; }, parse_edge_list, open_edge_list},
};

}  // namespace

std::string to_text(std::string bytes, const std::string& name) {
  refuse_binary_formats(bytes, name);
  std::string text = decode(std::move(bytes), name);
  refuse_text_formats(text, name);
  return text;
}

// Overwriting the lines, not removing them, keeps the numbers of those below.
void blank_out_skipped_lines(std::string& text, const std::string& name, uint64_t count) {
  const Lines::Progress none;
  for (Lines lines(text, name, none); lines.next_data() && lines.number() <= count;) {
    std::fill_n(text.begin() + (lines.line().data() - text.data()), lines.line().size(), ' ');
  }
}

const Format& find_format(const Source& source) {
  const std::string& given = source.options.format;
  const Format* format = std::ranges::find_if(kFormats, [&](const Format& candidate) {
    return given.empty() ? candidate.recognises(source) : candidate.name == given;
  });
  if (format == std::end(kFormats)) source.lines.fail_file("no format is " + quote(given));
  return *format;
}

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const Format& format : kFormats) names.emplace_back(format.name);
  return names;
}

}  // namespace demo
