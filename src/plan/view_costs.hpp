// What a derived view costs, and when it has been earned.
#pragma once

#include <atomic>

#include "storage/views.hpp"

namespace bitgb {

// Whether a setting puts every product that can go there on tiles.
bool tiles_are_forced();
bool tiles_are_off();
// The size that BITGB_TILES names, or 0.
unsigned forced_tile_size();

// Whether the kernels on tiles may take it. If it is kept as tiles, that holds whatever its
// entries.
inline bool can_tile(const Pattern& pattern) {
  return can_tile(pattern.rows(), pattern.cols(), pattern.entries()) ||
         (pattern.is_kept_as_tiles() && !tiles_are_off());
}

// The tiles of a sparse pattern: counted if held, else estimated without expanding anything.
double expected_tiles(const Pattern& pattern, unsigned size);
// The first two are 0 if the view is there.
double packing_cost(const Pattern& pattern, unsigned size);
double unpacking_cost(const Pattern& pattern);
double transposing_cost(const Pattern& pattern);

// Whether a view for vector products is small enough beside the pattern's rows.
bool has_room_for(const Pattern& pattern, double bytes);
bool has_room_for_tiles(const Pattern& pattern, unsigned size);

// Books a product's cost on CSR, and says whether all so far could have repaid even the cheapest
// packing. Until then the pattern is not worth sampling.
bool is_worth_sampling(const Pattern& pattern, double cost_on_csr);

// Books what a missing view would have saved this product, and says whether the savings to be
// expected reach its price. A pattern used once never pays for a view that it cannot repay, and
// one used often loses less than that price before it has the view.
bool is_repaid(std::atomic<float>& forgone, double saving, double price);

// The same, but for the savings booked so far alone.
bool is_paid(std::atomic<float>& forgone, double saving, double price);

// is_paid, at `times` the price of a transpose. That may double the memory, so savings that are
// only expected do not count.
bool has_paid_for_transpose(std::atomic<float>& forgone, double saving, const Pattern& pattern,
                            double times = 1);

// For storage/value_views.hpp. Changing a value drops that view, so each one doubles the next one's
// price.
bool has_paid_for_transposed_values(const Pattern& pattern, double saving);

// Whether an array with a place for each of `length` indices is in proportion to a pattern.
bool suits_dense_array(Index length, const Pattern& pattern);

}  // namespace bitgb
