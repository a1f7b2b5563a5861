#include "device/matrix.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "device/algebra.hpp"
#include "storage/convert.hpp"
#include "storage/views.hpp"

namespace bitgb::gpu {
namespace {

using HostTiles = bitgb::Tiles;

// The owner has the array before anything else can fail.
void upload_words(const Device& device, uint32_t*& words, const void* host, size_t bytes) {
  void* block = nullptr;
  device.call(&Plugin::allocate, ceil_div(bytes, sizeof(uint32_t)) * sizeof(uint32_t), &block);
  words = static_cast<uint32_t*>(block);
  device.call(&Plugin::upload, block, host, bytes);
}

struct HostArrays {
  unsigned size;
  Index count;
  const void* offsets;
  const void* columns;
  const void* bits;
};

Shared<Tiles> upload_arrays(const DeviceRef& device, const Pattern& pattern, HostArrays host) {
  const auto held = bitgb::make_shared<Held<Tiles>>(device);
  Tiles& tiles = held->raw;
  tiles = {host.size, static_cast<uint32_t>(pattern.rows()), static_cast<uint32_t>(pattern.cols()),
           static_cast<uint32_t>(host.count)};
  upload_words(*device, tiles.offsets, host.offsets, 4 * (ceil_div(pattern.rows(), host.size) + 1));
  upload_words(*device, tiles.columns, host.columns, 4 * host.count);
  upload_words(*device, tiles.bits, host.bits, host.count * tile_bytes(host.size));
  return held;
}

Shared<Tiles> upload_csr(const DeviceRef& device, const Pattern& pattern) {
  const CsrArrays rows =
      (pattern.is_tiles_only() ? unpack_tiles(*held_tiles(pattern)) : pattern.compressed())
          .with_width(false)
          .with_hyper(false, pattern.rows());
  return upload_arrays(device, pattern,
                       {1, pattern.entries(), rows.offsets.data(), rows.columns.data(), nullptr});
}

Shared<Tiles> upload_tiles(const DeviceRef& device, const Pattern& pattern,
                           const HostTiles& tiles) {
  return upload_arrays(
      device, pattern,
      {tiles.size, tiles.count(), tiles.offsets.data(), tiles.columns.data(), tiles.bits.data()});
}

// Needs no room on the device but for the result.
Shared<Tiles> make_on_host(const DeviceRef& device, const Oriented& matrix, unsigned size) {
  const PatternRef pattern =
      matrix.transposed ? transposed_pattern(matrix.pattern) : matrix.pattern;
  return size == 1 ? upload_csr(device, *pattern)
                   : upload_tiles(device, *pattern, *tiles_of(*pattern, size));
}

bool all_finite(const Buffer& values, Index count, TypeCode type) {
  const auto all_of = [&](const auto* first) {
    return std::all_of(first, first + count, [](auto x) { return std::isfinite(x); });
  };
  if (type == TypeCode::FP32) return all_of(values.as<float>());
  return type != TypeCode::FP64 || all_of(values.as<double>());
}

class PatternCopies final : Cache {
 public:
  PatternCopies() { enlist(); }
  ~PatternCopies() { delist(); }

  static PatternCopies& of(const Pattern& pattern) {
    PatternViews& views = pattern.views();
    const std::lock_guard lock(views.mutex);
    if (views.device == nullptr) views.device = bitgb::make_shared<PatternCopies>();
    return *static_cast<PatternCopies*>(views.device.get());
  }

  // Runs `use` on the copies, once they are known to belong to this device.
  template <class Use>
  auto on(const DeviceRef& device, Use use) {
    const std::lock_guard lock(mutex_);
    if (plugin_ != &device->plugin()) evict();
    plugin_ = &device->plugin();
    return use(*this);
  }

  const Shared<Tiles>& tiles(const DeviceRef& device, const Oriented& matrix, unsigned size) {
    Shared<Tiles>& stored = form(matrix, size).tiles;
    if (stored == nullptr) stored = make_tiles(device, matrix, size);
    return stored;
  }

  const Shared<Schedule>& schedule(const DeviceRef& device, const Oriented& matrix, unsigned size) {
    Shared<Schedule>& stored = form(matrix, size).schedule;
    if (stored != nullptr) return stored;
    const auto made = bitgb::make_shared<Held<Schedule>>(device);
    device->call(&Plugin::schedule, &tiles(device, matrix, size)->raw, &made->raw);
    return stored = made;
  }

  ValuedMatrix valued(const DeviceRef& device, const Content& matrix, const Type& type) {
    if (valued_.values != nullptr && valued_.kind == kind_of(type) && source_type_ == matrix.type &&
        source_values_.same_as(matrix.values)) {
      return valued_;
    }
    const Buffer values = without_iso(as_type(as_sparse(matrix), type)).values;
    const Index count = matrix.nvals();
    valued_ = {tiles(device, {sparse_pattern(matrix.pattern)}, 1),
               upload_block(device, values.data(), count * type.size), kind_of(type),
               all_finite(values, count, type.code)};
    // A program may write to an array that it gave us, through a pointer that it kept.
    if (matrix.values.is_callers()) return std::exchange(valued_, {});
    source_values_ = matrix.values;
    source_type_ = matrix.type;
    return valued_;
  }

  std::array<History, kProductKinds> histories;

 private:
  struct Form {
    Shared<Tiles> tiles;
    Shared<Schedule> schedule;
  };

  Form& form(const Oriented& matrix, unsigned size) {
    return forms_[2 * (size == 1 ? 0 : 1 + tile_size_rank(size)) + (matrix.transposed ? 1 : 0)];
  }

  Shared<Tiles> make_tiles(const DeviceRef& device, const Oriented& matrix, unsigned size) {
    const Pattern& pattern = *matrix.pattern;
    if (matrix.transposed && held_transpose(matrix.pattern) == matrix.pattern) {
      return tiles(device, matrix.flipped(), size);
    }
    if (!matrix.transposed && (size == 1 || held_tiles(pattern, size) != nullptr)) {
      return make_on_host(device, matrix, size);
    }
    try {
      return make_on_device(device, matrix, size);
    } catch (const Failure& failure) {
      if (failure.status != Status::NoMemory) throw;
    }
    if (matrix.transposed && transposed_pattern(matrix.pattern) == matrix.pattern) {
      return tiles(device, matrix.flipped(), size);
    }
    return make_on_host(device, matrix, size);
  }

  // Faster, but its sort takes up to 40 bytes for each entry of CSR, or each tile, that it starts
  // from. That source is kept only if it was here before.
  Shared<Tiles> make_on_device(const DeviceRef& device, const Oriented& matrix, unsigned size) {
    const Oriented plain{matrix.pattern};
    const unsigned source_size = matrix.transposed ? size : 1;
    Shared<Tiles> source = form(plain, source_size).tiles;
    if (source == nullptr) source = make_tiles(device, plain, source_size);
    const auto made = bitgb::make_shared<Held<Tiles>>(device);
    if (matrix.transposed) {
      device->call(&Plugin::transpose, &source->raw, &made->raw);
    } else {
      device->call(&Plugin::pack, &source->raw, size, &made->raw);
    }
    return made;
  }

  bool evict() noexcept override {
    const bool held_any =
        std::any_of(forms_.begin(), forms_.end(), [](const Form& f) { return f.tiles != nullptr; });
    forms_ = {};
    valued_ = {};
    source_values_ = {};
    return held_any;
  }

  const Plugin* plugin_ = nullptr;
  std::array<Form, 2 * (1 + kTileSizes.size())> forms_;
  ValuedMatrix valued_;
  // Holding the host's values makes them shared, so they cannot change in place behind the copy.
  Buffer source_values_;
  const Type* source_type_ = nullptr;
};

Array<Word> occupied_rows(const HostTiles& tiles) {
  auto occupied = Array<Word>::zeroed(words_for(tiles.rows));
  Word* words = occupied.edit();
  const unsigned size = tiles.size;
  for (Index tile_row = 0; tile_row < tiles.tile_rows(); ++tile_row) {
    std::array<Word, tile_bytes(32) / sizeof(Word)> all{};
    auto* bytes = reinterpret_cast<std::byte*>(all.data());
    const Extent extent = tiles.index().extent(tile_row);
    for (Index at = extent.begin * tile_bytes(size); at < extent.end * tile_bytes(size); ++at) {
      bytes[at & (tile_bytes(size) - 1)] |= tiles.bits.data()[at];
    }
    for (unsigned row = 0; row < size; ++row) {
      if (load_bits(all.data(), row * size, size) != 0) set_bit(words, tile_row * size + row);
    }
  }
  return occupied;
}

}  // namespace

Oriented Oriented::rows_of(const Content& matrix) {
  return {sparse_pattern(matrix.pattern), matrix.by_col};
}

bool fits_device(const Pattern& pattern) {
  return pattern.entries() != 0 && can_tile(pattern.rows(), pattern.cols(), pattern.entries());
}

Shared<Tiles> fetch_tiles(const DeviceRef& device, const Oriented& matrix, unsigned size) {
  return PatternCopies::of(*matrix.pattern).on(device, [&](PatternCopies& copies) {
    return copies.tiles(device, matrix, size);
  });
}

Shared<Schedule> fetch_schedule(const DeviceRef& device, const Oriented& matrix, unsigned size) {
  return PatternCopies::of(*matrix.pattern).on(device, [&](PatternCopies& copies) {
    return copies.schedule(device, matrix, size);
  });
}

ValuedMatrix fetch_valued(const DeviceRef& device, const Content& matrix, const Type& type) {
  return PatternCopies::of(*sparse_pattern(matrix.pattern)).on(device, [&](PatternCopies& copies) {
    return copies.valued(device, matrix, type);
  });
}

History edit_history(const Pattern& pattern, ProductKind kind, FunctionRef<void(History&)> edit) {
  PatternCopies& copies = PatternCopies::of(pattern);
  const CommitLock lock(&copies);
  History& history = copies.histories[static_cast<size_t>(kind)];
  edit(history);
  return history;
}

PatternRef download_pattern(const Device& device, const Tiles& tiles, Index entries) {
  if (entries == 0) return Pattern::empty(tiles.rows, tiles.cols);
  Array<uint32_t> offsets(
      download(device, tiles.offsets, 4 * (ceil_div(tiles.rows, tiles.size) + 1)));
  Array<uint32_t> columns(download(device, tiles.columns, 4 * size_t{tiles.count}));
  if (tiles.size == 1) {
    return Pattern::sparse(tiles.rows, tiles.cols,
                           CsrArrays::plain(std::move(offsets), std::move(columns)));
  }
  HostTiles host{.size = tiles.size,
                 .rows = tiles.rows,
                 .cols = tiles.cols,
                 .entries = entries,
                 .offsets = std::move(offsets),
                 .columns = std::move(columns),
                 .bits = download(device, tiles.bits, tiles.count * tile_bytes(tiles.size)),
                 .occupied = {}};
  host.occupied = occupied_rows(host);
  return Pattern::tiled(std::move(host));
}

}  // namespace bitgb::gpu
