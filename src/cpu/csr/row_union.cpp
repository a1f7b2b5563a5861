#include "cpu/csr/row_union.hpp"

#include <cstring>

#include "cpu/csr/column_set.hpp"
#include "cpu/csr/row_by_row.hpp"

namespace bitgb::csr {
namespace {

// Packing the right operand is repaid when each entry is read this many times on average, and a
// word holds this many of them.
constexpr Index kReadsToRepayPacking = 24;
constexpr double kEntriesToRepayWord = 1.5;

// Rows as their non-zero 64-bit words, so that one OR inserts many columns.
struct PackedRows {
  Array<uint32_t> offsets;
  Array<uint32_t> words;
  Array<Word> bits;
};

std::optional<PackedRows> pack(const RowsView<uint32_t>& rows) {
  const Index entries = rows.entries();
  // Leaves out a word wherever a row starts in the word where the row before it ends.
  Index changes = 0;
  for (Index at = 1; at < entries; ++at)
    changes += rows.columns[at] / 64 != rows.columns[at - 1] / 64;
  if (static_cast<double>(changes) * kEntriesToRepayWord > static_cast<double>(entries)) return {};

  const Index room = std::min(entries, changes + rows.slots) + 1;
  PackedRows packed{Array<uint32_t>(rows.slots + 1), Array<uint32_t>(room), Array<Word>(room)};
  uint32_t* offsets = packed.offsets.edit();
  uint32_t* words = packed.words.edit();
  Word* bits = packed.bits.edit();
  uint32_t last = 0;  // place 0 stays unused
  for (Index row = 0; row < rows.slots; ++row) {
    offsets[row] = last + 1;
    uint32_t word = UINT32_MAX;
    Word held = 0;
    for (const uint32_t col : rows.columns_of(rows.extent(row))) {
      const bool is_same = std::exchange(word, col / 64) == col / 64;
      last += !is_same;
      words[last] = word;
      bits[last] = held = (held & -Word{is_same}) | bit_of(col);
    }
  }
  offsets[rows.slots] = last + 1;
  return packed;
}

class UnionAccumulator final : public Accumulator {
 public:
  UnionAccumulator(const Pattern& right, const std::optional<PackedRows>& packed)
      : right_(right.compressed().view<uint32_t>()),
        entries_(right.entries()),
        packed_(packed),
        columns_(right.cols()) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    for (const Source& source : sources) {
      if (packed_ && source.line.size() > kChunk) {
        insert_packed(source.inner);
      } else {
        list(source.line);
      }
    }
  }

  void drain(Piece& piece) override {
    columns_.drain({list_.data(), std::exchange(listed_, 0)}, piece);
  }

 private:
  static constexpr size_t kChunk = 8;
  static_assert(kChunk <= ColumnSet::kSlack);
  static constexpr size_t kListLength = 1024;

  // Copies whole chunks, so that most lines take no loop.
  void list(Extent line) {
    if (listed_ + line.size() > kListLength || line.end + kChunk > entries_) {
      return columns_.insert(right_.columns_of(line));
    }
    uint32_t* to = list_.data() + listed_;
    listed_ += line.size();
    for (Index at = line.begin; at < line.end; at += kChunk, to += kChunk) {
      std::memcpy(to, right_.columns + at, kChunk * sizeof(uint32_t));
    }
  }

  void insert_packed(Index row) {
    const Index first = packed_->offsets[row];
    const Index count = packed_->offsets[row + 1] - first;
    columns_.insert_words({packed_->words.data() + first, count}, packed_->bits.data() + first);
  }

  RowsView<uint32_t> right_;
  Index entries_;
  const std::optional<PackedRows>& packed_;
  ColumnSet columns_;
  size_t listed_ = 0;
  std::array<uint32_t, kListLength + ColumnSet::kSlack> list_;
};

}  // namespace

PatternRef unite_rows(const Pattern& left, const Pattern& right, const PatternMask& mask) {
  RowByRow rows(left, right, mask);
  std::optional<PackedRows> packed;
  if (rows.work() / kReadsToRepayPacking >= right.entries()) {
    packed = pack(right.compressed().view<uint32_t>());
  }
  return rows
      .run(0, [&]() -> Owned<Accumulator> { return make_owned<UnionAccumulator>(right, packed); })
      .pattern;
}

}  // namespace bitgb::csr
