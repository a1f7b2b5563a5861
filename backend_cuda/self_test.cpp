// Known answers from every kernel family, checked before a device gets any real work.
//
// The graph is a ring in which vertex i points to i + 1 and i + 2. Its length is no multiple of a
// tile, and its square has the entries 1, 2, 1 at i + 2, i + 3 and i + 4.
#include <algorithm>
#include <array>

#include "operations.hpp"
#include "recycler.hpp"

namespace bitgb::gpu {
namespace {

constexpr uint32_t kLength = 37;
constexpr uint32_t kEdges = 2 * kLength;
constexpr uint32_t kWords = bit_capacity(kLength) / sizeof(uint32_t);
constexpr uint32_t kSlots = value_capacity(kLength, 1);
// A row of this many entries is cut into pieces at every tile size.
constexpr uint32_t kHubLength = 300;

void expect(bool right, const char* what, uint32_t size = 1) {
  if (right) return;
  stop(Status::Unusable, "the self-test got a wrong answer from %s, at tile size %u", what, size);
}

template <class T, size_t N>
DeviceArray<T> uploaded(const std::array<T, N>& host) {
  DeviceArray<T> array(N);
  platform::upload(array.get(), host.data(), sizeof host);
  return array;
}

// Whether element k of a device array is expected(k), for each k < N.
template <size_t N, class T, class Expected>
bool holds(const T* array, Expected expected) {
  std::array<T, N> host;
  platform::download(host.data(), array, sizeof host);
  for (uint32_t at = 0; at < N; ++at) {
    if (host[at] != static_cast<T>(expected(at))) return false;
  }
  return true;
}

// The columns of a row of a power of the ring, in rising order.
template <size_t Width>
std::array<uint32_t, Width> columns_from(uint32_t first) {
  std::array<uint32_t, Width> columns;
  for (uint32_t at = 0; at < Width; ++at) columns[at] = (first + at) % kLength;
  std::sort(columns.begin(), columns.end());
  return columns;
}
uint32_t ring_column(uint32_t entry) { return columns_from<2>(entry / 2 + 1)[entry % 2]; }
uint32_t square_column(uint32_t entry) { return columns_from<3>(entry / 3 + 2)[entry % 3]; }
bool is_middle_of_square(uint32_t entry) {
  return square_column(entry) == (entry / 3 + 3) % kLength;
}

template <class T, size_t N, class Value>
DeviceArray<T> tabulated(Value value) {
  std::array<T, N> host;
  for (uint32_t at = 0; at < N; ++at) host[at] = static_cast<T>(value(at));
  return uploaded(host);
}

struct Ring {
  DeviceArray<uint32_t> offsets =
      tabulated<uint32_t, kLength + 1>([](uint32_t row) { return 2 * row; });
  DeviceArray<uint32_t> columns = tabulated<uint32_t, kEdges>(ring_column);
  DeviceArray<float> ramp = tabulated<float, kSlots>([](uint32_t at) { return at; });

  Tiles csr() const { return {1, kLength, kLength, kEdges, offsets.get(), columns.get()}; }
  Vector x() const {
    return {kLength, Kind::FP32, Presence::All, Values::Array, nullptr, ramp.get()};
  }
};

uint32_t sum_of_neighbours(uint32_t row) { return (row + 1) % kLength + (row + 2) % kLength; }

void test_vectors(const Ring& ring) {
  const DeviceArray<uint32_t> bits(kWords);
  const DeviceArray<int64_t> values(kLength);
  Update squares;
  squares.x = squares.y = squares.mask = ring.x();
  squares.complement = false;
  squares.op = {Op::Times, Kind::FP64};
  squares.out = {kLength, Kind::Int64, Presence::Bits, Values::Array, bits.get(), values.get()};
  queue_update(squares);
  expect(count_entries(squares.out) == kLength - 1, "a vector's count");
  const Reduction sum = reduce(squares.out, {Op::Plus, Kind::Int64});
  expect(sum.value == (kLength - 1) * kLength * (2 * kLength - 1) / 6, "a vector's sum");
}

// Entry k of the ring's columns names a vertex, and each vertex is named twice.
void test_index(const Ring& ring) {
  const Vector indices{kEdges,        Kind::UInt32, Presence::All,
                       Values::Array, nullptr,      ring.columns.get()};
  const DeviceArray<float> gathered(kEdges);
  const Vector named{kEdges, Kind::FP32, Presence::All, Values::Array, nullptr, gathered.get()};
  gather({indices, ring.x(), named});
  const DeviceArray<uint32_t> bits(kWords);
  const DeviceArray<uint32_t> sums(kSlots);
  scatter({indices,
           named,
           {Op::Plus, Kind::UInt32},
           {kLength, Kind::UInt32, Presence::Bits, Values::Array, bits.get(), sums.get()}});
  expect(holds<kLength>(sums.get(), [](uint32_t at) { return 2 * at; }), "gather and scatter");
}

void test_valued(Bmv product) {
  const auto weights = tabulated<float, kEdges>([](uint32_t) { return 50; });
  product.scheme = Scheme::Valued;
  product.weights = {weights.get(), {Op::Minus, Kind::FP32}};
  bmv(product);
  expect(holds<kLength>(static_cast<float*>(product.y.values),
                        [](uint32_t row) { return 100 - sum_of_neighbours(row); }),
         "a product with values");
}

void test_bmv(const Ring& ring, const Tiles& a, const Tiles& transposed) {
  const OwnedSchedule plan = schedule(a);
  const DeviceArray<uint32_t> bits(kWords);
  const DeviceArray<float> values(kSlots);
  for (const bool push : {false, true}) {
    Bmv product{push ? transposed : a,
                plan.view,
                push,
                Scheme::BinFullFull,
                Op::Plus,
                ring.x(),
                nullptr,
                false,
                {kLength, Kind::FP32, Presence::Bits, Values::Array, bits.get(), values.get()}};
    bmv(product);
    expect(holds<kLength>(values.get(), sum_of_neighbours), "a sum by bin-full-full", a.size);
    if (a.size == 1) test_valued(product);
    product.monoid = Op::Max;
    product.is_sparse = push;
    bmv(product);
    expect(holds<kLength>(values.get(), [](uint32_t row) { return ring_column(2 * row + 1); }),
           "a maximum by bin-full-full", a.size);
    product.scheme = Scheme::BinBinFull;
    bmv(product);
    expect(holds<kLength>(static_cast<uint32_t*>(product.y.values), [](uint32_t) { return 2; }),
           "bin-bin-full", a.size);
    product.scheme = Scheme::BinBinBin;
    product.mask = ring.offsets.get();  // the words 0 and 2, so bit 33 alone
    product.complement = true;
    bmv(product);
    expect(holds<1>(&census_in(bits.get(), kLength)->entries, [](uint32_t) { return kLength - 1; }),
           "masked bin-bin-bin", a.size);
  }
}

void test_long_row(uint32_t size) {
  const auto offsets = uploaded(std::array{0U, kHubLength});
  const auto columns = tabulated<uint32_t, kHubLength>([](uint32_t at) { return at; });
  const Tiles csr{1, 1, kHubLength, kHubLength, offsets.get(), columns.get()};
  const auto count_row = [](const Tiles& a) {
    const OwnedSchedule plan = schedule(a);
    const DeviceArray<uint32_t> bits(kWords);
    const DeviceArray<uint32_t> counts(kSlots);
    bmv({.a = a,
         .schedule = plan.view,
         .scheme = Scheme::BinBinFull,
         .x = {kHubLength, Kind::Bool, Presence::All},
         .y = {1, Kind::UInt32, Presence::Bits, Values::Array, bits.get(), counts.get()}});
    return counts.fetch(0);
  };
  expect((size == 1 ? count_row(csr) : count_row(pack(csr, size).view)) == kHubLength, "a long row",
         size);
}

void test_bmm(const Tiles& a, const Tiles& transposed) {
  expect(bmm_sum({a, a, {}, {}}) == 4 * kLength, "bin-bin-sum", a.size);
  expect(bmm_sum({a, {}, transposed, a}) == kLength, "masked bin-bin-sum", a.size);
  const OwnedProduct square = bmm({a, a, {}, {}}, true);
  expect(square.entries == 3 * kLength &&
             holds<3 * kLength>(square.counts.get(),
                                [](uint32_t entry) { return is_middle_of_square(entry) ? 2 : 1; }),
         "a counting product", a.size);
  const OwnedProduct masked = bmm({a, {}, transposed, square.pattern.view}, true);
  expect(select_counts(masked.view(), {.relation = {Op::Gt, Kind::UInt32}, .bound = 1}).entries ==
             kLength,
         "a masked product and its selection", a.size);
}

// Each vertex starts one search, and has itself and 1 as its features.
void test_spmm(const Tiles& a, const Tiles& transposed) {
  const auto x = tabulated<uint64_t, kLength>([](uint32_t at) { return uint64_t{1} << at; });
  const DeviceArray<uint64_t> reached(kLength);
  const BitRows y{kLength, kLength, 1, reached.get()};
  const OwnedSchedule pulled = schedule(a);
  const OwnedSchedule pushed = schedule(transposed);
  const auto neighbours = [](uint32_t row) {
    return uint64_t{1} << ring_column(2 * row) | uint64_t{1} << ring_column(2 * row + 1);
  };
  for (const bool push : {false, true}) {
    spmm_bits({push ? transposed : a,
               (push ? pushed : pulled).view,
               push,
               {kLength, kLength, 1, x.get()},
               {},
               y});
    expect(holds<kLength>(y.words, neighbours), "a thin product of bits", a.size);
  }
  expect(update_bits({.x = x.get(), .y = y.words, .mask = {}, .out = y}) == 3 * kLength,
         "a union of bits", a.size);

  const auto features =
      tabulated<float, 2 * kLength>([](uint32_t at) { return at % 2 == 0 ? at / 2 : 1; });
  const DeviceArray<float> sums(value_capacity(2 * kLength, 1));
  spmm_values({a, pulled.view, {Op::Plus, Kind::FP32}, 2, features.get(), {}, {}, sums.get()});
  expect(holds<2 * kLength>(
             sums.get(), [](uint32_t at) { return at % 2 == 0 ? sum_of_neighbours(at / 2) : 2; }),
         "a product with features", a.size);
}

void test_tiles(const Ring& ring, const Tiles& a) {
  const OwnedTiles transposed = transpose(a);
  test_bmv(ring, a, transposed.view);
  test_long_row(a.size);
  test_bmm(a, transposed.view);
  test_spmm(a, transposed.view);
}

void expect_of_cusparse(bool right, const char* routine) {
  if (!right)
    stop(Status::NoCusparse, "the self-test got a wrong answer from cuSPARSE's %s", routine);
}

}  // namespace

void self_test() {
  const Ring ring;
  // While it is out, the recycler keeps its blocks; when it goes back, no update is left queued.
  const recycler::Scratch<uint64_t> loan(1);
  test_vectors(ring);
  test_index(ring);
  test_tiles(ring, ring.csr());
  for (const uint32_t size : {4, 8, 16, 32}) test_tiles(ring, pack(ring.csr(), size).view);
}

// (s + t)(s - t) makes the middle entries cancel, and GraphBLAS needs them kept.
void test_cusparse() {
  const Ring ring;
  const auto ones = tabulated<float, kEdges>([](uint32_t) { return 1; });
  const auto signs = tabulated<float, kEdges>(
      [](uint32_t entry) { return ring_column(entry) == (entry / 2 + 1) % kLength ? 1 : -1; });
  const Csr a{ring.csr(), Kind::FP32, ones.get()};
  const auto y = DeviceArray<float>::zeroed(kLength);
  platform::spmv(a, false, ring.ramp.get(), y.get());
  expect_of_cusparse(holds<kLength>(y.get(), sum_of_neighbours), "SpMV");
  const auto z = DeviceArray<float>::zeroed(kLength);
  platform::spmv(a, true, ring.ramp.get(), z.get());
  expect_of_cusparse(
      holds<kLength>(z.get(), [](uint32_t col) { return sum_of_neighbours(col + kLength - 3); }),
      "transposed SpMV");

  const Csr square =
      platform::spgemm(a, {ring.csr(), Kind::FP32, signs.get()}, platform::SpgemmMemory::Most);
  const auto offsets = DeviceArray<uint32_t>::adopt(square.pattern.offsets);
  const auto columns = DeviceArray<uint32_t>::adopt(square.pattern.columns);
  const auto values = DeviceArray<float>::adopt(static_cast<float*>(square.values));
  const auto value_at = [](uint32_t entry) {
    if (is_middle_of_square(entry)) return 0;
    return square_column(entry) == (entry / 3 + 2) % kLength ? 1 : -1;
  };
  expect_of_cusparse(square.pattern.count == 3 * kLength &&
                         holds<3 * kLength>(columns.get(), square_column) &&
                         holds<3 * kLength>(values.get(), value_at),
                     "SpGEMM");
}

}  // namespace bitgb::gpu
