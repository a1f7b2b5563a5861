// CSR to B2SR, compiled once for each instruction set. A tile row takes three steps, none of which
// branches on the data or needs a table as wide as the matrix:
//   1. each row becomes a list of words, one for each strip of 32 columns that it touches;
//   2. those lists are merged into strips, with a word from each row;
//   3. each strip is cut into tiles, and the non-empty ones are kept.
#include "support/targets.hpp"

#include "storage/b2sr/builder.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "storage/b2sr/pack.cpp"
#include <hwy/foreach_target.h>  // before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bitgb::HWY_NAMESPACE {
namespace {

#if !BITGB_PORTABLE
namespace hn = hwy::HWY_NAMESPACE;
#endif

constexpr uint32_t kEndOfRow = UINT32_MAX;
// Vector loads and stores may reach this many items past the data.
constexpr Index kSlack = 16;

// A row's bits are distinct within a strip, so their running sum, which vectors compute well, gives
// each word as the difference between the sums at its strip and at the one before.
struct WordLists {
  uint32_t* strips;
  uint32_t* sums;
};

#if !BITGB_PORTABLE
// Moves the chosen lanes to the front. Highway 1.0's Compress does that too, but under GCC it first
// copies its table to the stack, which made packing several times slower.
template <class D>
struct Compactor {
  HWY_INLINE Compactor(D d, hn::Mask<D> chosen) {
    uint8_t bits[8];
    hn::StoreMaskBits(d, chosen, bits);
    lanes = kBitLists.positions[bits[0]];
    count = kBitLists.counts[bits[0]];
  }
  HWY_INLINE hn::Vec<D> operator()(hn::Vec<D> values) const {
    return hn::TableLookupLanes(values, hn::SetTableIndices(D{}, lanes));
  }

  const uint32_t* lanes;
  Index count;
};
#endif

// Appends a row's words at `next`, and returns their end.
HWY_INLINE Index list_words(const uint32_t* columns, Index count, WordLists lists, Index next) {
#if BITGB_PORTABLE
  uint32_t sum = 0;
  for (Index at = 0; at < count; ++at) {
    lists.strips[next] = columns[at] / 32;
    lists.sums[next] = sum += 1U << columns[at] % 32;
    next += static_cast<Index>(columns[at + 1] / 32 != columns[at] / 32) |
            static_cast<Index>(at + 1 == count);
  }
#else
  const hn::CappedTag<uint32_t, 8> d;
  constexpr Index kLanes = hn::MaxLanes(d);
  const auto last_lane = hn::IndicesFromVec(d, hn::Set(d, kLanes - 1));
  auto carry = hn::Zero(d);
  const auto step = [&](Index at, const auto& limit) HWY_ATTR {
    const auto own = hn::LoadU(d, columns + at);
    const auto strips = hn::ShiftRight<5>(own);
    auto sums = hn::Shl(hn::Set(d, 1), hn::And(own, hn::Set(d, 31)));
    sums = hn::Add(sums, hn::ShiftLeftLanes<1>(d, sums));
    sums = hn::Add(sums, hn::ShiftLeftLanes<2>(d, sums));
    if constexpr (kLanes == 8)
      sums = hn::Add(sums, hn::ConcatLowerLower(d, hn::Broadcast<3>(sums), hn::Zero(d)));
    const auto ends = limit(hn::Ne(strips, hn::ShiftRight<5>(hn::LoadU(d, columns + at + 1))));
    const Compactor compact(d, ends);
    hn::StoreU(compact(hn::Add(sums, carry)), d, lists.sums + next);
    hn::StoreU(compact(strips), d, lists.strips + next);
    next += compact.count;
    carry = hn::Add(carry, hn::TableLookupLanes(sums, last_lane));
  };
  Index at = 0;
  for (; at + kLanes < count; at += kLanes) step(at, [](auto ends) HWY_ATTR { return ends; });
  step(at, [&](auto ends) HWY_ATTR {
    const hn::RebindToSigned<decltype(d)> di;
    const auto last = hn::Set(di, static_cast<int32_t>(count - at) - 1);
    const auto before_last = hn::RebindMask(d, hn::Lt(hn::Iota(di, 0), last));
    return hn::Or(hn::And(ends, before_last), hn::RebindMask(d, hn::Eq(hn::Iota(di, 0), last)));
  });
#endif
  return next;
}

template <unsigned E>
struct Strips {
  uint32_t* ids;
  uint32_t (*rows)[E];
};

template <unsigned E>
HWY_NOINLINE Index merge_lists(WordLists lists, const std::array<Index, E>& starts,
                               Strips<E> strips) {
  const ptrdiff_t to_sums = lists.sums - lists.strips;
  const uint32_t* cursors[E];
  for (unsigned r = 0; r < E; ++r) cursors[r] = lists.strips + starts[r];
  for (Index count = 0;; ++count) {
    uint32_t lowest = kEndOfRow;
    for (const uint32_t* at : cursors) lowest = std::min(lowest, *at);
    if (lowest == kEndOfRow) return count;
    for (unsigned r = 0; r < E; ++r) {
      const uint32_t* at = cursors[r];
      const auto takes = static_cast<uint32_t>(*at == lowest);
      strips.rows[count][r] = (at[to_sums] - at[to_sums - 1]) & -takes;
      cursors[r] = at + takes;
    }
    strips.ids[count] = lowest;
  }
}

// Appends a strip's non-empty tiles at `next`, and returns their end.
template <unsigned E>
HWY_INLINE Index cut_strip(uint32_t strip, const uint32_t* rows, TileWriter::Room<E> room,
                           Index next) {
  const auto append = [&](unsigned k, const Tile<E>& tile) HWY_ATTR {
    room.columns[next] = strip * (32 / E) + k;
    room.tiles[next] = tile;
    next += tile.empty() ? 0 : 1;
  };
#if !BITGB_PORTABLE
  if constexpr (E == 4) {
    // A lane for each tile takes its four bits from each row.
    const hn::CappedTag<uint32_t, 8> d;
    for (uint32_t first = 0; first < 8; first += hn::Lanes(d)) {
      const auto shifts = hn::ShiftLeft<2>(hn::Iota(d, first));
      auto tiles = hn::Zero(d);
      for (int r = 3; r >= 0; --r) {
        tiles = hn::Or(hn::ShiftLeft<4>(tiles),
                       hn::And(hn::Shr(hn::Set(d, rows[r]), shifts), hn::Set(d, 15)));
      }
      const Compactor compact(d, hn::Ne(tiles, hn::Zero(d)));
      const hn::Rebind<uint16_t, decltype(d)> d16;
      hn::StoreU(hn::TruncateTo(d16, compact(tiles)), d16, room.tiles[next].units);
      hn::StoreU(compact(hn::Add(hn::Iota(d, first), hn::Set(d, 8 * strip))), d,
                 room.columns + next);
      next += compact.count;
    }
    return next;
  } else if constexpr (E == 8) {
    // Tile k is byte k of each row: a transposition of bytes.
    const hn::Full128<uint32_t> d;
    HWY_ALIGN static constexpr uint32_t kByColumn[4] = {0x0c080400, 0x0d090501, 0x0e0a0602,
                                                        0x0f0b0703};
    const auto top = hn::TableLookupBytes(hn::LoadU(d, rows), hn::Load(d, kByColumn));
    const auto bottom = hn::TableLookupBytes(hn::LoadU(d, rows + 4), hn::Load(d, kByColumn));
    const hn::Full128<Word> d64;
    HWY_ALIGN Word tiles[4];
    hn::Store(hn::BitCast(d64, hn::InterleaveLower(d, top, bottom)), d64, tiles);
    hn::Store(hn::BitCast(d64, hn::InterleaveUpper(d, top, bottom)), d64, tiles + 2);
    for (unsigned k = 0; k < 4; ++k) append(k, {tiles[k]});
    return next;
  }
#endif
  for (unsigned k = 0; k < 32 / E; ++k) {
    Tile<E> tile{};
    for (unsigned r = 0; r < E; ++r) tile.add_to_row(r, rows[r] >> k * E & low_bits(E));
    append(k, tile);
  }
  return next;
}

// Room for `count` items, with whatever was there before.
HWY_INLINE uint32_t* scratch(EntryBuffer& buffer, Index count) {
  buffer.make_room(count + kSlack);
  return buffer.columns<uint32_t>(0);
}

// The columns of a tile row as 32-bit indices that can be read past their end.
HWY_INLINE const uint32_t* padded_columns(const CsrArrays& rows, Extent run, EntryBuffer& copy) {
  if (!rows.wide && (run.end + kSlack) * sizeof(uint32_t) <= rows.columns.size()) {
    return rows.columns.as<uint32_t>() + run.begin;
  }
  uint32_t* columns = scratch(copy, run.size());
  rows.visit([&](auto view) { std::copy_n(view.columns + run.begin, run.size(), columns); });
  std::fill_n(columns + run.size(), kSlack, 0);
  return columns;
}

// The offsets of the rows of a tile row, and their end. `stored` is the first stored row that is
// not above it, and is moved past it.
template <unsigned E, class I>
HWY_INLINE std::array<Index, E + 1> offsets_of(CsrView<I> rows, Index tile_row, Index& stored) {
  std::array<Index, E + 1> offsets;
  if (rows.ids == nullptr) {
    for (unsigned r = 0; r <= E; ++r)
      offsets[r] = rows.offsets[std::min(stored + r, rows.stored_rows)];
    stored += E;
    return offsets;
  }
  for (unsigned r = 0; r < E; ++r) {
    offsets[r] = rows.offsets[stored];
    if (stored < rows.stored_rows && rows.ids[stored] == tile_row * E + r) ++stored;
  }
  offsets[E] = rows.offsets[stored];
  return offsets;
}

template <unsigned E>
HWY_NOINLINE void pack_range(const CsrArrays& rows, Index cols, Extent tile_rows,
                             TileWriter& writer) {
  EntryBuffer copy({});
  EntryBuffer list_space({});
  EntryBuffer strip_space({});
  Index stored = rows.visit([&](auto view) { return view.stored_row_from(E * tile_rows.begin); });
  while (stored < rows.stored_rows) {
    const Index tile_row = rows.visit([&](auto view) { return view.row_of(stored); }) / E;
    if (tile_row >= tile_rows.end) break;
    const auto offsets =
        rows.visit([&](auto view) HWY_ATTR { return offsets_of<E>(view, tile_row, stored); });
    const Extent run{offsets[0], offsets[E]};
    if (run.size() == 0) continue;
    const uint32_t* columns = padded_columns(rows, run, copy);

    const Index longest = run.size() + E + kSlack;
    uint32_t* space = scratch(list_space, 2 * longest);
    const WordLists lists{space, space + longest};
    std::array<Index, E> starts;
    Word occupied = 0;
    Index words = 0;
    lists.sums[0] = 0;
    for (unsigned r = 0; r < E; ++r) {
      starts[r] = words + 1;
      words = list_words(columns + (offsets[r] - run.begin), offsets[r + 1] - offsets[r], lists,
                         starts[r]);
      lists.strips[words] = kEndOfRow;
      lists.sums[words] = 0;
      occupied |= static_cast<Word>(words != starts[r]) << r;
    }

    const Index most_strips = std::min(words, ceil_div(cols, 32));
    space = scratch(strip_space, (E + 1) * most_strips);
    const Strips<E> strips{space, reinterpret_cast<uint32_t(*)[E]>(space + most_strips)};
    const Index strip_count = merge_lists<E>(lists, starts, strips);

    const auto room = writer.room<E>(std::min(run.size(), strip_count * (32 / E)) + kSlack);
    Index tiles = 0;
    for (Index at = 0; at < strip_count; ++at)
      tiles = cut_strip<E>(strips.ids[at], strips.rows[at], room, tiles);
    writer.end_tile_row<E>(tile_row, tiles, occupied, run.size());
  }
}

}  // namespace

void pack_kernel(const CsrArrays& rows, Index cols, unsigned size, Extent tile_rows,
                 TileWriter& writer) {
  with_tile_size(size, [&](auto edge) { pack_range<edge.value>(rows, cols, tile_rows, writer); });
}

}  // namespace bitgb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bitgb {

Tiles pack_tiles(const CsrArrays& source, Index rows, Index cols, unsigned size) {
  const auto kernel = BITGB_DISPATCH(pack_kernel);
  const auto split = [&](size_t part, size_t parts) {
    return source.visit([&](auto view) {
      const Index stored = view.split(part, parts);
      return (stored < view.stored_rows ? view.row_of(stored) : rows) / size;
    });
  };
  const int threads = threads_for(2 * source.entries() + 8 * source.stored_rows);
  return TileBuild{rows, cols, size, threads, split}.run(
      [&](Extent tile_rows, TileWriter& writer) { kernel(source, cols, size, tile_rows, writer); });
}

}  // namespace bitgb
#endif
