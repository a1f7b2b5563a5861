#include "storage/pattern.hpp"

#include "storage/kept_tiles.hpp"
#include "storage/views.hpp"
#include "support/overcommit.hpp"

namespace bitgb {
namespace {

template <class I>
CsrArrays no_entries(Index rows) {
  const bool hyper = rows > 1;
  static constexpr I kZeros[2] = {0, 0};
  const Buffer zeros = Buffer::copy_of(kZeros, sizeof kZeros);
  return {hyper ? zeros : Buffer{}, zeros, zeros, hyper ? 0 : rows, hyper, sizeof(I) == 8};
}

}  // namespace

PatternRef Pattern::empty(Index rows, Index cols) {
  return sparse(rows, cols, with_index_type(needs_wide(rows, cols, 0), [&](auto index) {
                  return no_entries<decltype(index)>(rows);
                }));
}

std::shared_ptr<Pattern> Pattern::sparse(Index rows, Index cols, CsrArrays compressed) {
  // A view tells hypersparse rows by their ids, so those must exist even when there are none.
  if (compressed.hyper && compressed.ids.data() == nullptr) compressed.ids = Buffer(0);
  auto pattern = bitgb::make_shared<Pattern>(Format::Sparse, rows, cols, compressed.entries());
  pattern->is_callers_ = compressed.ids.is_callers() || compressed.offsets.is_callers() ||
                         compressed.columns.is_callers();
  pattern->compressed_ = std::move(compressed);
  pattern->has_rows_.store(true, std::memory_order_relaxed);
  return pattern;
}

PatternRef Pattern::tiled(Tiles tiles) {
  auto pattern = bitgb::make_shared<Pattern>(Format::Sparse, tiles.rows, tiles.cols, tiles.entries);
  pattern->views().tiles[tile_size_rank(tiles.size)].get(
      [&] { return bitgb::make_shared<Tiles>(std::move(tiles)); });
  return pattern;
}

PatternRef Pattern::kept(TileRuns runs) {
  const Tiles& shape = runs.largest();
  auto pattern =
      bitgb::make_shared<Pattern>(Format::Sparse, shape.rows, shape.cols, runs.entries());
  pattern->run_size_ = static_cast<uint8_t>(shape.size);
  pattern->views().runs = bitgb::make_shared<TileRuns>(std::move(runs));
  return pattern;
}

PatternRef Pattern::bitmap(Index rows, Index cols, Array<Word> bits, Index entries) {
  auto pattern = bitgb::make_shared<Pattern>(Format::Bitmap, rows, cols, entries);
  pattern->bits_ = std::move(bits);
  return pattern;
}

PatternRef Pattern::full(Index rows, Index cols) {
  return bitgb::make_shared<Pattern>(Format::Full, rows, cols, saturated_area(rows, cols));
}

std::shared_ptr<Pattern> Pattern::bare_copy() const {
  if (is_sparse()) return sparse(rows_, cols_, compressed());
  auto pattern = bitgb::make_shared<Pattern>(format_, rows_, cols_, entries_);
  pattern->bits_ = bits_;
  return pattern;
}

Pattern::~Pattern() { drop_views(); }

void Pattern::drop_views() noexcept {
  if (PatternViews* views = existing_views()) {
    views_.store(nullptr, std::memory_order_relaxed);
    Destroy{}(views);
  }
}

PatternViews& Pattern::views() const {
  PatternViews* held = existing_views();
  if (held != nullptr) return *held;
  Owned<PatternViews> fresh = make_owned<PatternViews>();
  if (!views_.compare_exchange_strong(held, fresh.get(), std::memory_order_acq_rel)) return *held;
  return *fresh.release();
}

void Pattern::expand_tiles() const {
  const std::lock_guard lock(views().expansion);
  if (has_rows_.load(std::memory_order_relaxed)) return;
  // Rows that cannot be had are refused before any runs are merged for them.
  require_backing(array_bytes(rows_ + entries_, needs_wide(rows_, cols_, entries_) ? 8 : 4));
  compressed_ = unpack_tiles(*held_tiles(*this));
  has_rows_.store(true, std::memory_order_release);
}

std::optional<Index> Pattern::find(Index row, Index col) const {
  if (!is_sparse()) {
    const Index position = row * cols_ + col;
    if (is_bitmap() && !test_bit(bits(), position)) return std::nullopt;
    return position;
  }
  return compressed().visit([&](auto view) -> std::optional<Index> {
    const auto columns = view.columns_of(view.find_row(row));
    const auto found = std::lower_bound(columns.begin(), columns.end(), col);
    if (found == columns.end() || *found != col) return std::nullopt;
    return &*found - view.columns;
  });
}

size_t Pattern::bytes() const {
  size_t total = sizeof(Pattern) + bits_.buffer().size();
  if (is_sparse() && !is_tiles_only()) total += compressed_.bytes();
  for (const unsigned size : kTileSizes) {
    if (size == run_size_) {
      total += TileRuns::of(*this)->bytes();
    } else if (const Tiles* tiles = held_tiles(*this, size)) {
      total += tiles->bytes();
    }
  }
  PatternViews* views = existing_views();
  if (views == nullptr) return total;
  if (const Sell* sell = views->sell.peek()) total += sell->bytes();
  if (const CsrArrays* wide = views->wide_rows.peek()) total += wide->bytes();
  const auto add = [&](const PatternRef* view) {
    if (view != nullptr && *view != nullptr) total += (*view)->bytes();
  };
  add(views->sparse.peek());
  add(views->transpose.peek());
  const std::lock_guard lock(views->mutex);
  const ValueViews& of_values = views->of_values;
  for (const PatternRef* view : {&of_values.truthy, &of_values.falsy, &of_values.transpose})
    add(view);
  if (!of_values.transposed_values.same_as(of_values.values))
    total += of_values.transposed_values.size();
  return total;
}

}  // namespace bitgb
