#include "cpu/spgemm/trial.hpp"

#include <algorithm>

namespace csr {
namespace {

// A caller's arrays keep their width.
void widen(GrB_Matrix matrix, bool by_column) {
  GrB_Index* offsets = nullptr;
  GrB_Index* indices = nullptr;
  void* values = nullptr;
  std::array<GrB_Index, 3> bytes{};
  bool iso = false;
  OK((by_column ? GxB_Matrix_unpack_CSC : GxB_Matrix_unpack_CSR)(
      matrix, &offsets, &indices, &values, bytes.data(), &bytes[1], &bytes[2], &iso, nullptr,
      nullptr));
  OK((by_column ? GxB_Matrix_pack_CSC : GxB_Matrix_pack_CSR)(
      matrix, &offsets, &indices, &values, bytes[0], bytes[1], bytes[2], iso, false, nullptr));
}

}  // namespace

test::Matrix stored(const Dense& dense, const Layout& layout, const Storage& storage) {
  const Index spacing = storage.spacing;
  if (spacing == 1) {
    test::Matrix matrix = model::make_matrix(dense, layout);
    if (storage.wide && layout.sparsity == GxB_SPARSE) widen(matrix, layout.by_column);
    return matrix;
  }
  std::vector<model::Entry> entries = dense.entries();
  for (model::Entry& entry : entries) {
    entry.row *= spacing;
    entry.col *= spacing;
  }
  const auto stretched = [=](Index size) { return size == 1 ? 1 : size * spacing; };
  test::Matrix matrix =
      test::new_matrix(model::handle(dense.type), stretched(dense.rows), stretched(dense.cols));
  OK(model::set_layout(matrix, {GxB_AUTO_SPARSITY, layout.by_column}));
  model::Tuples tuples(dense.type, entries);
  OK(model::build(matrix, tuples, nullptr));
  return matrix;
}

void expect_sorted(GrB_Matrix matrix, const Dense& expected, Index spacing) {
  model::Tuples tuples(expected.type, test::nvals(matrix));
  OK(model::extract_tuples(tuples, matrix));
  std::vector<model::Entry> entries = tuples.entries();
  REQUIRE(std::is_sorted(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
    return std::pair(a.row, a.col) < std::pair(b.row, b.col);
  }));
  for (model::Entry& entry : entries) {
    if (entry.row % spacing != 0 || entry.col % spacing != 0) test::fail("a misplaced entry");
    entry.row /= spacing;
    entry.col /= spacing;
  }
  const Dense actual = model::from_entries(expected.type, expected.rows, expected.cols, entries);
  const std::string difference = model::difference(actual, expected);
  INFO(difference);
  REQUIRE(difference.empty());
}

Trial::Trial(const model::Semiring& ring, Dense left, Dense right, Dense mask)
    : ring_(ring),
      left_(std::move(left)),
      right_(std::move(right)),
      mask_(std::move(mask)),
      product_(model::mxm(ring_, left_, right_)) {}

void Trial::check(Masking masking, const Storage& storage) const {
  const test::Setting tiles(BitGB_TILES, "off");
  const model::Write how{.mask = masking == Masking::none ? nullptr : &mask_,
                         .complement = masking == Masking::complement,
                         .structure = masking != Masking::none};
  const Dense empty(product_.type, product_.rows, product_.cols);
  const Dense expected = model::write(empty, product_, how);
  const test::Matrix A = stored(left_, storage.left, storage);
  const test::Matrix B = stored(right_, storage.right, storage);
  const test::Matrix M =
      how.mask != nullptr ? stored(mask_, storage.mask, storage) : test::Matrix();
  for (const int threads : {1, 3}) {
    const test::ForcedThreads forced(threads);
    const test::Trace trace;
    const test::Matrix C = stored(empty, {}, storage);
    OK(GrB_mxm(C, M, nullptr, model::handle(ring_), A, B, model::descriptor(how)));
    OK(GrB_Matrix_wait(C, GrB_MATERIALIZE));
    INFO(ring_.name() << ", masking " << static_cast<int>(masking) << ", " << threads
                      << " threads, left " << to_string(storage.left) << ", right "
                      << to_string(storage.right) << ", mask " << to_string(storage.mask)
                      << ", wide " << storage.wide << ", spacing " << storage.spacing << '\n'
                      << trace.text());
    REQUIRE_FALSE(trace.contains("b2sr"));
    expect_sorted(C, expected, storage.spacing);
  }
}

void Trial::check_all(Storage storage) const {
  for (const bool by_column : {false, true}) {
    storage.right.by_column = by_column;
    for (const Masking masking : kMaskings) check(masking, storage);
  }
}

}  // namespace csr
