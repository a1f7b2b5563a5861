#include "cpu/spgemm/line_batch.hpp"

#include "cpu/primitives/neutral_monoid.hpp"

namespace bitgb::spgemm {
namespace {

constexpr size_t kTermsInBlock = 8;

}  // namespace

LineBatch::LineBatch(const Product& product, size_t capacity)
    : arrays_(product, capacity),
      rows_(product.right.pattern->compressed()),
      entries_(product.right.nvals()),
      columns_(array_bytes(capacity + kTermsInBlock, sizeof(uint32_t)), Workspace::Fill::Anything) {
  // Blocks need one size for the operands that vary.
  const size_t left = arrays_.staging(Side::Left).size;
  const size_t right = arrays_.staging(Side::Right).size;
  const size_t size = left == right || left == 0 || right == 0 ? std::max(left, right) : 0;
  with_index_type(rows_.wide, [&]<class I>(I /*index*/) {
    switch (size) {
      case 1: fill_ = &LineBatch::fill<I, 1>; break;
      case 2: fill_ = &LineBatch::fill<I, 2>; break;
      case 4: fill_ = &LineBatch::fill<I, 4>; break;
      case 8: fill_ = &LineBatch::fill<I, 8>; break;
      default: fill_ = &LineBatch::fill<I, 0>;
    }
  });
}

template <class I>
void LineBatch::copy_exactly(const Source& source, Extent part, size_t to) {
  std::copy_n(rows_.columns.as<I>() + part.begin, part.size(), columns_.as<uint32_t>() + to);
  if (const auto [stored, staged, size] = arrays_.staging(Side::Left); stored != nullptr)
    fill_values(staged + to * size, stored + source.position * size, part.size(), size);
  if (const auto [stored, staged, size] = arrays_.staging(Side::Right); stored != nullptr)
    std::memcpy(staged + to * size, stored + part.begin * size, part.size() * size);
}

template <class I, size_t Size>
std::span<const Source> LineBatch::fill(std::span<const Source> sources, Index& done) {
  const BatchMultiply::Staging left = arrays_.staging(Side::Left);
  const BatchMultiply::Staging right = arrays_.staging(Side::Right);
  const I* from = rows_.columns.as<I>();
  auto* columns = columns_.as<uint32_t>();
  const Index entries = entries_;
  const size_t room = capacity();
  size_t size = size_;
  Index skipped = done;
  for (; !sources.empty(); sources = sources.subspan(1), skipped = 0) {
    const Source source = sources.front();
    const Index begin = source.line.begin + skipped;
    const Index end = std::min(source.line.end, begin + room - size);
    // A block must not read past the operand's arrays.
    if (Size == 0 || end + kTermsInBlock > entries) {
      copy_exactly<I>(source, {begin, end}, size);
    } else {
      std::array<UnsignedOfSize<Size>, kTermsInBlock> scales{};
      if (left.stored != nullptr)
        std::memcpy(scales.data(), left.stored + source.position * Size, Size);
      scales.fill(scales[0]);
      for (Index at = begin, to = size; at < end; at += kTermsInBlock, to += kTermsInBlock) {
        std::array<uint32_t, kTermsInBlock> block;
        std::copy_n(from + at, kTermsInBlock, block.data());
        std::memcpy(columns + to, block.data(), sizeof block);
        std::memcpy(left.staged + to * Size, scales.data(), kTermsInBlock * Size);
        if (right.stored != nullptr)
          std::memcpy(right.staged + to * Size, right.stored + at * Size, kTermsInBlock * Size);
      }
    }
    size += end - begin;
    if (end != source.line.end) {
      done = end - source.line.begin;
      break;
    }
  }
  size_ = size;
  return sources;
}

ScatteredTerms LineBatch::multiply() {
  const size_t count = std::exchange(size_, 0);
  arrays_.take_staged(Side::Left, count);
  arrays_.take_staged(Side::Right, count);
  return {columns_.as<uint32_t>(), arrays_.multiply(count), count};
}

}  // namespace bitgb::spgemm
