// What NetworkX's write_edgelist writes by default: two vertices and a Python dictionary, as in
//   a b {'weight': 0.5, 'colour': 'red'}
// As in NetworkX, an edge with no 'weight' weighs 1. The file does not say whether it is directed.
#include <algorithm>

#include "graphs/formats/formats.hpp"
#include "graphs/numbers.hpp"
#include "graphs/tables/edge_table.hpp"

namespace demo {
namespace {

// The length of the Python expression that starts the text: up to a comma, colon or closing bracket
// that is in no string and no bracket of its own.
size_t expression_length(std::string_view text) {
  size_t depth = 0;
  char open_quote = '\0';
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (open_quote != '\0') {
      if (letter == '\\') ++at;
      if (letter == open_quote) open_quote = '\0';
    } else if (letter == '\'' || letter == '"') {
      open_quote = letter;
    } else if (letter == '(' || letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ')' || letter == ']' || letter == '}') {
      if (depth-- == 0) return at;
    } else if (depth == 0 && (letter == ',' || letter == ':')) {
      return at;
    }
  }
  return text.size();
}

// Removes an expression and the mark after it from the text.
std::string_view take_expression(std::string_view& text) {
  const std::string_view expression = text.substr(0, expression_length(text));
  text.remove_prefix(std::min(expression.size() + 1, text.size()));
  return trim(expression);
}

// The text of the weight, without NumPy's "np.float64(...)" around it.
std::optional<std::string_view> weight_in(std::string_view dictionary) {
  for (dictionary.remove_prefix(1); !dictionary.empty();) {
    const std::string_view key = take_expression(dictionary);
    std::string_view value = take_expression(dictionary);
    if (key != "'weight'" && key != "\"weight\"") continue;
    if (!value.starts_with("np.") || !value.ends_with(')')) return value;
    value.remove_suffix(1);
    return value.substr(value.find('(') + 1);
  }
  return std::nullopt;
}

// The dictionary, with its braces, if the line is two vertices and that. `delimiter` can make the
// character before it any separator.
std::optional<std::string_view> split_networkx_line(std::string_view line, char& separator,
                                                    Fields& ends) {
  line = trim(line);
  const size_t brace = line.find('{');
  if (brace == 0 || brace == std::string_view::npos || !line.ends_with('}')) return std::nullopt;
  separator = line[brace - 1];
  const bool has_ends = std::string_view(" \t,;|").find(separator) != std::string_view::npos &&
                        split(line.substr(0, brace - 1), separator, ends) && ends.size() == 2;
  return has_ends ? std::optional(line.substr(brace)) : std::nullopt;
}

// Python's vertices may be any mix of numbers and names.
bool has_named_vertex(Lines lines) {
  char separator = kBlanks;
  Fields ends;
  while (lines.next_data() && split_networkx_line(lines.line(), separator, ends)) {
    if (!parse_whole(ends[0]) || !parse_whole(ends[1])) return true;
  }
  return false;
}

}  // namespace

bool is_networkx(Source source) {
  char separator = kBlanks;
  Fields ends;
  return source.options.columns.empty() && source.lines.next_data() &&
         split_networkx_line(source.lines.line(), separator, ends);
}

Graph parse_networkx(Source source) {
  Lines& lines = source.lines;
  Layout layout;
  layout.names = source.options.names || has_named_vertex(lines);
  layout.notes.emplace_back(
      "the file gives no direction; if it is of an undirected nx.Graph, pass --undirected");
  if (!next_edge_line(lines, layout)) lines.fail_file("there are no edges in it");

  EdgeTable table(lines, layout, source.options);
  bool has_weights = false;
  Fields ends;
  do {
    const auto dictionary = split_networkx_line(lines.line(), layout.separator, ends);
    if (!dictionary) {
      lines.fail("expected an edge, such as '1 2 {}', but found " + quote(trim(lines.line())));
    }
    table.add_edge(ends[0], ends[1]);
    if (!source.options.weights) continue;
    const std::optional<std::string_view> weight = weight_in(*dictionary);
    has_weights |= weight.has_value();
    table.add_weight(weight ? lines.weight(*weight, false) : 1);
  } while (table.next_row());
  Graph graph = table.finish();
  if (!has_weights) graph.weights.clear();
  return graph;
}

}  // namespace demo
