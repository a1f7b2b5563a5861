// Dot products for any semiring. The two lines of each are intersected by galloping, so the cost
// follows the shorter one. The products advance together, in rounds that share batches of terms;
// where the monoid has a terminal value the first rounds are short, so that most can stop early.
#include <cstring>

#include "cpu/primitives/term_batch.hpp"
#include "cpu/spgemm/valued.hpp"

namespace bitgb::spgemm {
namespace {

constexpr size_t kFirstRoundWithTerminal = 4;

class GeneralDotRow final : public DotRow {
 public:
  explicit GeneralDotRow(const Product& product)
      : monoid_(*product.add),
        size_(monoid_.type().size),
        left_(*product.left.pattern),
        right_(*product.right.pattern),
        batch_(product) {}

  void select(Index row) override {
    row_ = row;
    line_ = left_.find_row(row);
  }

  Word compute(const Targets& targets, std::byte* sums) override {
    for_each_bit(targets.wanted, 0, [&](Index bit) {
      const Index col = targets.column(bit);
      const Extent line = right_.find_row(col);
      joins_[bit] = {col, line, line_.begin, line.begin};
    });
    found_ = 0;
    open_ = targets.wanted;
    for (size_t quota = first_quota(); open_ != 0; quota = std::min(2 * quota, batch_.capacity())) {
      for_each_bit(open_, 0, [&](Index bit) {
        if (batch_.room() == 0) fold_batch(sums);
        const size_t begin = batch_.size();
        if (!advance(joins_[bit], std::min(quota, batch_.room()))) open_ &= ~bit_of(bit);
        if (batch_.size() != begin) segments_[segment_count_++] = {bit, {begin, batch_.size()}};
      });
      fold_batch(sums);
    }
    return found_;
  }

 private:
  struct Join {
    Index col;
    Extent line;
    Index left_at;
    Index right_at;
  };
  struct Segment {
    Index bit;
    Extent terms;
  };

  size_t first_quota() const {
    if (monoid_.opcode() == Opcode::Any) return 1;
    return monoid_.terminal != nullptr ? kFirstRoundWithTerminal : batch_.capacity();
  }

  // Lists up to `quota` more terms. False once there can be no others.
  bool advance(Join& join, size_t quota) {
    return !left_.is_sparse() && right_.is_sparse() ? look_up(join, quota) : leap(join, quota);
  }

  // Each entry of the right line has its partner's place in a dense left one.
  bool look_up(Join& join, size_t quota) {
    const Lines left = left_;
    const Index first = line_.begin;
    const Index end = join.line.end;
    Index at = join.right_at;
    right_.compressed().visit([&](auto rows) {
      batch_.fill([&, row = row_, col = join.col](auto add) {
        for (; at < end && quota != 0; ++at) {
          const Index inner = rows.columns[at];
          if (!left.has(first + inner)) continue;
          add({first + inner, at, row, inner, col});
          --quota;
        }
      });
    });
    join.right_at = at;
    return at < end;
  }

  bool leap(Join& join, size_t quota) {
    Index left_at = join.left_at;
    Index right_at = join.right_at;
    while (left_at < line_.end && right_at < join.line.end) {
      if (quota == 0) {
        join.left_at = left_at;
        join.right_at = right_at;
        return true;
      }
      const Index inner = right_.column(join.line, right_at);
      left_at = left_.seek(line_, left_at, inner);
      if (left_at == line_.end) break;
      if (const Index reached = left_.column(line_, left_at); reached != inner) {
        right_at = right_.seek(join.line, right_at + 1, reached);
        continue;
      }
      if (left_.has(left_at) && right_.has(right_at)) {
        batch_.add({left_at, right_at, row_, inner, join.col});
        --quota;
      }
      ++left_at;
      ++right_at;
    }
    return false;
  }

  bool is_final(const std::byte* sum) const {
    if (monoid_.opcode() == Opcode::Any) return true;
    return monoid_.terminal != nullptr && std::memcmp(sum, monoid_.terminal, size_) == 0;
  }

  void fold_batch(std::byte* sums) {
    const std::byte* values = batch_.multiply();
    for (auto [bit, terms] : std::span(segments_.data(), std::exchange(segment_count_, 0))) {
      std::byte* sum = sums + bit * size_;
      if ((found_ & bit_of(bit)) == 0) std::memcpy(sum, values + terms.begin++ * size_, size_);
      found_ |= bit_of(bit);
      if (terms.size() != 0) monoid_.fold(sum, values + terms.begin * size_, terms.size());
      if (is_final(sum)) open_ &= ~bit_of(bit);
    }
  }

  const Monoid& monoid_;
  size_t size_;
  Lines left_;
  Lines right_;
  TermBatch batch_;
  Index row_ = 0;
  Extent line_;
  Word open_ = 0;  // the targets that may have more terms that matter
  Word found_ = 0;
  size_t segment_count_ = 0;
  std::array<Join, 64> joins_;
  std::array<Segment, 64> segments_;
};

}  // namespace

Owned<DotRow> general_dot_row(const ValuedProduct& product) {
  return make_owned<GeneralDotRow>(product);
}

}  // namespace bitgb::spgemm
