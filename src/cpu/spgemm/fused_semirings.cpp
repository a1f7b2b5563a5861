#include "cpu/spgemm/fused_semirings.hpp"

#include "cpu/primitives/neutral_monoid.hpp"
#include "cpu/primitives/structure.hpp"
#include "storage/convert.hpp"

namespace bitgb::spgemm {
namespace {

template <class T>
struct PlusTimes : NeutralMonoid<scalar::Plus, T> {
  static constexpr Opcode kMultiply = Opcode::Times;
  static constexpr T kUnit = 1;
  static T multiply(T x, T y) { return scalar::Times{}(x, y); }
  static bool is_final(T /*sum*/) { return false; }
};

// min.plus or max.plus.
template <class T, class Extreme>
struct Tropical : NeutralMonoid<Extreme, T> {
  static constexpr Opcode kMultiply = Opcode::Plus;
  static constexpr T kUnit = -T{0};
  static T multiply(T x, T y) { return scalar::Plus{}(x, y); }
  static bool is_final(T sum) { return kIsInteger<T> && sum == Extreme::template terminal<T>(); }
};

// Moves the bits of any type of T's size.
template <class T>
struct AnyOf : NeutralMonoid<scalar::Any, T> {
  static constexpr Opcode kMultiply = Opcode::Bor;
  static constexpr T kUnit = 0;
  static T multiply(T x, T y) { return x | y; }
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

template <class Ring>
struct Loops {
  using T = typename Ring::Value;
  using Bits = typename Ring::Bits;
  static constexpr Bits kNeutralBits = std::bit_cast<Bits>(Ring::kNeutral);

  static uint32_t* scatter(const FusedOperands& operands, std::span<const Source> sources,
                           void* stored, uint32_t* reached) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    auto* sums = static_cast<Bits*>(stored);
    operands.right_rows->visit([&](auto rows) {
      for (const Source& source : sources) {
        const T scale = left[source.position];
        const Index end = source.line.end;
        for (Index at = source.line.begin; at < end; ++at) {
          const Index col = rows.columns[at];
          const Bits old = sums[col];
          *reached = col;
          reached += old == 0;
          const T sum =
              Ring::add(std::bit_cast<T>(old ^ kNeutralBits), Ring::multiply(scale, right[at]));
          sums[col] = std::bit_cast<Bits>(sum) ^ kNeutralBits;
        }
      }
    });
    return reached;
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
        sums[col] = Ring::add(sums[col], Ring::multiply(scale, row[col]));
      }
    }
  }

  // Four terms at a time, so that each add need not wait for the one before.
  template <class Term>
  static T sum_of_all(Extent line, const Term& term) {
    Index at = line.begin;
    T sum = term(at++);
    for (; at + 4 <= line.end && !Ring::is_final(sum); at += 4) {
      sum = Ring::add(
          sum, Ring::add(Ring::add(term(at), term(at + 1)), Ring::add(term(at + 2), term(at + 3))));
    }
    for (int step = 0; step < 3 && at < line.end; ++step) sum = Ring::add(sum, term(at++));
    return sum;
  }

  // The common matrix-vector product, with nothing to test but the end of each row.
  template <class I>
  static Word plain_dots(const T* left, const T* right, CsrView<I> rows, Index first, T* sums) {
    const auto term = [=](Index at) { return Ring::multiply(left[rows.columns[at]], right[at]); };
    Word found = kAllBits;
    for (Index bit = 0; bit < 64; ++bit) {
      const Extent line = rows.extent(first + bit);
      if (line.begin == line.end) {
        found ^= bit_of(bit);
      } else {
        sums[bit] = sum_of_all(line, term);
      }
    }
    return found;
  }

  template <class I>
  static Word any_dots(const FusedOperands& operands, CsrView<I> rows, DenseRow row,
                       Targets targets, T* sums) {
    const TypedValues<T> left(operands.left);
    const TypedValues<T> right(operands.right);
    Word found = 0;
    for_each_bit(targets.wanted, 0, [&](Index bit) {
      const Extent line = rows.find_row(targets.column(bit));
      T sum = Ring::kNeutral;
      bool has_term = false;
      for (Index at = line.begin; at < line.end; ++at) {
        const Index position = row.first + rows.columns[at];
        if (row.bits != nullptr && !test_bit(row.bits, position)) continue;
        sum = Ring::add(sum, Ring::multiply(left[position], right[at]));
        has_term = true;
        if (Ring::is_final(sum)) break;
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
    const bool is_plain = row.bits == nullptr && (left.step & right.step) != 0 &&
                          targets.wanted == kAllBits && targets.listed == nullptr &&
                          !operands.right_rows->hyper;
    T* sums = static_cast<T*>(stored);
    return operands.right_rows->visit([&](auto rows) {
      return is_plain ? plain_dots(left.data + row.first, right.data, rows, targets.first, sums)
                      : any_dots(operands, rows, row, targets, sums);
    });
  }

  static constexpr FusedKernels kKernels{
      Ring::kMultiply, kNeutralBits,  std::bit_cast<Bits>(Ring::kUnit),
      scatter,         add_full_rows, dots};
};

template <class T>
const FusedKernels* kernels_for(Opcode add) {
  switch (add) {
    case Opcode::Plus: return &Loops<PlusTimes<WithoutSign<T>>>::kKernels;
    case Opcode::Min: return &Loops<Tropical<T, scalar::Min>>::kKernels;
    case Opcode::Max: return &Loops<Tropical<T, scalar::Max>>::kKernels;
    case Opcode::Any: return &Loops<AnyOf<UnsignedOfSize<sizeof(T)>>>::kKernels;
    default: return nullptr;
  }
}

// Null if there are none.
const FusedKernels* fused_kernels(const Monoid& add) {
  switch (add.type().code) {
    case TypeCode::Int32: return kernels_for<int32_t>(add.opcode());
    case TypeCode::UInt32: return kernels_for<uint32_t>(add.opcode());
    case TypeCode::Int64: return kernels_for<int64_t>(add.opcode());
    case TypeCode::UInt64: return kernels_for<uint64_t>(add.opcode());
    case TypeCode::FP32: return kernels_for<float>(add.opcode());
    case TypeCode::FP64: return kernels_for<double>(add.opcode());
    default: return nullptr;
  }
}

}  // namespace

bool can_fuse(const Product& product) {
  const FusedKernels* kernels = fused_kernels(*product.add);
  if (kernels == nullptr || product.multiply->reads_indices) return false;
  return product.multiply->opcode == kernels->multiply || is_structure(product, Side::Left) ||
         is_structure(product, Side::Right);
}

bool fusing_converts(const Product& product, Side side) {
  const Factor factor = factor_of(product, side);
  const Opcode opcode = product.multiply->opcode;
  const bool is_used_as_is = opcode == fused_kernels(*product.add)->multiply ||
                             opcode == Opcode::First || opcode == Opcode::Second;
  return !factor.is_constant() && !(is_used_as_is && factor.content->type == factor.type);
}

void fuse(ValuedProduct& product) {
  const FusedKernels& kernels = *(product.fused = fused_kernels(*product.add));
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
