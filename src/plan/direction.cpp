#include "plan/direction.hpp"

#include <cmath>

#include "cpu/spmv/kernels.hpp"
#include "plan/costs.hpp"
#include "plan/samples.hpp"
#include "plan/view_costs.hpp"
#include "support/isa.hpp"

namespace bitgb {
namespace {

// What each way of running the product would cost once its views exist.
class Estimate {
 public:
  Estimate(const VectorProblem& problem, Index edges)
      : problem_(problem),
        edges_(static_cast<double>(edges)),
        entries_(static_cast<double>(problem.matrix->entries())),
        inputs_(static_cast<double>(problem.x.cols())),
        outputs_(static_cast<double>(problem.as_stored == Method::Push ? problem.matrix->cols()
                                                                       : problem.matrix->rows())),
        share_read_(outputs_ / std::max(edges_, 1.0)) {}

  // The first guess at how soon a row stops takes x's entries to be scattered. On a mesh they are
  // not, and most rows never meet one.
  void probe(const Pattern& by_target) {
    if (const auto read = entries_read_before_a_hit(by_target, problem_.x, problem_.mask))
      share_read_ = *read * outputs_ / entries_;
  }

  // `by_target` has a row for each output, or is the best guess at that.
  void weigh_list(const Pattern& by_target) {
    const Pattern& listed = *problem_.listed;
    const bool fits = by_target.rows() == listed.cols();
    listed_edges_ = 1 + edges_of_frontier(*problem_.matrix, fits ? &by_target : nullptr, listed);
  }
  // Of the mask's rows, or 0 if a pull had better not follow their list.
  Index listed_edges() const { return on_list() < on_all_rows() ? listed_edges_ : 0; }

  bool suits_sell() const {
    return listed_edges() == 0 && problem_.scheme == Scheme::BinFullFull && x_is_full() &&
           !problem_.stops_early && !problem_.add.is_generic();
  }
  double on_sell(const RowProfile& profile) const {
    return cost::kPullSlicedEntry * entries_ + cost::kPullSlice * profile.slices;
  }
  // What CSR spares itself where a row is as long as the one before.
  double gain_from_regular_rows(const RowProfile& profile) const {
    return problem_.allowed_share * (1 - profile.irregular_share) * outputs_ *
           (per_pulled_row() - cost::kPullRegularRow);
  }

  // What it loses where x is too large for the cache, and a row reads it in many places.
  double loss_to_misses(const RowProfile& profile) const {
    if (inputs_ * static_cast<double>(problem_.add.lane->size) < cost::kUncachedVectorBytes)
      return 0;
    return problem_.allowed_share * cost::kPullMiss * std::max(profile.slices - outputs_, 0.0);
  }

  double on_csr(Method direction) const {
    if (direction == Method::Pull) return std::min(on_list(), on_all_rows());
    const double sums = problem_.listed != nullptr ? std::min(edges_, outputs_) / 2 : 0;
    return cost::kPushEdge * edges_ + cost::kPushedSum * sums +
           (x_is_full() ? cost::kPushNextRow : cost::kPushRow + per_miss()) * problem_.x.entries();
  }

  double on_tiles(Method direction, unsigned size, double tiles) const {
    if (direction == Method::Push) {
      // A row is spread over all the tiles of its tile row; only bin-bin-bin and ANY share that
      // sweep.
      const double alone = edges_ / entries_ * size * tiles;
      const bool any = problem_.scheme == Scheme::BinFullFull && problem_.add.opcode == Opcode::Any;
      if (problem_.scheme != Scheme::BinBinBin && !any)
        return on_csr(direction) + cost::kPushTile * alone;
      const double leading = share_leading_a_tile_row(problem_.x, size);
      return per_miss() * problem_.x.entries() * leading +
             (any ? 2 : 1) * (cost::kPushRow * problem_.x.entries() * (1 + leading) / 2 +
                              cost::kPushTile * bit_work(size) * std::min(tiles, alone * leading));
    }
    // The fuller the tiles, the more alike their rows, which a traversal then reaches together.
    const double unlike_rows = std::max(size / std::sqrt(entries_ / tiles), 1.0);
    const double wanted =
        std::min(1.0, problem_.allowed_share * (problem_.stops_early ? unlike_rows : size / 2.0));
    return pull_overhead() +
           wanted * (cost::kPullTileRow * outputs_ / size +
                     per_pulled_tile(size, entries_ / tiles) * tiles * share_read(unlike_rows));
  }

 private:
  bool x_is_full() const { return problem_.x.entries() == problem_.x.cols(); }

  double on_list() const {
    if (listed_edges_ == 0) return HUGE_VAL;
    const Pattern& x = problem_.x;
    const double spreading = x.is_sparse()   ? cost::kSpreadEntry * x.entries()
                             : x.is_bitmap() ? cost::kFilledPlace * inputs_
                                             : 0;
    const double searched = static_cast<double>(listed_edges_) / (1 + spmv::most_searched_terms(x));
    return spreading * std::min(searched, 1.0) +
           (cost::kPullListedRow + per_miss()) * problem_.listed->entries() +
           cost::kPullListedEntry * listed_edges_;
  }

  // A pull that tests each row's bit in the mask.
  double on_all_rows() const {
    if (x_is_full() && problem_.stops_early)
      return pull_overhead() + cost::kPullLeftmostRow * outputs_;
    if (listed_edges_ != 0) {
      // Spreading the mask and x aside, it reads the same rows.
      return pull_overhead() + (x_is_full() ? 0 : cost::kFilledPlace * inputs_) +
             (cost::kPushEdge + cost::kPullRow + per_miss()) * problem_.listed->entries() +
             cost::kPullEntry * listed_edges_;
    }
    const double of_full_x = problem_.scheme == Scheme::BinBinFull ? 0 : cost::kPullEntry;
    if (should_fill_gaps(problem_)) {
      // The last term is for the rows that meet no entry of x, which are read twice.
      return pull_overhead() + cost::kFilledPlace * inputs_ +
             problem_.allowed_share * (cost::kPullRow * outputs_ + cost::kPullEntry * entries_) +
             cost::kPullEntry * entries_ * problem_.allowed_share * std::exp(-edges_ / outputs_);
    }
    const double per_entry = x_is_full() ? of_full_x : cost::kPullEntryOfBitmap;
    return pull_overhead() + problem_.allowed_share * (per_pulled_row() * outputs_ +
                                                       per_entry * entries_ * share_read(1));
  }

  // The work on a tile of bits, relative to an 8x8 one. Vectors take a larger one's words together.
  static double bit_work(unsigned size) { return std::max(size / 8.0, 1.0); }

  double per_miss() const { return entries_ > cost::kCachedEntries ? cost::kPushMiss : 0; }

  double per_pulled_row() const {
    return x_is_full() && isa_in_use() != Isa::Scalar ? cost::kPullGatheredRow : cost::kPullRow;
  }

  double pull_overhead() const {
    const double spreading = problem_.x.is_sparse() ? cost::kPushEdge * problem_.x.entries() : 0;
    return spreading + cost::kPullWord * (inputs_ + outputs_) / 64;
  }

  // The share of its entries that a group of rows reads before each has its answer.
  double share_read(double unlike_rows) const {
    return problem_.stops_early ? std::min(1.0, unlike_rows * share_read_) : 1;
  }

  double per_pulled_tile(unsigned size, double entries_a_tile) const {
    const double area = size * size / 16.0;
    if (problem_.stops_early) return cost::kPullBitsTile * bit_work(size);
    if (problem_.scheme == Scheme::BinBinFull) return cost::kPullCountsTile * size / 4;
    if (problem_.add.is_generic() || isa_in_use() == Isa::Scalar)
      return cost::kPullScalarEntry * entries_a_tile;
    return cost::kPullLanesTile * problem_.add.lane->size / 4 * (size == 4 ? 1 : 2 * area) *
           (x_is_full() ? 1 : 2);
  }

  const VectorProblem& problem_;
  double edges_;
  double entries_;
  double inputs_;
  double outputs_;
  double share_read_;
  Index listed_edges_ = 0;
};

// A 4x4 tile is one mask of 16 lanes, and an 8x8 tile is one word. Tiles that are there already,
// and that a caller may have asked for, come first.
unsigned natural_tile_size(const VectorProblem& problem, const Pattern& pattern) {
  const unsigned natural = problem.stops_early ? 8 : 4;
  const Tiles* held = held_tiles(pattern);
  if (held == nullptr || held_tiles(pattern, natural) != nullptr) return natural;
  return pattern.is_tiles_only() || problem.stops_early || tiles_are_forced() ? held->size
                                                                              : natural;
}

// On CSR, or on tiles that are there already. The pattern may be missing.
double cheapest(const VectorProblem& problem, const Estimate& estimate, Method direction,
                const Pattern* pattern) {
  if (problem.matrix->is_kept_as_tiles() && !tiles_are_off()) {
    // It has no rows to choose, and its transpose has as many tiles.
    const Tiles& kept = *held_tiles(*problem.matrix);
    return estimate.on_tiles(direction, kept.size, static_cast<double>(kept.count()));
  }
  const double on_csr = estimate.on_csr(direction);
  const Tiles* tiles = pattern != nullptr && !tiles_are_off()
                           ? held_tiles(*pattern, natural_tile_size(problem, *pattern))
                           : nullptr;
  if (tiles == nullptr) return on_csr;
  return std::min(on_csr,
                  estimate.on_tiles(direction, tiles->size, static_cast<double>(tiles->count())));
}

// The cheaper direction, if the pattern for it is there or has been earned.
Method choose_direction(const VectorProblem& problem, Estimate& estimate,
                        const Pattern* transpose) {
  const bool pushes = problem.as_stored == Method::Push;
  const Method other = pushes ? Method::Pull : Method::Push;
  const Pattern* by_source = pushes ? problem.matrix.get() : transpose;
  // Where the transpose is missing, the pattern itself is the best guess at its shape.
  const Pattern* by_target = pushes && transpose != nullptr ? transpose : problem.matrix.get();
  // Each thread of a push has an accumulator to be merged, so many gain less than they do in a
  // pull.
  const double push = cheapest(problem, estimate, Method::Push, by_source) *
                      std::sqrt(std::max(problem.threads / cost::kEfficientPushThreads, 1.0));
  double pull = cheapest(problem, estimate, Method::Pull, pushes ? transpose : by_target);
  if (problem.stops_early && pull < push && push > cost::kWorthProbing &&
      (!pushes || transpose != nullptr || by_target->rows() == by_target->cols())) {
    estimate.probe(*by_target);
    pull = cheapest(problem, estimate, Method::Pull, pushes ? transpose : by_target);
  }
  const double saving = pushes ? push - pull : pull - push;
  if (saving <= 0) return problem.as_stored;
  if (transpose != nullptr) return other;
  const Pattern& pattern = *problem.matrix;
  const bool built =
      has_paid_for_transpose(pattern.views().forgone_by_transpose, saving, pattern) &&
      if_memory_allows([&] { transposed_pattern(problem.matrix); });
  return built ? other : problem.as_stored;
}

// What a product costs without tiles: as things are, and once it has the SELL view that would help.
struct RowCosts {
  double now;
  double at_best;
  double price_of_sell = 0;
  bool wants_sell = false;

  // Tiles are the smaller view, so they need no margin over SELL.
  double for_tiles_to_beat() const { return wants_sell ? at_best : cost::kTileAdvantage * now; }
};

RowCosts row_costs(const Estimate& estimate, const Pattern& pattern, Method direction) {
  double on_csr = estimate.on_csr(direction);
  if (direction == Method::Push || !estimate.suits_sell() || pattern.is_hyper() ||
      pattern.is_tiles_only() || pattern.entries() > kNarrowLimit)
    return {on_csr, on_csr};
  const RowProfile& profile = row_profile_of(pattern);
  on_csr -= estimate.gain_from_regular_rows(profile);
  const double on_sell = estimate.on_sell(profile);
  const auto entries = static_cast<double>(pattern.entries());
  const double misses = estimate.loss_to_misses(profile);
  // Where misses are most of the time, the view is worth its memory, which is less than the rows'.
  const bool has_room =
      misses > on_csr || has_room_for(pattern, sell_bytes(entries, profile.slices));
  on_csr += misses;
  if (on_sell > cost::kTileAdvantage * on_csr || !has_room) return {on_csr, on_csr};
  if (held_sell(pattern) != nullptr) return {on_sell, on_sell, 0, true};
  return {on_csr, on_sell, cost::kCutEntry * entries + cost::kCutSlice * profile.slices, true};
}

// SELL adds half to the memory, so like a transpose it is built on savings booked.
bool has_earned_sell(const Pattern& pattern, const RowCosts& rows) {
  return rows.wants_sell &&
         (rows.price_of_sell == 0 ||
          is_paid(pattern.views().forgone_by_sell, rows.now - rows.at_best, rows.price_of_sell));
}

// A tile of twice the size takes twice the time on bits, so it must replace more than two.
bool suits_double_size(const Pattern& pattern, unsigned size) {
  return 2 * expected_tiles(pattern, 2 * size) <=
             cost::kTileAdvantage * expected_tiles(pattern, size) &&
         has_room_for_tiles(pattern, 2 * size);
}

void choose_format(const VectorProblem& problem, const Estimate& estimate, const Pattern& pattern,
                   Course& course) {
  const auto choose = [&](unsigned size, const char* reason) {
    course.tile_size = size;
    course.reason = reason;
  };
  const unsigned size =
      forced_tile_size() != 0 ? forced_tile_size() : natural_tile_size(problem, pattern);
  if (tiles_are_forced()) return choose(size, "tiles are forced");
  if (pattern.is_tiles_only()) {
    return tiles_are_off() ? choose(0, "tiles are off")
                           : choose(size, "the matrix is held as tiles");
  }

  const RowCosts rows = row_costs(estimate, pattern, course.direction);
  const auto choose_rows = [&](const char* reason) {
    course.on_sell = has_earned_sell(pattern, rows);
    choose(0, reason);
  };
  if (tiles_are_off()) return choose_rows("tiles are off");
  const double to_beat = rows.for_tiles_to_beat();
  // No pattern has fewer tiles than this, so some products need no sample.
  const double fewest = static_cast<double>(pattern.entries()) / (size * size);
  if (estimate.on_tiles(course.direction, size, fewest) > to_beat)
    return choose_rows("rows suit this product");
  // A traversal reads each row once in all its steps, so those are no sign of reuse.
  const bool expects_reuse = problem.x.is_full();
  if (held_tiles(pattern, size) == nullptr &&
      !is_worth_sampling(pattern, rows.now / (expects_reuse ? 1 : cost::kExpectedReuse)))
    return choose(0, "packing is not yet repaid");
  const double on_tiles = estimate.on_tiles(course.direction, size, expected_tiles(pattern, size));
  if (on_tiles > to_beat) return choose_rows("too scattered for tiles");
  if (held_tiles(pattern, size) != nullptr) return choose(size, "tiles are packed");
  if (!has_room_for_tiles(pattern, size)) return choose_rows("tiles would take too much memory");
  const auto has_earned = expects_reuse ? is_repaid : is_paid;
  std::atomic<float>& forgone = pattern.views().forgone_by_tiles[tile_size_rank(size)];
  if (has_earned(forgone, rows.now - on_tiles, packing_cost(pattern, size))) {
    const bool doubles = problem.scheme == Scheme::BinBinBin && held_tiles(pattern) == nullptr &&
                         suits_double_size(pattern, size);
    return choose(doubles ? 2 * size : size, "packing is repaid");
  }
  course.on_sell = rows.wants_sell && rows.price_of_sell == 0;
  choose(0, "packing is not yet repaid");
}

}  // namespace

bool should_fill_gaps(const VectorProblem& problem) {
  const Pattern& x = problem.x;
  return problem.scheme == Scheme::BinFullFull && !problem.stops_early &&
         !problem.add.is_generic() && x.entries() != x.cols() &&
         (cost::kPullEntryOfBitmap - cost::kPullEntry) * problem.allowed_share *
                 static_cast<double>(problem.matrix->entries()) >
             cost::kFilledPlace * static_cast<double>(x.cols());
}

Course choose_course(const VectorProblem& problem) {
  const PatternRef transpose = held_transpose(problem.matrix);
  const Pattern* by_source =
      problem.as_stored == Method::Push ? problem.matrix.get() : transpose.get();
  Course course{problem.as_stored, 0, edges_of_frontier(*problem.matrix, by_source, problem.x),
                "a small product"};
  Estimate estimate(problem, course.edges);
  if (problem.listed != nullptr) {
    const bool has_rows = problem.as_stored == Method::Pull || transpose == nullptr;
    estimate.weigh_list(has_rows ? *problem.matrix : *transpose);
  }
  course.listed_edges = estimate.listed_edges();
  const bool trivial = estimate.on_csr(problem.as_stored) < cost::kTrivial;
  if (const Kernel forced = forced_kernel();
      takes_vector(forced) && forced != Kernel::SpmmByVector) {
    course.direction = traits_of(forced).method;
    course.reason = "the kernel that is forced cannot run this";
    if (course.direction != problem.as_stored) transposed_pattern(problem.matrix);
    if (tiles_are_forced())
      course.tile_size = forced_tile_size() != 0 ? forced_tile_size()
                                                 : natural_tile_size(problem, *problem.matrix);
    return course;
  }
  if (trivial && !tiles_are_forced() && !problem.matrix->is_tiles_only()) return course;

  if (!trivial) course.direction = choose_direction(problem, estimate, transpose.get());
  const bool flips = course.direction != problem.as_stored;
  choose_format(problem, estimate, flips ? *held_transpose(problem.matrix) : *problem.matrix,
                course);
  return course;
}

unsigned tile_size_for_repeated_mxv(const PatternRef& matrix) {
  const PatternRef x = Pattern::full(1, matrix->cols());
  const LaneMonoid add = lane_monoid(*builtin_monoid(Opcode::Plus, TypeCode::FP32));
  const VectorProblem problem{matrix, Method::Pull, *x, {}, 1, Scheme::BinFullFull, add, false, 1};
  const Estimate estimate(problem, matrix->entries());
  if (estimate.on_csr(Method::Pull) < cost::kTrivial) return 0;
  const RowCosts rows = row_costs(estimate, *matrix, Method::Pull);
  const double on_tiles = estimate.on_tiles(Method::Pull, 4, expected_tiles(*matrix, 4));
  return on_tiles <= rows.for_tiles_to_beat() && has_room_for_tiles(*matrix, 4) ? 4 : 0;
}

}  // namespace bitgb
