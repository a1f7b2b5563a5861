#include "plan/view_costs.hpp"

#include <cmath>

#include "plan/costs.hpp"
#include "plan/kernel.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

// A forced kernel overrules BITGB_TILES on whether tiles are used, but not on their size. Those
// for thin matrices take either format.
TileChoice tile_choice() {
  const TileChoice choice = settings().tiles.load(std::memory_order_relaxed);
  const Kernel kernel = forced_kernel();
  if (kernel == Kernel::None || (kernel >= Kernel::SpmmByVector && kernel <= Kernel::SpmmFeatures))
    return choice;
  if (!traits_of(kernel).on_tiles) return TileChoice::Off;
  return choice >= TileChoice::Size4 ? choice : TileChoice::Always;
}

}  // namespace

bool tiles_are_off() { return tile_choice() == TileChoice::Off; }
bool tiles_are_forced() { return tile_choice() != TileChoice::Auto && !tiles_are_off(); }

unsigned forced_tile_size() {
  const int rank = static_cast<int>(tile_choice()) - static_cast<int>(TileChoice::Size4);
  return rank < 0 ? 0 : kTileSizes[rank];
}

double expected_tiles(const Pattern& pattern, unsigned size) {
  if (!pattern.is_tiles_only() || held_tiles(pattern, size) != nullptr) {
    return static_cast<double>(estimated_tiles(pattern, size));
  }
  // Between the extremes, halving the size doubles the tiles.
  const Tiles& held = *held_tiles(pattern);
  return std::min<double>(pattern.entries(), static_cast<double>(held.count()) * held.size / size);
}

double unpacking_cost(const Pattern& pattern) {
  return pattern.is_tiles_only() ? cost::kUnpackEntry * pattern.entries() : 0;
}

double packing_cost(const Pattern& pattern, unsigned size) {
  if (held_tiles(pattern, size) != nullptr) return 0;
  return unpacking_cost(pattern) + cost::kPackEntry * pattern.entries() +
         cost::kPackRow * pattern.rows() +
         cost::kPackTile * size / 4 * expected_tiles(pattern, size);
}

double transposing_cost(const Pattern& pattern) {
  if (pattern.is_kept_as_tiles()) {
    const Tiles& tiles = *held_tiles(pattern);
    return cost::kTrivial + cost::kTransposeMiss * tiles.count() +
           cost::kTransposeTileByte * tiles.bytes();
  }
  // Entries of one tile go to the same few cache lines.
  return cost::kTrivial + cost::kTransposeEntry * pattern.entries() +
         cost::kPackRow * pattern.cols() + cost::kTransposeMiss * expected_tiles(pattern, 8);
}

bool has_room_for(const Pattern& pattern, double bytes) {
  const auto rows = static_cast<double>(pattern.rows());
  const double indices = sizeof(uint32_t) * (rows + static_cast<double>(pattern.entries()));
  return bytes <= cost::kMostViewShare * (indices + cost::kVectorBytesARow * rows);
}

bool has_room_for_tiles(const Pattern& pattern, unsigned size) {
  const auto tiles = static_cast<Index>(expected_tiles(pattern, size));
  return has_room_for(
      pattern, cost::kPackingRoom * static_cast<double>(b2sr_bytes(pattern.rows(), tiles, size)));
}

bool is_worth_sampling(const Pattern& pattern, double cost_on_csr) {
  std::atomic<float>& spent = pattern.views().spent_unsampled;
  const double cheapest = cost::kPackEntry * pattern.entries() + cost::kPackRow * pattern.rows();
  if (cost::kExpectedReuse * spent.load(std::memory_order_relaxed) >= cheapest) return true;
  const double before = spent.fetch_add(static_cast<float>(cost_on_csr), std::memory_order_relaxed);
  return cost::kExpectedReuse * (before + cost_on_csr) >= cheapest;
}

bool is_repaid(std::atomic<float>& forgone, double saving, double price) {
  if (saving <= 0) return false;
  const double before = forgone.fetch_add(static_cast<float>(saving), std::memory_order_relaxed);
  return (before + saving) * (before > 0 ? cost::kExpectedReuse : 1) >= price;
}

bool is_paid(std::atomic<float>& forgone, double saving, double price) {
  return saving > 0 &&
         saving + forgone.fetch_add(static_cast<float>(saving), std::memory_order_relaxed) >= price;
}

bool has_paid_for_transpose(std::atomic<float>& forgone, double saving, const Pattern& pattern,
                            double times) {
  if (pattern.is_kept_as_tiles())
    return is_paid(forgone, saving, times * transposing_cost(pattern));
  // The first test spares most patterns the sample that the second takes.
  return is_paid(forgone, saving, times * cost::kTransposeEntry * pattern.entries()) &&
         forgone.load(std::memory_order_relaxed) >= times * transposing_cost(pattern);
}

bool has_paid_for_transposed_values(const Pattern& pattern, double saving) {
  PatternViews& views = pattern.views();
  const bool paid = has_paid_for_transpose(views.forgone_by_transposed_values, saving, pattern,
                                           std::ldexp(2, views.value_transposes));
  if (paid) ++views.value_transposes;
  return paid;
}

bool suits_dense_array(Index length, const Pattern& pattern) {
  if (length <= cost::kAlwaysDenseLength) return true;
  const Index offsets = pattern.is_sparse() && !pattern.is_hyper() ? pattern.rows() : 0;
  return length <= kNarrowLimit &&
         length / cost::kDensePlacesPerEntry <= pattern.entries() + offsets;
}

}  // namespace bitgb
