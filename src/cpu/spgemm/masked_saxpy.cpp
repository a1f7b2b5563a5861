// Masked SpGEMM of patterns by the saxpy method. Every term of a row is counted in a dense array,
// allowed or not. Only the mask's columns are cleared before and read after, so no term is tested.
#include "cpu/spgemm/masked.hpp"
#include "support/parallel.hpp"
#include "support/workspace.hpp"

namespace bitgb::spgemm {

Content masked_saxpy(const PatternProduct& product) {
  const MaskedPatterns patterns(product);
  const Csr32& left = patterns.left;
  const Csr32& right = patterns.right;
  const Csr32& mask = patterns.mask;
  Array<uint32_t> result(mask.entries());
  uint32_t* counts = result.edit();
  const int threads = threads_for(std::min(left.entries(), mask.entries() * mean_length(left)) *
                                  mean_length(right));
  for_short_ranges(mask.entries(), threads, [&](Extent range, int /*thread*/) {
    const Workspace memory(array_bytes(patterns.cols, sizeof(uint32_t)), Workspace::Fill::Anything);
    auto* tallies = memory.as<uint32_t>();
    for_row_parts(mask, range, [&](Index row, Extent part) {
      const Columns allowed = mask.columns_of(part);
      for (const uint32_t col : allowed) tallies[col] = 0;
      const Extent line = left.extent(row);
      for (Index at = line.begin; at < line.end; ++at) {
        fetch_ahead(left, at, left.entries(), right);
        for_columns_near(row_at(right, left.columns[at]), allowed.front(), allowed.back(),
                         [&](uint32_t col) { ++tallies[col]; });
      }
      for (Index at = part.begin; at < part.end; ++at) counts[at] = tallies[mask.columns[at]];
    });
  });
  return nonzero_counts(product, std::move(result));
}

}  // namespace bitgb::spgemm
