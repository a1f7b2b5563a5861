#include "cpu/spgemm/dense_accumulator.hpp"

#include "storage/values.hpp"
#include "support/bit_lists.hpp"

namespace bitgb::spgemm {

DenseAccumulator::DenseAccumulator(const ValuedProduct& product)
    : kernels_(*product.fused),
      operands_(product),
      size_(product.add->type().size),
      sums_(array_bytes(product.cols(), size_), Workspace::Fill::Anything),
      flags_(64 * words_for(product.cols()), Workspace::Fill::Anything) {
  fill_values(sums_.as<void>(), &kernels_.neutral, product.cols(), size_);
  std::memset(flags_.as<void>(), 0, 64 * words_for(product.cols()));
}

void DenseAccumulator::add(std::span<const Source> sources) {
  kernels_.scatter_flagging(operands_, sources, sums_.as<void>(), flags_.as<uint8_t>());
  operands_.right_rows->visit([&](auto rows) {
    for (const Source& source : sources) {
      first_ = std::min<Index>(first_, rows.columns[source.line.begin]);
      last_ = std::max<Index>(last_, rows.columns[source.line.end - 1]);
      terms_ += source.line.size();
    }
  });
}

template <class Bits>
void DenseAccumulator::drain_as(EntryBuffer& piece) {
  piece.make_room(std::min(terms_, last_ + 1 - first_));
  const auto neutral = static_cast<Bits>(kernels_.neutral);
  Bits* const sums = sums_.as<Bits>();
  auto* value = reinterpret_cast<Bits*>(piece.values(piece.size()));
  uint32_t* column = piece.columns<uint32_t>(piece.size());
  for (Index word = first_ / 64; word <= last_ / 64; ++word) {
    uint8_t* flags = flags_.as<uint8_t>() + 64 * word;
    const Word reached = word_of_flags(flags);
    std::memset(flags, 0, 64);
    for_each_bit(reached, 64 * word, [&](Index col) {
      *column++ = static_cast<uint32_t>(col);
      *value++ = std::exchange(sums[col], neutral);
    });
  }
  piece.resize(column - piece.columns<uint32_t>(0));
}

void DenseAccumulator::drain(EntryBuffer& piece) {
  if (terms_ == 0) return;
  size_ == sizeof(uint32_t) ? drain_as<uint32_t>(piece) : drain_as<uint64_t>(piece);
  first_ = kMostEntries;
  last_ = terms_ = 0;
}

}  // namespace bitgb::spgemm
