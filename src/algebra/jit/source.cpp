// A file holds, in this order: the program's preface, the prelude, the loops, the program's
// definitions, and the call of its function from the loops. With the loops ahead of them, the
// definitions may use any name or macro that does not begin with bitgb_ or BITGB_.
#include "algebra/jit/source.hpp"

#include <algorithm>
#include <cstdio>

#include "algebra/jit/settings.hpp"
#include "algebra/loops.hpp"

namespace bitgb::jit {
namespace {

// What a definition written for SuiteSparse takes for granted. It agrees with GraphBLAS.h, which
// may be included as well, but need not be installed.
constexpr std::string_view kPrelude = R"(
#include <complex.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#undef I

#ifndef GRAPHBLAS_H
typedef uint64_t GrB_Index;
typedef float _Complex GxB_FC32_t;
typedef double _Complex GxB_FC64_t;
#define GrB_INDEX_MAX ((UINT64_C(1) << 60) - 1)
#define GxB_INDEX_MAX (UINT64_C(1) << 60)
#define GrB_NULL NULL
#define GxB_CMPLXF(re, im) __builtin_complex((float)(re), (float)(im))
#define GxB_CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#define GB_JIT_KERNEL
#define GB_STATIC_INLINE static inline
#define GB_restrict __restrict
#define GB_IABS(x) ((x) < 0 ? -(x) : (x))
#define GB_IMIN(x, y) ((x) < (y) ? (x) : (y))
#define GB_IMAX(x, y) ((x) > (y) ? (x) : (y))
#define GB_CMPLX32 GxB_CMPLXF
#define GB_CMPLX64 GxB_CMPLX
#define GJ_CMPLX32 GxB_CMPLXF
#define GJ_CMPLX64 GxB_CMPLX

#define BITGB_EXPORT __attribute__((visibility("default")))
)";

// The prelude also gives each of these, and its form for float, a second name: GB_creal, GB_crealf.
constexpr std::string_view kComplexFunctions[]{
    "creal", "cimag", "conj",  "cabs",  "carg",   "cpow",   "cexp",
    "clog",  "csqrt", "csin",  "ccos",  "ctan",   "casin",  "cacos",
    "catan", "csinh", "ccosh", "ctanh", "casinh", "cacosh", "catanh"};

// And it declares the handles, since a program's type may hold one.
constexpr std::string_view kHandles[]{"Type",   "UnaryOp",  "BinaryOp",   "IndexUnaryOp",
                                      "Monoid", "Semiring", "Descriptor", "Scalar",
                                      "Vector", "Matrix"};

// The function reads copies of its operands, since z may be x or y and it may write part of its
// result first. Once it is inlined, the copies are loads into registers.
constexpr std::string_view kLoop = R"(
#define BITGB_COPY(name, from, size) \
  __attribute__((aligned(size % 64 == 0 ? 64 : size % 32 == 0 ? 32 : 16))) \
  char name##_copy[size <= BITGB_LARGEST_COPY ? size : 1]; \
  void* const name = size <= BITGB_LARGEST_COPY ? memcpy(name##_copy, from, sizeof name##_copy) \
                                                : (void*)(from)

static inline void bitgb_call(void* z, void* x, void* y, const GrB_Index* const* at, size_t k,
                              void* theta);

BITGB_EXPORT __attribute__((flatten))
void bitgb_loop(void* z, const void* x, const void* y, size_t n, const GrB_Index* const* indices,
                const void* theta) {
  const GrB_Index* at[4] = {0};
  for (int k = 0; k < BITGB_INDEX_ARRAYS; ++k) at[k] = indices[k];
#ifdef BITGB_THETA_SIZE
  BITGB_COPY(theta_value, theta, BITGB_THETA_SIZE);
#else
  void* const theta_value = (void*)theta;
#endif
  for (size_t k = 0; k < n; ++k) {
    BITGB_COPY(xk, (const char*)x + k * BITGB_X_SIZE, BITGB_X_SIZE);
#ifdef BITGB_Y_SIZE
    BITGB_COPY(yk, (const char*)y + k * BITGB_Y_SIZE, BITGB_Y_SIZE);
#else
    void* const yk = (void*)y;
#endif
    bitgb_call((char*)z + k * BITGB_Z_SIZE, xk, yk, at, k, theta_value);
  }
}
)";

// Without a terminal value the loop has one exit, which the compiler needs to vectorise it.
constexpr std::string_view kFold = R"(
static inline void bitgb_add(void* sum, const void* x, size_t k) {
  BITGB_COPY(before, sum, BITGB_Z_SIZE);
  BITGB_COPY(xk, (const char*)x + k * BITGB_Z_SIZE, BITGB_Z_SIZE);
  bitgb_call(sum, before, xk, NULL, 0, NULL);
}

BITGB_EXPORT __attribute__((flatten))
void bitgb_fold(void* z, const void* x, size_t n, const void* terminal) {
  BITGB_COPY(sum, z, BITGB_Z_SIZE);
  if (terminal == NULL) {
    for (size_t k = 0; k < n; ++k) bitgb_add(sum, x, k);
  } else {
    for (size_t k = 0; k < n && memcmp(sum, terminal, BITGB_Z_SIZE) != 0; ++k) bitgb_add(sum, x, k);
  }
  if (sum != z) memcpy(z, sum, BITGB_Z_SIZE);
}
)";

// How the loop calls one kind of operator.
struct Shape {
  const char* arguments;
  size_t index_arrays;
  const Type* each_y;  // null unless y has a value for each entry
  const Type* theta;   // of the value that the whole batch shares
};

Shape shape_of(const Operator& op) {
  switch (op.kind) {
    case ObjectKind::UnaryOp: return {"bitgb_z, bitgb_x", 0, nullptr, nullptr};
    case ObjectKind::BinaryOp: return {"bitgb_z, bitgb_x, bitgb_y", 0, op.y_type, nullptr};
    case ObjectKind::IndexUnaryOp:
      return {"bitgb_z, bitgb_x, BITGB_AT(0), BITGB_AT(1), bitgb_theta", 2, nullptr, op.y_type};
    default:
      return {
          "bitgb_z, bitgb_x, BITGB_AT(0), BITGB_AT(1), bitgb_y, BITGB_AT(2), BITGB_AT(3), "
          "bitgb_theta",
          4, op.y_type, op.theta_type};
  }
}

// Not isalpha, which follows the locale.
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_letter_or_digit(char c) { return is_letter(c) || (c >= '0' && c <= '9'); }

const char* identifier(const char* name) {
  if (!is_letter(*name) || !std::ranges::all_of(std::string_view(name), is_letter_or_digit)) {
    fail(GxB_JIT_ERROR, "the name \"%s\" is no C identifier", name);
  }
  return name;
}

Text decimal(size_t number) {
  char digits[24];
  std::snprintf(digits, sizeof digits, "%zu", number);
  return digits;
}

Text macro(std::string_view name, size_t value) {
  return joined("#define ", name, " ", decimal(value), "\n");
}

// The compiler's messages about what follows will give this title, and count lines from here. The
// blank line ends a text of the program's whose last character is a backslash.
Text section(std::string_view title) { return joined("\n\n#line 1 \"<", title, ">\"\n"); }

Text definition(SourceText source) {
  return joined(section(joined("definition of ", identifier(source.name))), source.definition);
}

Text opening() {
  Text text = joined("#define GB_JIT_RUNTIME 1", section("preface"), settings().preface.get(),
                     section("prelude"), kPrelude);
  for (const std::string_view name : kComplexFunctions) {
    text += joined("#define GB_", name, " ", name, "\n#define GB_", name, "f ", name, "f\n");
  }
  for (const std::string_view name : kHandles) {
    text += joined("typedef struct GB_", name, "_opaque* GrB_", name, ";\n");
  }
  return text;
}

Text loops(const Operator& op, const Shape& shape) {
  Text text =
      joined(macro("BITGB_LARGEST_COPY", kLargestUnaliased),
             macro("BITGB_INDEX_ARRAYS", shape.index_arrays),
             macro("BITGB_Z_SIZE", op.z_type->size), macro("BITGB_X_SIZE", op.x_type->size));
  if (shape.each_y != nullptr) text += macro("BITGB_Y_SIZE", shape.each_y->size);
  if (shape.theta != nullptr) text += macro("BITGB_THETA_SIZE", shape.theta->size);
  return joined(text, kLoop, has_fold(op) ? kFold : "");
}

// A definition that is larger than its type's stated size would let the function overrun an array.
Text size_check(const Type& type) {
  const char* name = identifier(type.source.name);
  const Text size = decimal(type.size);
  return joined(section(joined("size of ", name)), "_Static_assert(sizeof(", name, ") == ", size,
                ", \"the type ", name, " was made with a size of ", size, " bytes\");");
}

// Each definition once, though several operands have its type, or it defines several types.
Text operand_types(const Operator& op) {
  Text text;
  List<SourceText> defined;
  for (const Type* type : {op.x_type, op.y_type, op.z_type, op.theta_type}) {
    if (type == nullptr || type->predefined) continue;
    const auto is_same = [&](SourceText other) {
      return std::string_view(other.name) == type->source.name ||
             std::string_view(other.definition) == type->source.definition;
    };
    if (std::ranges::none_of(defined, is_same)) {
      text += definition(type->source);
      defined.push_back(type->source);
    }
    text += size_check(*type);
  }
  return text;
}

// In parentheses, a name that the definition fails to declare is an error, and no call into libc.
Text call(const char* name, const Shape& shape) {
  return joined(section(joined("call of ", name)),
                "#define BITGB_AT(array) bitgb_at[array][bitgb_k]\n"
                "static inline void bitgb_call(void* bitgb_z, void* bitgb_x, void* bitgb_y,\n"
                "    const GrB_Index* const* bitgb_at, size_t bitgb_k, void* bitgb_theta) {\n"
                "  (void)bitgb_y, (void)bitgb_at, (void)bitgb_k, (void)bitgb_theta;\n"
                "  (",
                name, ")(", shape.arguments, ");\n}\n");
}

}  // namespace

Text type_source(SourceText type) {
  return joined(opening(), definition(type), section(joined("size of ", type.name)), "typedef ",
                type.name, " bitgb_type;\nBITGB_EXPORT const size_t ", kSizeSymbol,
                " = sizeof(bitgb_type);\n");
}

Text operator_source(const Operator& op) {
  const Shape shape = shape_of(op);
  return joined(opening(), loops(op, shape), operand_types(op), definition(op.source),
                call(op.source.name, shape));
}

bool uses_openmp(std::string_view source) {
  const auto is_in_word = [&](size_t at) {
    return at < source.size() && is_letter_or_digit(source[at]);
  };
  for (size_t at = source.find("omp"); at != std::string_view::npos;
       at = source.find("omp", at + 1)) {
    const bool begins_word = at == 0 || !is_in_word(at - 1);
    if (begins_word && (!is_in_word(at + 3) || source[at + 3] == '_')) return true;
  }
  return false;
}

bool has_fold(const Operator& op) {
  return op.kind == ObjectKind::BinaryOp && op.x_type == op.z_type && op.y_type == op.z_type;
}

}  // namespace bitgb::jit
