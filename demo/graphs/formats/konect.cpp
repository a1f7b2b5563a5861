// The out.* files of KONECT, the Koblenz Network Collection, as its handbook defines them:
//   % SHAPE WEIGHTS               sym is undirected, asym directed, and bip has two sets of ids
//   % EDGES SOURCES TARGETS       optional: the number of lines, and the sizes of the sets
//   FROM TO [WEIGHT [TIME]]
// Where WEIGHTS is "unweighted" or "positive", the third column only counts repeated edges. Where
// it is "dynamic", +1 adds an edge and -1 removes it, and the graph is what remains at the end.
#include <algorithm>
#include <numeric>
#include <utility>

#include "graphs/formats/declared.hpp"
#include "graphs/numbers.hpp"
#include "graphs/tables/edge_table.hpp"
#include "graphs/tables/vertex_sets.hpp"

namespace demo {
namespace {

constexpr std::string_view kKonectShapes[] = {"sym", "asym", "bip"};
constexpr std::string_view kKonectWeights[] = {"posweighted", "multiposweighted", "signed",
                                               "multisigned", "weighted",         "multiweighted"};
constexpr std::string_view kKonectNoWeights[] = {"", "unweighted", "positive", "dynamic"};

struct KonectHeader {
  std::string shape, weights;
  uint64_t edges = 0, sources = 0, targets = 0;  // 0 if not given

  bool has_weights() const { return std::ranges::count(kKonectWeights, weights) > 0; }
};

// The words of the next line, if it is a comment.
Fields next_comment_words(Lines& lines) {
  Fields words;
  if (!lines.next_filled() || !trim(lines.line()).starts_with('%')) return words;
  split(trim(lines.line()).substr(1), kBlanks, words);
  return words;
}

std::optional<KonectHeader> read_konect_kind(Lines& lines) {
  const Fields words = next_comment_words(lines);
  if (words.empty()) return std::nullopt;
  KonectHeader header{lower_case(words[0]), words.size() > 1 ? lower_case(words[1]) : ""};
  if (std::ranges::count(kKonectShapes, header.shape) == 0) return std::nullopt;
  const bool is_known =
      header.has_weights() || std::ranges::count(kKonectNoWeights, header.weights) > 0;
  if (is_known && words.size() <= 2) return header;
  // Other words could be anyone's comment, unless the file is named as KONECT's are.
  const std::string_view name = lines.name();
  if (!name.substr(name.rfind('/') + 1).starts_with("out.")) return std::nullopt;
  if (!is_known) header.weights = "weighted";
  return header;
}

KonectHeader read_konect_header(Source source) {
  std::optional<KonectHeader> header = read_konect_kind(source.lines);
  if (!header) source.lines.fail("expected a first line such as '% sym unweighted'");
  const Fields sizes = next_comment_words(source.lines);
  if (sizes.size() == 3 && parse_whole(sizes[0]) && parse_whole(sizes[1]) &&
      parse_whole(sizes[2])) {
    header->edges = declared_size(source, sizes[0]);
    header->sources = declared_vertices(source, sizes[1]);
    header->targets = declared_vertices(source, sizes[2]);
  }
  return *header;
}

// Keeps the edges whose latest event adds them. Of events at one time, the last line is the latest.
Graph replay_events(Lines& lines, const Layout& layout, const ReadOptions& options,
                    bool is_symmetric) {
  EdgeTable table(lines, layout, options);
  std::vector<double> times;
  std::vector<bool> adds;
  do {
    const Fields& fields = table.split_row();
    table.add_edge();
    adds.push_back(fields.size() < 3 || lines.weight(fields[2], false) > 0);
    times.push_back(fields.size() < 4 ? 0 : lines.weight(fields[3], false));
  } while (table.next_row());
  Graph graph = table.finish();

  const std::vector<uint64_t> sources = std::exchange(graph.sources, {});
  const std::vector<uint64_t> targets = std::exchange(graph.targets, {});
  const auto ends = [&](size_t event) {
    const bool swap = is_symmetric && sources[event] > targets[event];
    return swap ? std::pair(targets[event], sources[event])
                : std::pair(sources[event], targets[event]);
  };
  std::vector<size_t> order(adds.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](size_t event) { return std::tuple(ends(event), times[event], event); });
  for (size_t at = 0; at < order.size(); ++at) {
    const size_t event = order[at];
    const bool is_latest = at + 1 == order.size() || ends(order[at + 1]) != ends(event);
    if (is_latest && adds[event]) graph.add_edge(sources[event], targets[event]);
  }
  graph.notes.emplace_back("the graph is what remains after all additions and removals");
  return graph;
}

bool are_numbered_within(const Graph& graph, const std::vector<uint64_t>& ends, uint64_t size) {
  return graph.names.empty() && size > 0 &&
         std::ranges::all_of(ends, [&](uint64_t end) { return graph.id(end) - 1 < size; });
}

// Adds the declared vertices that no edge uses. Some files count only the ids in use instead.
void take_declared_vertices(Graph& graph, const KonectHeader& header) {
  const bool two_sets = header.shape == "bip";
  const uint64_t larger = std::max(header.sources, header.targets);
  const bool fits = are_numbered_within(graph, graph.sources, two_sets ? header.sources : larger) &&
                    are_numbered_within(graph, graph.targets, two_sets ? header.targets : larger);
  if (two_sets && fits) {
    separate_declared_sets(graph, "left", header.sources, "right", header.targets);
  } else if (two_sets) {
    separate_sets(graph, "left", "right");
  } else if (fits) {
    for (uint64_t& end : graph.sources) end = graph.id(end) - 1;
    for (uint64_t& end : graph.targets) end = graph.id(end) - 1;
    graph.ids.clear();
    graph.rows = graph.columns = larger;
  }
}

}  // namespace

bool is_konect(Source source) { return read_konect_kind(source.lines).has_value(); }

Graph parse_konect(Source source) {
  const ReadOptions& options = source.options;
  const KonectHeader header = read_konect_header(source);
  Layout layout = find_untitled_layout(source.lines, options);
  layout.undirected = header.shape != "asym";
  layout.promised_edges = header.edges;
  if (options.columns.empty() && header.has_weights() && layout.width > 2) layout.weight = 2;

  Graph graph = header.weights == "dynamic" && options.columns.empty()
                    ? replay_events(source.lines, layout, options, header.shape == "sym")
                    : EdgeTable(source.lines, layout, options).read_all();
  take_declared_vertices(graph, header);
  return graph;
}

}  // namespace demo
