// SpMSpV with values into dense arrays. The edges are cut into equal parts, each with an array of
// its own, and those are added up in the order of the parts.
#include "algebra/loops.hpp"
#include "cpu/spgemm/fused_semirings.hpp"
#include "cpu/spmspv/edge_list.hpp"
#include "cpu/spmspv/kernels.hpp"
#include "support/bit_lists.hpp"

namespace bitgb::spmspv {
namespace {

// Outputs that stay in cache while the parts are added to them.
constexpr Index kMergedAtOnce = 2048;
constexpr size_t kPartAlignment = 64;

class DensePush {
 public:
  DensePush(const spgemm::ValuedProduct& product, SumArray first, bool in_place)
      : product_(product),
        add_(*product.add->op),
        scatter_(*product.add),
        size_(add_.z_type->size),
        cols_(product.cols()),
        in_place_(in_place),
        frontier_(product, product.parts > 1) {
    const size_t capacity = BatchMultiply::cached_terms(product) / 2;
    // One block, since the pool of a thread keeps only a few. Each part has its bits, then its
    // sums.
    const size_t bit_bytes =
        kPartAlignment * ceil_div(sizeof(Word) * words_for(cols_), kPartAlignment);
    const size_t part_bytes = bit_bytes + array_bytes(64 * words_for(cols_), size_);
    if (product.parts > 1)
      scratch_ = Workspace(array_bytes(product.parts - 1, part_bytes), Workspace::Fill::Anything);
    if (product.fused != nullptr && (!in_place || (product.parts > 1 && !adds_all())))
      flags_ =
          Workspace(array_bytes(product.parts, 64 * words_for(cols_)), Workspace::Fill::Anything);
    for (Index at = 0; at < product.parts; ++at) {
      Part& part = *parts_.emplace_back(make_owned<Part>(product, capacity));
      part.sums = first;
      if (at == 0) continue;
      std::byte* own = scratch_.as<std::byte>() + (at - 1) * part_bytes;
      part.sums = {own + bit_bytes, 0, reinterpret_cast<Word*>(own)};
    }
  }

  // Allocates nothing, and so cannot fail halfway through an output.
  void run() {
    const size_t parts = parts_.size();
    run_tasks(parts, static_cast<int>(parts), [&](size_t part, int /*thread*/) { push(part); });
    if (parts == 1) return;
    parallel_ranges(cols_, cols_ * parts, [&](Index begin, Index end) {
      for (Index first = begin; first < end; first += kMergedAtOnce) {
        for (size_t part = 1; part < parts; ++part)
          merge(parts_[part]->sums, {first, std::min(first + kMergedAtOnce, end)});
      }
    });
  }

 private:
  struct Part {
    Part(const spgemm::ValuedProduct& product, size_t capacity)
        : stream(product, capacity), reached(product.fused == nullptr ? capacity : 0) {}

    TermStream stream;
    List<uint32_t> reached;  // a fused loop flags its outputs instead
    SumArray sums{};
  };

  void push(size_t number) {
    Part& part = *parts_[number];
    const SumArray sums = part.sums;
    const bool is_fresh = number != 0 || !in_place_;
    const bool starts_neutral = is_fresh && scatter_.has_neutral();
    if (is_fresh) std::fill_n(sums.started, words_for(cols_), 0);
    if (starts_neutral) fill_values(sums.values, &scatter_.neutral(), cols_, size_);
    const Index edges = frontier_.edges();
    const Extent share{part_begin(edges, number, parts_.size()),
                       part_begin(edges, number + 1, parts_.size())};
    if (product_.fused != nullptr) return push_fused(number, share);
    part.stream.run(frontier_, share, [&](ScatteredTerms terms) {
      const uint32_t* end = scatter_(sums, terms, part.reached.data());
      for (const uint32_t* col = part.reached.data(); starts_neutral && col != end; ++col)
        set_bit(sums.started, *col);
    });
  }

  void push_fused(size_t number, Extent share) {
    Part& part = *parts_[number];
    const Index words = words_for(cols_);
    const bool is_read = flags_.as<void>() != nullptr && part.sums.started != nullptr;
    uint8_t* flags = is_read ? flags_.as<uint8_t>() + 64 * words * number : nullptr;
    if (is_read) std::memset(flags, 0, 64 * words);
    const spgemm::FusedOperands operands(product_);
    part.stream.for_sources(frontier_, share, [&](std::span<const spgemm::Source> sources) {
      product_.fused->scatter_flagging(operands, sources, part.sums.values, flags);
    });
    for (Index word = 0; is_read && word < words; ++word)
      part.sums.started[word] = word_of_flags(flags + 64 * word);
  }

  // Whether parts are merged without a look at what they reached. ANY would take a neutral value.
  bool adds_all() const { return scatter_.has_neutral() && add_.opcode != Opcode::Any; }

  void merge(SumArray from, Extent range) const {
    const SumArray to = parts_[0]->sums;
    if (adds_all()) {
      std::byte* sums = to.values + range.begin * size_;
      add_(sums, sums, from.values + range.begin * size_, range.size());
    }
    for (Index word = range.begin / 64; word < words_for(range.end); ++word) {
      const Word reached = from.started[word];
      const Word started =
          in_place_ ? kAllBits : std::exchange(to.started[word], to.started[word] | reached);
      if (adds_all()) continue;
      for_each_bit(reached & started, 64 * word, [&](Index col) {
        add_to(add_, to.values + col * size_, from.values + col * size_);
      });
      for_each_bit(reached & ~started, 64 * word, [&](Index col) {
        std::memcpy(to.values + col * size_, from.values + col * size_, size_);
      });
    }
  }

  const spgemm::ValuedProduct& product_;
  const BinaryOp& add_;
  ScatterAdd scatter_;
  size_t size_;
  Index cols_;
  bool in_place_;
  EdgeList frontier_;
  Workspace scratch_;
  Workspace flags_;  // of a fused loop: each part has a byte for each output, unless none is read
  List<Owned<Part>> parts_;
};

}  // namespace

Content valued_dense(const spgemm::ValuedProduct& product, std::byte* sums) {
  if (sums != nullptr) {
    DensePush(product, {sums}, true).run();
    return {};
  }
  const Type& type = product.add->type();
  const Index cols = product.cols();
  Buffer values(array_bytes(cols, type.size));
  Array<Word> bits(words_for(cols));
  DensePush(product, {values.edit(), 0, bits.edit()}, false).run();
  const Index entries = count_bits(bits.data(), bits.size());
  return with_mask({&type,
                    entries == cols ? Pattern::full(1, cols)
                                    : Pattern::bitmap(1, cols, std::move(bits), entries),
                    std::move(values)},
                   product.mask);
}

}  // namespace bitgb::spmspv
