// platform.hpp on the emulator. CUB and cuSPARSE are plain loops here, behind checks of what their
// documentation demands of a caller.
#include "platform.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <map>
#include <numeric>
#include <span>
#include <vector>

#include "emulator/machine.hpp"
#include "memory.hpp"

namespace {

size_t memory_limit = SIZE_MAX;

}  // namespace

void emulator::limit_memory(size_t bytes) { memory_limit = bytes; }

namespace bitgb::gpu::platform {
namespace {

using emulator::Event;
using emulator::misuse;
using emulator::record;

template <class T>
std::span<T> on_host(const void* address, size_t count) {
  if (count == 0) misuse("a call is given an empty array");
  return {static_cast<T*>(emulator::backing(address, count * sizeof(T), alignof(T))), count};
}

void require_host(const void* address) {
  if (emulator::is_device_address(address)) misuse("a copy's host side is device memory");
}

// A library call takes scratch memory, and launches.
void begin_library_call(uint32_t count) {
  if (count > kLargest) misuse("a library call is given %u items", count);
  const DeviceArray<std::byte> scratch(1);
  record(Event::Launch);
}

template <class T>
struct HostCsr {
  explicit HostCsr(const Csr& a)
      : offsets(on_host<uint32_t>(a.pattern.offsets, a.pattern.rows + size_t{1})),
        columns(on_host<uint32_t>(a.pattern.columns, a.pattern.count)),
        values(on_host<T>(a.values, a.pattern.count)) {
    if (a.pattern.size != 1) misuse("cuSPARSE is given tiles");
  }

  template <class Visit>
  void for_each_in_row(uint32_t row, Visit visit) const {
    for (uint32_t at = offsets[row]; at < offsets[row + 1]; ++at) visit(columns[at], values[at]);
  }

  std::span<uint32_t> offsets;
  std::span<uint32_t> columns;
  std::span<T> values;
};

// Like cuSPARSE, it multiplies every entry by whatever x holds, and y by a beta of 0.
template <class T>
void typed_spmv(const Csr& a, bool transposed, const void* x, void* y) {
  const HostCsr<T> matrix(a);
  const auto in = on_host<T>(x, transposed ? a.pattern.rows : a.pattern.cols);
  const auto out = on_host<T>(y, transposed ? a.pattern.cols : a.pattern.rows);
  for (T& value : out) value = value * 0 + (emulator::defect == emulator::Defect::WrongCusparse);
  for (uint32_t row = 0; row < a.pattern.rows; ++row) {
    matrix.for_each_in_row(row, [&](uint32_t col, T value) {
      out[transposed ? col : row] += value * in[transposed ? row : col];
    });
  }
}

template <class T>
DeviceArray<T> placed_on_device(const std::vector<T>& host) {
  DeviceArray<T> array(host.size());
  if (!host.empty())
    std::copy(host.begin(), host.end(), on_host<T>(array.get(), host.size()).begin());
  return array;
}

template <class T>
Csr typed_spgemm(const Csr& left, const Csr& right) {
  const HostCsr<T> a(left);
  const HostCsr<T> b(right);
  std::vector<uint32_t> offsets{0};
  std::vector<uint32_t> columns;
  std::vector<T> values;
  for (uint32_t row = 0; row < left.pattern.rows; ++row) {
    std::map<uint32_t, T> sums;
    a.for_each_in_row(row, [&](uint32_t inner, T x) {
      b.for_each_in_row(inner, [&](uint32_t col, T y) { sums[col] += x * y; });
    });
    for (const auto& [col, sum] : sums) {
      columns.push_back(col);
      values.push_back(sum);
    }
    offsets.push_back(columns.size());
  }
  auto device_offsets = placed_on_device(offsets);
  auto device_columns = placed_on_device(columns);
  auto device_values = placed_on_device(values);
  return {{1, left.pattern.rows, right.pattern.cols, offsets.back(), device_offsets.release(),
           device_columns.release()},
          left.kind,
          device_values.release()};
}

}  // namespace

void require_driver() {
  if (emulator::defect == emulator::Defect::NoDriver) stop(Status::Absent, "there is no driver");
  if (emulator::defect == emulator::Defect::OldDriver) stop(Status::Unusable, "the driver is old");
}

void open(int /*device*/, char* name, size_t capacity) {
  std::snprintf(name, capacity, "a warp emulator, not a GPU");
}

void close() noexcept {}

void wait() { emulator::require_health(); }

void open_cusparse() {
  ++emulator::totals.cusparse_loads;
  if (emulator::defect == emulator::Defect::NoCusparse) stop(Status::NoCusparse, "no cuSPARSE");
}

void* allocate(size_t bytes) {
  if (bytes == 0) misuse("an allocation is empty");
  record(Event::Allocation);
  const bool fits = bytes <= memory_limit && emulator::totals.bytes_in_use <= memory_limit - bytes;
  void* block = fits ? emulator::allocate_block(bytes) : nullptr;
  if (block == nullptr) stop(Status::NoMemory, "there is no room for %zu bytes", bytes);
  return block;
}

void release(void* block) noexcept { emulator::release_block(block); }

void upload(void* block, const void* host, size_t bytes) {
  record(Event::Copy);
  require_host(host);
  std::memcpy(on_host<std::byte>(block, bytes).data(), host, bytes);
  emulator::totals.bytes_uploaded += bytes;
}

void download(void* host, const void* block, size_t bytes) {
  record(Event::Copy);
  require_host(host);
  std::memcpy(host, on_host<std::byte>(block, bytes).data(), bytes);
  emulator::totals.bytes_downloaded += bytes;
}

void zero(void* block, size_t bytes) {
  record(Event::Launch);
  std::memset(on_host<std::byte>(block, bytes).data(), 0, bytes);
}

void exclusive_sum(const uint32_t* in, uint32_t* out, uint32_t count) {
  begin_library_call(count);
  const auto source = on_host<uint32_t>(in, count);
  std::exclusive_scan(source.begin(), source.end(), on_host<uint32_t>(out, count).begin(), 0U);
}

void sort_pairs(Pairs in, Pairs out, uint32_t count, int key_bits) {
  begin_library_call(count);
  if (in.keys == out.keys || in.values == out.values) misuse("a radix sort is done in place");
  if (key_bits < 1 || key_bits > 64) misuse("a radix sort is by %d bits", key_bits);
  const auto keys = on_host<uint64_t>(in.keys, count);
  const auto values = on_host<uint32_t>(in.values, count);
  std::vector<uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](uint32_t x, uint32_t y) {
    return keys[x] << (64 - key_bits) < keys[y] << (64 - key_bits);
  });
  const auto sorted_keys = on_host<uint64_t>(out.keys, count);
  const auto sorted_values = on_host<uint32_t>(out.values, count);
  for (uint32_t at = 0; at < count; ++at) {
    sorted_keys[at] = keys[order[at]];
    sorted_values[at] = values[order[at]];
  }
}

void spmv(const Csr& a, bool transposed, const void* x, void* y) {
  begin_library_call(a.pattern.count);
  (a.kind == Kind::FP32 ? typed_spmv<float> : typed_spmv<double>)(a, transposed, x, y);
}

// Each algorithm takes a tenth of the scratch memory of the one before.
Csr spgemm(const Csr& left, const Csr& right, SpgemmMemory memory) {
  const size_t bytes_per_entry = std::array{400, 40, 4}[static_cast<size_t>(memory)];
  const DeviceArray<std::byte> scratch(bytes_per_entry * left.pattern.count);
  begin_library_call(std::max(left.pattern.count, right.pattern.count));
  if (left.kind != right.kind || left.pattern.cols != right.pattern.rows) {
    misuse("cuSPARSE is given operands that do not match");
  }
  return (left.kind == Kind::FP32 ? typed_spgemm<float> : typed_spgemm<double>)(left, right);
}

}  // namespace bitgb::gpu::platform
