#include "algebra/type.hpp"

#include <array>
#include <cstring>

#include "algebra/loops.hpp"

namespace bitgb {
namespace {

template <class To, class From>
void cast_values(void* z, const void* x, size_t n) {
  auto* to = static_cast<Stored<To>*>(z);
  const auto* from = static_cast<const Stored<From>*>(x);
  for_each_index(n, [=](size_t k) { to[k] = convert<To>(static_cast<From>(from[k])); });
}

// Between integers the target's sign makes no difference, nor the source's unless it is extended.
template <class To, class From>
constexpr CastLoop shared_cast_loop() {
  if constexpr (std::is_same_v<To, From>) {
    return nullptr;
  } else if constexpr (!std::is_integral_v<To> || !std::is_integral_v<From>) {
    return cast_values<To, From>;
  } else if constexpr (sizeof(To) <= sizeof(From)) {
    return cast_values<WithoutSign<To>, WithoutSign<From>>;
  } else {
    return cast_values<WithoutSign<To>, From>;
  }
}

using CastsTo = std::array<CastLoop, kBuiltinTypeCount>;

#define BITGB_FROM(Code, NAME, From) shared_cast_loop<To, From>(),
template <class To>
constexpr CastsTo kCastsTo{BITGB_VALUE_TYPES(BITGB_FROM)};

#define BITGB_TO(Code, NAME, To) kCastsTo<To>,
constexpr std::array<CastsTo, kBuiltinTypeCount> kCasts{BITGB_VALUE_TYPES(BITGB_TO)};

}  // namespace

#define BITGB_TYPE(Code, NAME, T)                                         \
  {{ObjectKind::Type, true, kIsComplex<T> ? "GxB_" #NAME : "GrB_" #NAME}, \
   TypeCode::Code,                                                        \
   sizeof(T),                                                             \
   {kIsComplex<T> ? "GxB_" #NAME "_t" : #T}},
constinit const Type kBuiltinTypes[]{BITGB_VALUE_TYPES(BITGB_TYPE)};

const char* type_name(const Type& type) {
  if (type.name != nullptr) return type.name;
  return type.source.name != nullptr ? type.source.name : "a user-defined type";
}

bool can_cast(const Type& to, const Type& from) {
  return &to == &from || (to.code != TypeCode::User && from.code != TypeCode::User);
}

void require_cast(const Type& to, const Type& from, const char* what) {
  if (can_cast(to, from)) return;
  fail(GrB_DOMAIN_MISMATCH, "the type of %s, %s, cannot be cast to %s", what, type_name(from),
       type_name(to));
}

CastLoop cast_loop(const Type& to, const Type& from) {
  if (&to == &from) return nullptr;
  if (!can_cast(to, from)) require_cast(to, from, "an operand");
  return kCasts[static_cast<size_t>(to.code)][static_cast<size_t>(from.code)];
}

void cast(void* z, const Type& to, const void* x, const Type& from, size_t n) {
  if (const CastLoop loop = cast_loop(to, from)) {
    loop(z, x, n);
  } else if (n != 0) {
    std::memmove(z, x, n * to.size);
  }
}

}  // namespace bitgb
