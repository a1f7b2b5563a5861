#include "plan/spmm_plan.hpp"

#include <cmath>

#include "cpu/primitives/structure.hpp"
#include "plan/costs.hpp"
#include "plan/pattern_plan.hpp"
#include "plan/samples.hpp"
#include "plan/view_costs.hpp"
#include "storage/convert.hpp"
#include "storage/format_policy.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

using spmm::VertexWords;

// A product seen as a graph that carries a thin operand from its sources to its targets.
struct Traversal {
  const Product& product;
  bool by_vertex;  // the thin operand is the right one
  const Content& thin = by_vertex ? product.right : product.left;
  const Content& graph = by_vertex ? product.left : product.right;

  Index width() const { return by_vertex ? product.cols() : product.rows(); }
  Index sources() const { return product.inner(); }
  Index targets() const { return by_vertex ? product.rows() : product.cols(); }
  spmm::ThinPattern thin_pattern() const { return {thin.pattern, thin.by_col != by_vertex}; }
  // Whether the graph is held with a row for each target, as a pull reads it.
  bool is_held_for_pull() const { return graph.by_col != by_vertex; }
  double edges() const { return static_cast<double>(graph.nvals()); }
  double stride() const { return static_cast<double>(spmm::words_a_vertex(width())); }
  double strips() const { return std::ceil(stride() / spmm::kStripWords); }

  // Whether arrays with a place for each vertex are in proportion to the operands.
  bool is_in_proportion() const {
    const Pattern& larger = *(thin.nvals() > graph.nvals() ? thin : graph).pattern;
    return !graph.pattern->is_full() &&
           (graph.nvals() <= kNarrowLimit || graph.pattern->is_kept_as_tiles()) &&
           suits_dense_array(sources(), larger) && suits_dense_array(targets(), larger);
  }
  PatternRef graph_for(bool pull) const {
    return sparse_pattern(pull == is_held_for_pull() ? graph.pattern
                                                     : transposed_pattern(graph.pattern));
  }
  spmm::BitsProduct bit_operands() const {
    return {nullptr, VertexWords(thin_pattern()),
            product.mask ? VertexWords({product.mask.pattern, by_vertex}) : VertexWords(),
            product.mask.complement, 1};
  }
};

double expected_terms(const Product& product) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  if (!product.left.by_col && !product.right.by_col) return estimate_terms(left, right);
  if (product.left.by_col && product.right.by_col) return estimate_terms(right, left);
  return static_cast<double>(left.entries()) * right.entries() / product.inner();
}

double listed_entries(const PatternRef& pattern) {
  return pattern != nullptr && pattern->is_sparse() ? static_cast<double>(pattern->entries()) : 0;
}

// What does not depend on the operands' entries.
double cost_of_words(const Traversal& traversal) {
  return cost::kTrivial + cost::kVertexWord * traversal.stride() *
                              static_cast<double>(traversal.sources() + traversal.targets());
}

double cost_on_bits(const Traversal& traversal, double terms) {
  const Pattern& graph = *traversal.graph.pattern;
  const double listed =
      listed_entries(traversal.thin.pattern) + listed_entries(traversal.product.mask.pattern);
  // Searches that are at one vertex share its edges.
  const double strips = traversal.edges() * traversal.strips();
  const double push = cost::kPushStrip * strips * -std::expm1(-terms / strips);
  const double pull = cost::kPullStrip * strips + cost::kPullStripRow * traversal.targets();
  return cost_of_words(traversal) + cost::kScatteredBit * listed +
         (graph.is_sparse() ? unpacking_cost(graph) : cost::kUnpackEntry * traversal.edges()) +
         unpacking_cost(*traversal.thin.pattern) + std::min(push, pull);
}

// The least that a kernel of pattern_plan.cpp would take.
double cost_on_entries(const Product& product, double terms) {
  const Pattern& left = *product.left.pattern;
  const Pattern& right = *product.right.pattern;
  const double area = static_cast<double>(product.rows()) * static_cast<double>(product.cols());
  double time = cost::kBooleanTerm * terms + cost::kDrivingEntry * left.entries() +
                cost::kKeptEntry * std::min(terms, area) + listed_entries(product.mask.pattern);
  if (!right.is_sparse()) time += cost::kUnpackEntry * right.entries();
  if (product.mask.is_listed()) {
    time = std::min(time, product.mask.pattern->entries() *
                              (cost::kDrivingEntry + cost::kDotTerm * terms / area +
                               cost::kDotTerm * right.entries() / product.cols()));
  }
  return time;
}

// The same on tiles, which gain where the graph's edges cluster and the searches are far apart.
double cost_on_tile_pairs(const Traversal& traversal, double terms) {
  const Pattern& graph = *traversal.graph.pattern;
  const Pattern& thin = *traversal.thin.pattern;
  if (tiles_are_off() || !graph.is_sparse() || !thin.is_sparse() || !can_tile(graph))
    return HUGE_VAL;
  const double graph_fill = traversal.edges() / expected_tiles(graph, 8);
  // A frontier is new each time, and not worth a sample: its tiles hold one row of the graph's.
  const bool is_sampled = thin.is_tiles_only() || &thin == &graph;
  const double thin_tiles =
      is_sampled ? expected_tiles(thin, 8) : thin.entries() / std::sqrt(graph_fill);
  const double pairs = 8 * terms * (thin_tiles / thin.entries()) / graph_fill;
  return cost::kBooleanPair * pairs + (cost::kDrivingTile + cost::kPackTile) * thin_tiles +
         (is_sampled ? 0
                     : (cost::kPackEntry + cost::kUnpackEntry) *
                           listed_entries(traversal.product.mask.pattern));
}

// The strips that a push or a pull would carry along edges, and the vertices' strips that it would
// start from.
struct Visits {
  double rows = 0;
  double edges = 0;
};

// From a sample of the graph's rows, of which `is_visited` sees the first word of a strip.
Visits sample_visits(const Traversal& traversal, const Pattern* graph, Index vertices,
                     FunctionRef<bool(Index vertex, Index word)> is_visited) {
  constexpr Index kLeastSamples = 32;
  constexpr Index kMostSamples = 256;
  constexpr Index kVerticesPerSample = 128;
  const Index samples =
      std::min(std::clamp(vertices / kVerticesPerSample, kLeastSamples, kMostSamples), vertices);
  const auto strips = static_cast<Index>(traversal.strips());
  const auto share_visited = [&](const auto& vertex_of) {
    Index visited = 0;
    for (Index k = 0; k < samples; ++k)
      visited += is_visited(vertex_of((k + 0.5) / samples), k % strips * spmm::kStripWords);
    return traversal.strips() * visited / samples;
  };
  const double of_rows =
      share_visited([=](double at) { return static_cast<Index>(at * vertices); });
  if (graph == nullptr || graph->is_kept_as_tiles())
    return {of_rows * vertices, of_rows * traversal.edges()};
  // Degrees may be skewed, so edges are sampled for themselves.
  const double of_edges = graph->compressed().visit([&](auto rows) {
    return share_visited([&](double at) {
      return rows.row_of(rows.stored_row_at(static_cast<Index>(at * traversal.edges())));
    });
  });
  return {of_rows * vertices, of_edges * traversal.edges()};
}

// Each thread of a push sums into words of its own, which its edges must repay.
int threads_for_push(const Traversal& traversal, double edges) {
  const double repaid = 1 + edges / (traversal.strips() * traversal.targets());
  return static_cast<int>(std::min<double>(repaid, threads_for(static_cast<Index>(edges))));
}

int threads_for_pull(const Traversal& traversal) {
  return threads_for(
      static_cast<Index>(traversal.strips() * (traversal.edges() + traversal.targets())));
}

unsigned kept_tile_size(const Pattern& graph) {
  return graph.is_kept_as_tiles() ? graph.run_size() : 0;
}

// Sets the kernel, the graph and the threads.
void choose_bits_direction(const Traversal& traversal, BitsPlan& plan) {
  spmm::BitsProduct& operands = plan.operands;
  const PatternRef held = sparse_pattern(traversal.graph.pattern);
  const PatternRef other = held_transpose(traversal.graph.pattern);
  const bool held_pulls = traversal.is_held_for_pull();
  const auto rows_for = [&](bool pull) {
    if (pull == held_pulls) return held.get();
    return other != nullptr && other->is_sparse() ? other.get() : nullptr;
  };
  const Index stride = operands.x.stride();
  const Index width = traversal.width();
  const Index strip = std::min(stride, spmm::kStripWords);
  const Visits pushed =
      sample_visits(traversal, rows_for(false), traversal.sources(), [&](Index vertex, Index word) {
        return spmm::has_bits(operands.x.data() + vertex * stride + word, strip);
      });
  const Visits pulled =
      sample_visits(traversal, rows_for(true), traversal.targets(), [&](Index vertex, Index word) {
        if (operands.mask.data() == nullptr) return true;
        const Word* words = operands.mask.data() + vertex * stride + word;
        return operands.complement
                   ? count_bits(words, strip) < std::min(64 * strip, width - 64 * word)
                   : spmm::has_bits(words, strip);
      });
  const int push_threads = threads_for_push(traversal, pushed.edges);
  const int pull_threads = threads_for_pull(traversal);
  const double push =
      (cost::kPushStrip * pushed.edges + cost::kPushRow * pushed.rows) / push_threads;
  const double pull =
      (cost::kPullStrip * pulled.edges + cost::kPullStripRow * pulled.rows) / pull_threads;

  const Kernel forced = forced_kernel();
  bool pulls = forced == Kernel::None ? pull < push : forced == Kernel::SpmmBitsPull;
  plan.route.reason = forced != Kernel::None ? "forced" : "many searches share each edge";
  if (forced == Kernel::None && pulls != held_pulls && other == nullptr &&
      !(has_paid_for_transpose(held->views().forgone_by_transpose, std::abs(pull - push), *held) &&
        if_memory_allows([&] { transposed_pattern(traversal.graph.pattern); }))) {
    pulls = held_pulls;
    plan.route.reason = "the transpose is not yet repaid";
  }
  plan.route.kernel = pulls ? Kernel::SpmmBitsPull : Kernel::SpmmBitsPush;
  operands.graph = traversal.graph_for(pulls);
  plan.route.tile_size = kept_tile_size(*operands.graph);
  operands.threads = pulls ? pull_threads : push_threads;
}

// Whether one pass for all columns beats the kernels that take a column, or a term, at a time.
bool repays_one_pass(const Traversal& traversal, size_t lane_size) {
  const Product& product = traversal.product;
  const auto width = static_cast<double>(traversal.width());
  const double cells = width * static_cast<double>(traversal.sources());
  const bool is_full = traversal.thin.pattern->is_full();
  // Whoever takes a column at a time wants the layout that this kernel does not.
  const int flips = int{!traversal.thin_pattern().by_vertex} + int{!traversal.by_vertex};
  const double one_pass =
      cost::kTrivial + cost::kPullRow * traversal.targets() +
      traversal.edges() * (cost::kFeatureEdge + cost::kFeatureByte * width * lane_size) +
      cells * (cost::kFlippedCell * flips + (is_full ? 0 : cost::kFlippedCell)) +
      (is_full && !product.mask ? 0 : cost_of_words(traversal) + traversal.edges());
  const double terms = traversal.edges() * traversal.thin.nvals() / traversal.sources();
  const double per_term =
      is_full && traversal.width() <= cost::kFewVectors ? cost::kPullSlicedEntry : cost::kPushEdge;
  const double by_term =
      per_term * terms + cost::kFlippedCell * (2 - flips) * traversal.thin.nvals();
  const double saving =
      by_term * (product.mask.is_listed() ? product.mask.allowed_share() : 1) - one_pass;
  if (saving <= 0) return false;
  const PatternRef& graph = traversal.graph.pattern;
  return traversal.is_held_for_pull() || !graph->is_sparse() || held_transpose(graph) != nullptr ||
         has_paid_for_transpose(graph->views().forgone_by_transpose, saving, *graph);
}

bool has_no_empty_row(const Pattern& graph) {
  if (graph.is_kept_as_tiles()) {
    const Word* occupied = tiles_of(graph, graph.run_size())->occupied.data();
    return count_bits(occupied, words_for(graph.rows())) == graph.rows();
  }
  return graph.compressed().visit([&](auto rows) {
    return rows.stored_rows == graph.rows() &&
           std::adjacent_find(rows.offsets, rows.offsets + rows.stored_rows + 1) ==
               rows.offsets + rows.stored_rows + 1;
  });
}

FeaturePlan feature_plan_for(const Traversal& traversal, const LaneMonoid& add) {
  const Product& product = traversal.product;
  Content terms = left_terms(traversal.by_vertex ? transposed(product) : product);
  if (terms.pattern->is_sparse()) terms = as_bitmap(std::move(terms));
  terms = without_iso(to_lanes(reoriented(std::move(terms), true).transposed(), add));
  const PatternRef graph = traversal.graph_for(true);
  const bool is_complete = terms.pattern->is_full() && !product.mask && has_no_empty_row(*graph);
  spmm::BitsProduct structure = is_complete ? spmm::BitsProduct{} : traversal.bit_operands();
  structure.graph = graph;
  structure.threads = threads_for_pull(traversal);
  const bool is_forced = forced_kernel() != Kernel::None;
  return {{Kernel::SpmmFeatures, name_of(Scheme::BinFullFull),
           is_forced ? "forced" : "one pass serves all columns", kept_tile_size(*graph)},
          {std::move(structure), std::move(terms), add, is_complete},
          traversal.by_vertex};
}

}  // namespace

std::optional<BitsPlan> plan_bits_product(const Product& product) {
  const Kernel forced = forced_kernel();
  const bool is_forced = forced == Kernel::SpmmBitsPull || forced == Kernel::SpmmBitsPush;
  if (!is_forced && (forced != Kernel::None || tiles_are_forced() || product.rows() == 1))
    return std::nullopt;
  if (tally_for(*product.add) != Tally::Exists || !is_pattern_product(product)) return std::nullopt;

  const Traversal traversal{product, product.cols() <= product.rows()};
  if (traversal.width() > kWidestThinMatrix || !traversal.is_in_proportion()) return std::nullopt;
  if (!is_forced) {
    const double by_mean = traversal.thin.nvals() * traversal.edges() / traversal.sources();
    // So small a result would only be listed again.
    if (saturated_area(product.rows(), product.cols()) < cost::kLeastCellsOnBits &&
        by_mean < cost::kLeastCellsOnBits)
      return std::nullopt;
    // This spares a small product the sample.
    const double most_terms = cost::kMostDegreeSkew * by_mean;
    if (cost::kBooleanTerm * most_terms < cost_of_words(traversal)) return std::nullopt;
    const double terms = expected_terms(product);
    const double on_bits = cost_on_bits(traversal, terms);
    if (on_bits > cost_on_entries(product, terms) || on_bits > cost_on_tile_pairs(traversal, terms))
      return std::nullopt;
  }
  std::optional<BitsPlan> plan;
  if_memory_allows([&] {
    BitsPlan made{{Kernel::None, name_of(Scheme::BinBinBin), nullptr},
                  traversal.bit_operands(),
                  traversal.by_vertex};
    choose_bits_direction(traversal, made);
    plan = std::move(made);
  });
  return plan;
}

std::optional<FeaturePlan> plan_feature_product(const Product& product) {
  const bool is_forced = forced_kernel() == Kernel::SpmmFeatures;
  if (!is_forced && (forced_kernel() != Kernel::None || tiles_are_forced() || product.rows() == 1))
    return std::nullopt;
  // Equal terms that have to be counted are features too, where one operand alone is a bitmap.
  const bool counts = is_pattern_product(product) && tally_for(*product.add) == Tally::Count &&
                      product.left.pattern->is_sparse() != product.right.pattern->is_sparse();
  const bool by_vertex =
      counts ? product.left.pattern->is_sparse() : is_structure(product, Side::Left);
  if ((!counts && by_vertex == is_structure(product, Side::Right)) ||
      product.multiply->reads_indices)
    return std::nullopt;
  const Traversal traversal{product, by_vertex};
  if (traversal.thin.pattern->is_sparse() || !traversal.is_in_proportion()) return std::nullopt;
  const LaneMonoid add = lane_monoid(*product.add);
  if (add.is_generic()) return std::nullopt;
  // It makes a term of each cell of the operand, and has a place for each of the result. Few edges,
  // as in a batch of a few rows, or a small mask would leave most of them unused.
  if (!is_forced &&
      (traversal.graph.nvals() < std::max(traversal.sources(), traversal.targets()) / 2 ||
       !repays_one_pass(traversal, add.lane->size)))
    return std::nullopt;
  return feature_plan_for(traversal, add);
}

}  // namespace bitgb
