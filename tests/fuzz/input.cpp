// A matrix counts as sound if it can be read, transposed and multiplied with consistent results.
#include "fuzz/input.hpp"

#include <set>

#include "harness/allocator.hpp"

namespace fuzz {
namespace {

// Inputs are a few kilobytes; decompression may need this much workspace.
constexpr std::size_t kMostBytesToRefuse = 16 << 20;

// A few bytes describe a full iso matrix of any size.
constexpr Index kMostEntriesToRead = 1 << 12;

void require(bool condition, const char* what) {
  if (!condition) test::fail(what);
}

void check_sound(GrB_Matrix A, model::Type type) {
  Index rows = 0, cols = 0, count = 0;
  OK(GrB_Matrix_nrows(&rows, A));
  OK(GrB_Matrix_ncols(&cols, A));
  require(std::max(rows, cols) <= GrB_INDEX_MAX + 1, "a dimension is too large");
  if (GrB_Matrix_nvals(&count, A) != GrB_SUCCESS || count > kMostEntriesToRead) return;

  model::Tuples tuples(type, count);
  OK(extract_tuples(tuples, A));
  std::set<std::pair<Index, Index>> places;
  std::set<Index> occupied_rows;
  for (const model::Entry& entry : tuples.entries()) {
    require(entry.row < rows && entry.col < cols, "an entry is out of range");
    places.emplace(entry.row, entry.col);
    occupied_rows.insert(entry.row);
  }
  require(places.size() == count, "entries are repeated or missing");

  const test::Matrix T = test::new_matrix(handle(type), cols, rows);
  OK(GrB_transpose(T, nullptr, nullptr, A, nullptr));
  require(test::nvals(T) == count, "the transpose has other entries");

  const test::Vector ones = test::new_vector(GrB_BOOL, cols), w = test::new_vector(GrB_BOOL, rows);
  OK(GrB_Vector_assign_BOOL(ones, nullptr, nullptr, true, GrB_ALL, cols, nullptr));
  OK(GrB_mxv(w, nullptr, nullptr, GxB_ANY_PAIR_BOOL, A, ones, nullptr));
  require(test::nvals(w) == occupied_rows.size(), "a product sees other rows");
}

}  // namespace

Input::Input(const std::uint8_t* data, std::size_t size) : rest_(data, size) {
  static const GrB_Info started = test::init(GrB_NONBLOCKING);
  OK(started);
}

Index Input::number(int bytes) {
  Index value = 0;
  for (int k = 0; k < bytes && !empty(); ++k) {
    value |= Index{rest_.front()} << (8 * k);
    rest_ = rest_.subspan(1);
  }
  return value;
}

model::Dense Input::dense() {
  using model::Type, model::Values;
  model::Random random(number(2));
  const Type type = random.pick({Type::Bool, Type::Int16, Type::Fp64, Type::Small});
  const Index side = random.pick({3, 6, 6, 20});
  return random.dense(type, random.below(side), random.below(side),
                      {random.pick({0.05, 0.4, 1.0}), random.pick({Values::iso, Values::small})});
}

Index Input::spoil(Index value) {
  switch (below(4)) {
    case 0: return value + below(9) - 4;
    case 1: return below(24);
    case 2: {
      const Index power = Index{1} << below(64);
      return power + below(3) - 1;
    }
    default: return number(8);
  }
}

test::Matrix parse(model::Type type, const std::function<GrB_Info(GrB_Matrix*)>& parser) {
  handle(type);  // a user-defined type is made now, not in the count below
  const long blocks = test::live_blocks();
  const test::AllocationWatch watch;
  test::Matrix A;
  const GrB_Info info = parser(A.out());
  if (info == GrB_SUCCESS) {
    check_sound(A, type);
    return A;
  }
  require(info != GrB_OUT_OF_MEMORY && info != GrB_PANIC, "the refusal does not blame the input");
  require(A.get() == nullptr, "a refusal left a matrix");
  require(watch.bytes() <= kMostBytesToRefuse, "a refusal took too much memory");
  // There may be fewer: when a refused matrix of a large dimension goes, idle scratch goes with it.
  require(test::live_blocks() <= blocks, "a refusal leaked");
  return A;
}

}  // namespace fuzz
