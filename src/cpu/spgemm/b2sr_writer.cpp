#include "cpu/spgemm/b2sr_writer.hpp"

#include "support/parallel.hpp"

namespace bitgb::spgemm {

Content build_product(const TileProduct& product, const Tiles& driver, Index cols,
                      FunctionRef<void(Extent, TileWriter&)> kernel) {
  const auto split = [&](size_t part, size_t parts) { return driver.index().split(part, parts); };
  const int threads = threads_for(driver.size * (product.work + driver.count()));
  Buffer counts;
  Tiles tiles = TileBuild{driver.rows, cols, driver.size, threads, split}.run(kernel, &counts);
  return {&builtin_type(TypeCode::UInt32), Pattern::tiled(std::move(tiles)), std::move(counts)};
}

}  // namespace bitgb::spgemm
