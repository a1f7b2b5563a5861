// Evaluates every predefined unary, binary and index-unary operator on edge values.
//
// With --print it writes one line for each operator: its name, then its results. With --compare it
// reads such lines, made by the same program on the reference library, and checks its own.
#include <cmath>
#include <complex>
#include <cstdio>
#include <iostream>
#include <map>

#include "harness/allocator.hpp"
#include "model/model.hpp"

namespace {

using model::Index;
using model::Type;
using Complex = std::complex<double>;

// A long double holds any 64-bit integer exactly.
struct Result {
  long double re = 0, im = 0;
};

struct Table {
  std::vector<Result> x, y, z;
  long double tolerance = 0;  // relative
};

#define NAME_OF(symbol, ...) #symbol,
const std::vector<std::string> kUnary = {BitGB_UNARY_OPS(NAME_OF)};
const std::vector<std::string> kBinary = {BitGB_BINARY_OPS(NAME_OF)};
const std::vector<std::string> kIndexUnary = {BitGB_INDEX_UNARY_OPS(NAME_OF)};

// The reference library exports this one for its own use, and crashes if it is applied.
constexpr std::string_view kInternal = "GxB_NONZOMBIE";

// The last to be printed. Without it, the reference program did not finish.
constexpr char kLast[] = "GrB_VALUELE_FP64";

std::optional<Type> real_type(GrB_Type type) {
  for (const Type candidate : model::kBuiltinTypes) {
    if (handle(candidate) == type) return candidate;
  }
  return {};
}

Result to_result(const model::Value& value) {
  if (is_float(value.type)) return {value.real};
  if (is_signed(value.type)) return {static_cast<long double>(static_cast<int64_t>(value.word))};
  return {static_cast<long double>(value.word)};
}

std::vector<Result> values_of(GrB_Vector vector) {
  GrB_Type type = nullptr;
  OK(GxB_Vector_type(&type, vector));
  std::vector<Result> results;
  if (const auto real = real_type(type)) {
    for (const auto& entry : model::read(vector, *real).entries())
      results.push_back(to_result(entry.value));
    return results;
  }
  Index count = test::nvals(vector);
  std::vector<Complex> values(count);
  OK(GxB_Vector_extractTuples_FC64(nullptr, reinterpret_cast<GxB_FC64_t*>(values.data()), &count,
                                   vector));
  for (const Complex value : values) results.push_back({value.real(), value.imag()});
  return results;
}

constexpr Index kEdges = 40;  // at least as many as any type has

// Entry k holds edge value number k / stride, cyclically.
test::Vector operand(GrB_Type type, Index size, Index stride) {
  if (const auto real = real_type(type)) {
    const std::vector<model::Value> edges = edge_values(*real);
    model::Dense dense(*real, size, 1);
    for (Index k = 0; k < size; ++k) dense.at(k) = edges[k / stride % kEdges % edges.size()];
    return make_vector(dense);
  }
  const double parts[] = {0, 1, -1, 2.5, -0.5, 3};
  std::vector<Complex> values;
  for (Index k = 0; k < size; ++k) {
    const Index edge = k / stride % kEdges;
    values.emplace_back(edge < 36
                            ? Complex(parts[edge % 6], parts[edge / 6])
                            : Complex(edge % 2 == 0 ? HUGE_VAL : std::nan(""), edge < 38 ? 0 : 1));
  }
  test::Vector vector = test::new_vector(type, size);
  OK(GxB_Vector_build_FC64(vector, model::all_indices(size).data(),
                           reinterpret_cast<const GxB_FC64_t*>(values.data()), size, nullptr));
  return vector;
}

// Math libraries round the last places differently.
long double tolerance_of(GrB_Type type) {
  if (type == GrB_FP32 || type == GxB_FC32) return 4e-6;
  return type == GrB_FP64 || type == GxB_FC64 ? 1e-14 : 0;
}

// The type in an operator's name, which is that of an operand unless it reads none.
GrB_Type named_type(const std::string& name) {
  const std::string suffix = name.substr(name.rfind('_'));
  for (const char* prefix : {"GrB", "GxB"}) {
    if (suffix.find_first_of("123468") == std::string::npos) break;
    if (const auto type = model::predefined<GrB_Type>(prefix + suffix)) return type;
  }
  return GrB_BOOL;
}

Table evaluate(GrB_UnaryOp op, const std::string& name) {
  GrB_Type z = nullptr;
  OK(GxB_UnaryOp_ztype(&z, op));
  const test::Vector u = operand(named_type(name), kEdges, 1), w = test::new_vector(z, kEdges);
  OK(GrB_Vector_apply(w, nullptr, nullptr, op, u, nullptr));
  return {values_of(u), std::vector<Result>(kEdges), values_of(w), tolerance_of(z)};
}

Table evaluate(GrB_BinaryOp op, const std::string& name) {
  constexpr Index kPairs = kEdges * kEdges;
  GrB_Type z = nullptr;
  OK(GxB_BinaryOp_ztype(&z, op));
  const GrB_Type x = named_type(name), y = name.starts_with("GxB_BSHIFT") ? GrB_INT8 : x;
  const test::Vector u = operand(x, kPairs, kEdges), v = operand(y, kPairs, 1);
  const test::Vector w = test::new_vector(z, kPairs);
  OK(GrB_Vector_eWiseMult_BinaryOp(w, nullptr, nullptr, op, u, v, nullptr));
  return {values_of(u), values_of(v), values_of(w), tolerance_of(z)};
}

Table evaluate(GrB_IndexUnaryOp op, const std::string& name) {
  const test::Vector u = operand(named_type(name), kEdges, 1),
                     w = test::new_vector(GrB_INT64, kEdges);
  Table table;
  for (const int bound : {-3, 0, 1, 8}) {
    OK(GrB_Vector_apply_IndexOp_INT32(w, nullptr, nullptr, op, u, bound, nullptr));
    for (const Result& x : values_of(u)) table.x.push_back(x);
    for (const Result& z : values_of(w)) table.z.push_back(z);
    table.y.resize(table.z.size(), {static_cast<long double>(bound)});
  }
  return table;
}

using Visit = void (*)(const std::string& name, const Table& table);

template <typename Op>
void for_each_operator(const std::vector<std::string>& names, Visit visit) {
  for (const std::string& name : names) {
    if (name == kInternal) continue;
    if (const Op op = model::predefined<Op>(name)) visit(name, evaluate(op, name));
  }
}

void for_each_operator(Visit visit) {
  for_each_operator<GrB_UnaryOp>(kUnary, visit);
  for_each_operator<GrB_BinaryOp>(kBinary, visit);
  for_each_operator<GrB_IndexUnaryOp>(kIndexUnary, visit);
}

void print(const std::string& name, const Table& table) {
  std::printf("%s", name.c_str());
  for (const Result& z : table.z) std::printf(" %La %La", z.re, z.im);
  std::printf("\n");
}

bool agree(const Result& a, const Result& b, long double tolerance) {
  const long double size = std::hypot(b.re, b.im);
  const auto close = [&](long double p, long double q) {
    return p == q || (std::isnan(p) && std::isnan(q)) ||
           (std::isfinite(size) && std::fabs(p - q) <= tolerance * size);
  };
  return close(a.re, b.re) && close(a.im, b.im);
}

// The differences that docs/differences.md explains.
bool is_explained(const std::string& name, const Result& y) {
  if (name.starts_with("GxB_LDEXP")) return !(std::fabs(y.re) < 0x1p31L);
  return name.find("DIAGINDEX") != std::string::npos && y.re != 0;
}

std::map<std::string, std::string> reference_lines;
int compared = 0, differing = 0;

void compare(const std::string& name, const Table& table) {
  const auto line = reference_lines.find(name);
  if (line == reference_lines.end()) return;  // an older reference lacks a few
  ++compared;
  char* rest = line->second.data();
  for (std::size_t k = 0; k < table.z.size(); ++k) {
    const Result theirs{std::strtold(rest, &rest), std::strtold(rest, &rest)};
    const Result &x = table.x[k], &y = table.y[k], &z = table.z[k];
    if (agree(z, theirs, table.tolerance) || is_explained(name, y)) continue;
    std::printf("%s(%.20Lg%+Lgi, %.20Lg%+Lgi) is %.20Lg%+Lgi; the reference has %.20Lg%+Lgi\n",
                name.c_str(), x.re, x.im, y.re, y.im, z.re, z.im, theirs.re, theirs.im);
    ++differing;
    return;
  }
}

bool compare_with_input() {
  for (std::string name; std::cin >> name;) std::getline(std::cin, reference_lines[name]);
  for_each_operator(compare);
  std::printf("%d operators compared, %d differ\n", compared, differing);
  return differing == 0 && reference_lines.contains(kLast);
}

}  // namespace

int main(int argc, char** argv) try {
  const std::string mode = argc == 2 ? argv[1] : "";
  OK(test::init(GrB_NONBLOCKING));
  model::turn_off_reference_jit();
  if (mode == "--compare") return compare_with_input() ? 0 : 1;
  if (mode != "--print") test::fail("usage: operator_values --print | --compare");
  for_each_operator(print);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
