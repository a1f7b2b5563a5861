// Symbolic SpGEMM by the saxpy method: each row of the result is a union of rows of the right
// operand.
#include <cstring>

#include "cpu/spgemm/masked.hpp"
#include "cpu/spgemm/saxpy.hpp"
#include "support/index_set.hpp"

namespace bitgb::spgemm {
namespace {

// Rows as their non-zero 64-bit words, so that one OR inserts many columns.
struct PackedRows {
  Array<uint32_t> offsets;
  Array<uint32_t> words;
  Array<Word> bits;
};

PackedRows pack(const CsrView<uint32_t>& rows) {
  const Index entries = rows.entries();
  // A row that starts in the word where the last one ended is not counted here, hence the margin.
  Index changes = 0;
  for (Index at = 1; at < entries; ++at)
    changes += rows.columns[at] / 64 != rows.columns[at - 1] / 64;

  const Index room = std::min(entries, changes + rows.stored_rows) + 1;
  PackedRows packed{Array<uint32_t>(rows.stored_rows + 1), Array<uint32_t>(room),
                    Array<Word>(room)};
  uint32_t* offsets = packed.offsets.edit();
  uint32_t* words = packed.words.edit();
  Word* bits = packed.bits.edit();
  uint32_t last = 0;  // place 0 stays unused
  for (Index row = 0; row < rows.stored_rows; ++row) {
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
  offsets[rows.stored_rows] = last + 1;
  return packed;
}

class UnionAccumulator final : public RowAccumulator {
 public:
  UnionAccumulator(const Pattern& right, const PackedRows* packed)
      : right_(right.compressed().view<uint32_t>()),
        entries_(right.entries()),
        packed_(packed),
        cols_(right.cols()) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    if (sources.empty()) return;
    // A row with one source is that source's line, which is in order already.
    if (std::exchange(is_empty_, false) && sources.size() == 1) {
      only_source_ = sources[0];
      return;
    }
    if (!columns_) columns_.emplace(cols_);
    if (only_source_) insert(*std::exchange(only_source_, std::nullopt));
    for (const Source& source : sources) insert(source);
  }

  void drain(EntryBuffer& piece) override {
    is_empty_ = true;
    if (only_source_) {
      const auto line = right_.columns_of(std::exchange(only_source_, std::nullopt)->line);
      piece.make_room(line.size());
      std::ranges::copy(line, piece.columns<uint32_t>(piece.size()));
      return piece.resize(piece.size() + line.size());
    }
    if (columns_) columns_->drain({list_.data(), std::exchange(listed_, 0)}, piece);
  }

 private:
  static constexpr size_t kChunk = 8;
  static_assert(kChunk <= IndexSet::kSlack);
  static constexpr size_t kListLength = 1024;

  void insert(const Source& source) {
    if (packed_ != nullptr && source.line.size() > kChunk) return insert_packed(source.inner);
    list(source.line);
  }

  // Copies whole chunks, so that most lines take no loop.
  void list(Extent line) {
    if (listed_ + line.size() > kListLength || line.end + kChunk > entries_) {
      return columns_->insert_all(right_.columns_of(line));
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
    columns_->insert_words({packed_->words.data() + first, count}, packed_->bits.data() + first);
  }

  CsrView<uint32_t> right_;
  Index entries_;
  const PackedRows* packed_;
  Index cols_;
  std::optional<IndexSet> columns_;  // made for the first row that has several sources
  bool is_empty_ = true;
  std::optional<Source> only_source_;
  size_t listed_ = 0;
  std::array<uint32_t, kListLength + IndexSet::kSlack> list_;
};

Content unite_rows(const PatternProduct& product, bool packs) {
  const Pattern& given = *product.right;
  const bool is_plain = given.is_sparse() && !given.compressed().hyper && !given.compressed().wide;
  const PatternRef right =
      is_plain ? product.right
               : Pattern::sparse(given.rows(), given.cols(), plain_csr(product.right));
  const PackedRows packed = packs ? pack(right->compressed().view<uint32_t>()) : PackedRows{};
  return Saxpy(*product.left, *right, product.mask).run(nullptr, [&]() -> Owned<RowAccumulator> {
    return make_owned<UnionAccumulator>(*right, packs ? &packed : nullptr);
  });
}

}  // namespace

Content symbolic(const PatternProduct& product) { return unite_rows(product, false); }
Content symbolic_words(const PatternProduct& product) { return unite_rows(product, true); }

}  // namespace bitgb::spgemm
