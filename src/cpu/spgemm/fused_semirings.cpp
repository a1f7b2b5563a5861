#include "cpu/spgemm/fused_semirings.hpp"

#include "cpu/primitives/gaps.hpp"
#include "cpu/primitives/neutral_monoid.hpp"
#include "cpu/primitives/structure.hpp"
#include "storage/convert.hpp"

namespace bitgb::spgemm {
namespace {

// A semiring says how to add and multiply, and when a sum can change no more. It may name a unit
// and a gap: see FusedKernels.
template <class T, class Add, class Multiply, Opcode Code>
struct Ring : NeutralMonoid<Add, T> {
  using AddOp = Add;
  static constexpr Opcode kMultiply = Code;
  static constexpr T kUnit = 0;
  static constexpr std::optional<T> kGap{};
  static T multiply(T x, T y) { return Multiply{}(x, y); }
  static bool is_final(T sum) {
    if constexpr (kIsInteger<T> && !std::is_same_v<Add, scalar::Plus>) {
      return sum == Add::template terminal<T>();
    } else {
      return false;
    }
  }
};

template <class T>
struct PlusTimes : Ring<T, scalar::Plus, scalar::Times, Opcode::Times> {
  static constexpr T kUnit = 1;
  static constexpr std::optional<T> kGap = 0;
};

// min or max of sums or products. A NaN makes a term that they ignore.
template <class T, class Extreme, class Multiply, Opcode Code>
struct Tropical : Ring<T, Extreme, Multiply, Code> {
  static constexpr T kUnit = -T{0};
  static constexpr std::optional<T> kGap =
      kIsFloat<T> ? std::optional(std::numeric_limits<T>::quiet_NaN()) : std::nullopt;
};

// min.max or max.min.
template <class T, class Extreme, class Other, Opcode Code>
struct Bottleneck : Ring<T, Extreme, Other, Code> {
  static constexpr std::optional<T> kGap = Extreme::template identity<T>();
};

// Moves the bits of any type of T's size.
template <class T>
struct AnyOf : Ring<T, scalar::Any, scalar::Bor, Opcode::Bor> {
  static bool is_final(T /*sum*/) { return true; }
};

template <class T>
struct TypedValues {
  const T* data;
  Index step;

  explicit TypedValues(FusedValues values)
      : data(static_cast<const T*>(values.data)), step(values.step) {}
  T operator[](Index position) const { return data[position & step]; }
};

constexpr Index kLeastTermsInPairs = 16;

// The terms of dot products with a dense row, by their position in the right operand.
template <class Semiring, class I, bool Streams>
struct DotTerms {
  using T = typename Semiring::Value;
  const T* left;
  const I* columns;
  const T* right;

  T operator()(Index at) const { return Semiring::multiply(left[columns[at]], right[at]); }

  // The matrix is read once, and is fetched as such, so that it leaves the dense row in the cache.
  void fetch_ahead(Index at) const {
    constexpr Index kAhead = 256;
    if constexpr (Streams) {
      __builtin_prefetch(columns + at + kAhead, 0, 0);
      __builtin_prefetch(right + at + kAhead, 0, 0);
    }
  }

  // For plus.times on reals: the sum of all but the last few terms, to which it moves `at` on.
  T sum_in_pairs(Index& at, Index end) const {
    using Pair [[gnu::vector_size(2 * sizeof(T))]] = T;
    const auto pair = [this](Index k) {
      Pair values;
      std::memcpy(&values, right + k, sizeof values);
      return Pair{left[columns[k]], left[columns[k + 1]]} * values;
    };
    Pair low = pair(at);
    Pair high = pair(at + 2);
    for (at += 4; at + 4 <= end; at += 4) {
      fetch_ahead(at);
      low += pair(at);
      high += pair(at + 2);
    }
    low += high;
    return low[0] + low[1];
  }
};

template <class Semiring>
struct Loops {
  using T = typename Semiring::Value;
  using Bits = typename Semiring::Bits;
  static constexpr Bits kNeutralBits = std::bit_cast<Bits>(Semiring::kNeutral);

  static uint32_t* scatter(const FusedOperands& operands, std::span<const Source> sources,
                           SumArray stored, uint32_t* reached) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    auto* sums = reinterpret_cast<Bits*>(stored.values);
    const auto bias = static_cast<Bits>(stored.bias);
    operands.right_rows->visit([&](auto rows) {
      for (const Source& source : sources) {
        const T scale = left[source.position];
        const Index end = source.line.end;
        for (Index at = source.line.begin; at < end; ++at) {
          const Index col = rows.columns[at];
          const Bits old = sums[col] ^ bias;
          *reached = col;
          reached += old == kNeutralBits;
          sums[col] = Semiring::add_to_bits(old, Semiring::multiply(scale, right[at])) ^ bias;
        }
      }
    });
    return reached;
  }

  template <class I, class Right, class Flag>
  static void scatter_lines(const I* columns, TypedValues<T> left, Right right,
                            std::span<const Source> sources, T* sums, Flag flag) {
    for (const Source& source : sources) {
      const T scale = left[source.position];
      const Index end = source.line.end;
#pragma GCC unroll 2
      for (Index at = source.line.begin; at < end; ++at) {
        const Index col = columns[at];
        const T term = Semiring::multiply(scale, right[at]);
        sums[col] = std::bit_cast<T>(Semiring::add_to_bits(std::bit_cast<Bits>(sums[col]), term));
        flag(col);
      }
    }
  }

  static void scatter_flagging(const FusedOperands& operands, std::span<const Source> sources,
                               void* stored, uint8_t* flags) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    T* sums = static_cast<T*>(stored);
    operands.right_rows->visit([&](auto rows) {
      if (right.step == 0) {
        return scatter_lines(rows.columns, left, right, sources, sums, [=](Index col) {
          if (flags != nullptr) flags[col] = 1;
        });
      }
      if (flags == nullptr)
        return scatter_lines(rows.columns, left, right.data, sources, sums, [](Index /*col*/) {});
      scatter_lines(rows.columns, left, right.data, sources, sums,
                    [=](Index col) { flags[col] = 1; });
    });
  }

  static void add_full_rows(const FusedOperands& operands, std::span<const Source> sources,
                            void* stored) {
    const TypedValues<T> left(operands.left);
    T* __restrict sums = static_cast<T*>(stored);
    for (const Source& source : sources) {
      const T scale = left[source.position];
      const T* row = static_cast<const T*>(operands.right.data) + source.line.begin;
      const Index cols = source.line.size();
      for (Index col = 0; col < cols; ++col) {
        sums[col] = Semiring::add(sums[col], Semiring::multiply(scale, row[col]));
      }
    }
  }

  static constexpr T kIdentity = Semiring::AddOp::template identity<T>();

  // Four terms at a time, so that each add need not wait for the one before.
  template <class Terms>
  static T sum_of_all(Extent line, bool /*has_gaps*/, Terms term) requires(!Semiring::kIgnoresNan) {
    constexpr auto add = Semiring::add;
    Index at = line.begin;
    T sum = term(at++);
    if constexpr (kIsFloat<T>) {  // and so plus.times
      if (at + kLeastTermsInPairs <= line.end) sum += term.sum_in_pairs(at, line.end);
    }
    for (; at + 4 <= line.end && !Semiring::is_final(sum); at += 4) {
      term.fetch_ahead(at);
      sum = add(sum, add(add(term(at), term(at + 1)), add(term(at + 2), term(at + 3))));
    }
    for (int step = 0; step < 3 && at < line.end; ++step) sum = add(sum, term(at++));
    return sum;
  }

  // The processor's own minimum or maximum, which takes no branch. It ignores a term that is NaN,
  // but a sum that starts as NaN stays so.
  template <class Terms>
  static T sum_of_all(Extent line, bool has_gaps, Terms term) requires Semiring::kIgnoresNan {
    const auto add = [](T sum, T next) {
      return (Semiring::kIsMin ? next < sum : next > sum) ? next : sum;
    };
    T even = has_gaps ? kIdentity : term(line.begin);
    T odd = even;
    Index at = line.begin;
    for (; at + 4 <= line.end; at += 4) {
      term.fetch_ahead(at);
      even = add(add(even, term(at)), term(at + 2));
      odd = add(add(odd, term(at + 1)), term(at + 3));
    }
    if (at + 2 <= line.end) {
      even = add(even, term(at));
      odd = add(odd, term(at + 1));
    }
    return add(add(even, odd), term(line.end - 1));
  }

  // The common matrix-vector product, with nothing to test but the end of each row. It leaves the
  // rows whose sums may come from gaps alone, or have been spoilt by one, in `targets`.
  template <bool Streams, class I>
  [[gnu::flatten]] static Word plain_dots(const T* left, bool has_gaps, const T* right,
                                          CsrView<I> rows, Targets& targets, T* sums) {
    const DotTerms<Semiring, I, Streams> term{left, rows.columns, right};
    Word found = targets.wanted;
    const auto sum_row = [&, offsets = rows.offsets + targets.first](Index bit) {
      const Extent line{offsets[bit], offsets[bit + 1]};
      if (line.begin == line.end) {
        found ^= bit_of(bit);
      } else {
        term.fetch_ahead(line.begin);
        sums[bit] = sum_of_all(line, has_gaps, term);
      }
    };
    if (found == kAllBits) {
      for (Index bit = 0; bit < 64; ++bit) sum_row(bit);
    } else {
      for_each_bit(found, 0, sum_row);
    }
    Word doubtful = 0;
    if (has_gaps || Semiring::kIgnoresNan) {
      for_each_bit(found, 0, [&](Index bit) {
        doubtful |= Word(scalar::is_nan(sums[bit]) | (has_gaps & (sums[bit] == kIdentity))) << bit;
      });
    }
    targets.wanted = doubtful;
    return found ^ doubtful;
  }

  template <class I>
  static Word any_dots(const FusedOperands& operands, CsrView<I> rows, DenseRow row,
                       Targets targets, T* sums) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    Word found = 0;
    for_each_bit(targets.wanted, 0, [&](Index bit) {
      const Extent line = rows.find_row(targets.column(bit));
      T sum = Semiring::kNeutral;
      bool has_term = false;
      for (Index at = line.begin; at < line.end; ++at) {
        const Index position = row.first + rows.columns[at];
        if (row.bits != nullptr && !test_bit(row.bits, position)) continue;
        sum = Semiring::add(sum, Semiring::multiply(left[position], right[at]));
        has_term = true;
        if (Semiring::is_final(sum)) break;
      }
      sums[bit] = sum;
      found |= Word{has_term} << bit;
    });
    return found;
  }

  static Word dots(const FusedOperands& operands, DenseRow row, const Targets& targets,
                   void* stored) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    const bool has_gaps = row.bits != nullptr;
    const bool is_plain = (!has_gaps || operands.has_filled_gaps) &&
                          (left.step & right.step) != 0 && targets.listed == nullptr &&
                          !operands.right_rows->hyper;
    T* sums = static_cast<T*>(stored);
    return operands.right_rows->visit([&](auto rows) {
      Targets rest = targets;
      using I = typename decltype(rows)::IndexType;
      const auto plain = operands.streams_right ? plain_dots<true, I> : plain_dots<false, I>;
      const Word found =
          is_plain ? plain(left.data + row.first, has_gaps, right.data, rows, rest, sums) : 0;
      return rest.wanted == 0 ? found : found | any_dots(operands, rows, row, rest, sums);
    });
  }

  static constexpr FusedKernels kKernels{
      Semiring::kMultiply,
      kNeutralBits,
      std::bit_cast<Bits>(Semiring::kUnit),
      Semiring::kGap ? std::optional<uint64_t>(std::bit_cast<Bits>(*Semiring::kGap)) : std::nullopt,
      scatter,
      scatter_flagging,
      add_full_rows,
      dots};
};

template <class T, class Extreme, class Other, Opcode OtherCode>
const FusedKernels* extreme_kernels(Opcode multiply) {
  if (multiply == OtherCode) return &Loops<Bottleneck<T, Extreme, Other, OtherCode>>::kKernels;
  if (multiply == Opcode::Times)
    return &Loops<Tropical<T, Extreme, scalar::Times, Opcode::Times>>::kKernels;
  return &Loops<Tropical<T, Extreme, scalar::Plus, Opcode::Plus>>::kKernels;
}

// Those of the semiring, or else of one that has the same monoid and a unit.
template <class T>
const FusedKernels* kernels_for(Opcode add, Opcode multiply) {
  switch (add) {
    case Opcode::Plus: return &Loops<PlusTimes<WithoutSign<T>>>::kKernels;
    case Opcode::Min: return extreme_kernels<T, scalar::Min, scalar::Max, Opcode::Max>(multiply);
    case Opcode::Max: return extreme_kernels<T, scalar::Max, scalar::Min, Opcode::Min>(multiply);
    case Opcode::Any: return &Loops<AnyOf<UnsignedOfSize<sizeof(T)>>>::kKernels;
    default: return nullptr;
  }
}

// Null if there are none.
const FusedKernels* fused_kernels(const Product& product) {
  const Monoid& add = *product.add;
  const Opcode multiply = product.multiply->opcode;
  switch (add.type().code) {
    case TypeCode::Int32: return kernels_for<int32_t>(add.opcode(), multiply);
    case TypeCode::UInt32: return kernels_for<uint32_t>(add.opcode(), multiply);
    case TypeCode::Int64: return kernels_for<int64_t>(add.opcode(), multiply);
    case TypeCode::UInt64: return kernels_for<uint64_t>(add.opcode(), multiply);
    case TypeCode::FP32: return kernels_for<float>(add.opcode(), multiply);
    case TypeCode::FP64: return kernels_for<double>(add.opcode(), multiply);
    default: return nullptr;
  }
}

// Whether the multiply returns an index of the left operand's entry, as SECONDI does.
bool gives_left_index(const Product& product) {
  return term_index(product) == TermIndex::Row || term_index(product) == TermIndex::Inner;
}

}  // namespace

bool is_streamed(const Pattern& right, size_t value_size) {
  constexpr Index kCachedBytes = Index{24} << 20;
  constexpr Index kShortestRow = 8;
  return right.is_sparse() && right.entries() > kCachedBytes / (sizeof(uint32_t) + value_size) &&
         right.entries() >= kShortestRow * right.compressed().stored_rows;
}

bool can_fuse(const Product& product) {
  const FusedKernels* kernels = fused_kernels(product);
  if (kernels == nullptr) return false;
  if (product.multiply->reads_indices) return gives_left_index(product);
  return product.multiply->opcode == kernels->multiply || is_structure(product, Side::Left) ||
         is_structure(product, Side::Right);
}

bool fusing_converts(const Product& product, Side side) {
  if (gives_left_index(product)) return side == Side::Left;
  const Factor factor = factor_of(product, side);
  const Opcode opcode = product.multiply->opcode;
  const bool is_used_as_is = opcode == fused_kernels(product)->multiply ||
                             opcode == Opcode::First || opcode == Opcode::Second;
  return !factor.is_constant() && !(is_used_as_is && factor.content->type == factor.type);
}

bool can_fill_gaps(const Product& product) {
  return can_fuse(product) && fused_kernels(product)->gap.has_value() && product.rows() == 1 &&
         !is_structure(product, Side::Right) && !product.right.pattern->is_hyper();
}

void fill_gaps(ValuedProduct& product) {
  product.left = with_gaps_filled(product.left, &*product.fused->gap);
  product.has_filled_gaps = true;
}

void fuse(ValuedProduct& product) {
  const FusedKernels& kernels = *(product.fused = fused_kernels(product));
  const Type& type = product.add->type();
  // One operand becomes the terms, and the constant one the kernels' unit, which changes no term.
  const auto make_unit = [&](Content& constant) {
    constant = Content::iso_on(constant.pattern, {&type, &kernels.unit}, constant.by_col);
  };
  if (product.multiply->opcode == kernels.multiply) {
    product.left = as_type(std::move(product.left), type);
    product.right = as_type(std::move(product.right), type);
  } else if (is_structure(product, Side::Right)) {
    product.left = left_terms(product);
    make_unit(product.right);
  } else {
    product.right = left_terms(transposed(product)).transposed();
    make_unit(product.left);
  }
}

}  // namespace bitgb::spgemm
