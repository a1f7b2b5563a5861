// Requests are numbered as they come, on any thread; a fault is a range of numbers to refuse.
#include "harness/allocator.hpp"

#include <atomic>
#include <cstdlib>
#include <limits>
#include <utility>
#include <vector>

namespace test {
namespace {

constexpr long kNever = std::numeric_limits<long>::max();

// No test needs a larger block. Refusing one keeps a test of an impossible size from depending on
// the system's overcommit policy.
constexpr std::size_t kLargestBlock = std::size_t{1} << 33;

// Relaxed, or the counters would order threads and hide the library's races from ThreadSanitizer.
constexpr auto kRelaxed = std::memory_order_relaxed;

std::atomic<long> live{0};
std::atomic<long> request_count{0};
std::atomic<std::size_t> byte_count{0};
std::atomic<long> first_refused{kNever};
std::atomic<long> last_refused{kNever};

std::vector<void (*)()> finalizers;

bool grant(std::size_t bytes) {
  const long number = request_count.fetch_add(1, kRelaxed);
  byte_count.fetch_add(bytes, kRelaxed);
  const bool refused =
      number >= first_refused.load(kRelaxed) && number <= last_refused.load(kRelaxed);
  return !refused && bytes <= kLargestBlock;
}

void* counted(void* block) {
  if (block != nullptr) live.fetch_add(1, kRelaxed);
  return block;
}

void* allocate_zeroed(std::size_t count, std::size_t size) {
  return grant(count * size) ? counted(std::calloc(count, size)) : nullptr;
}

void* reallocate(void* block, std::size_t bytes) {
  if (block == nullptr) return allocate(bytes);
  return grant(bytes) ? std::realloc(block, bytes) : nullptr;
}

}  // namespace

GrB_Info init(int mode) {
  if (std::getenv("BITGB_TEST_MALLOC_ONLY") != nullptr)
    return GxB_init(mode, allocate, nullptr, nullptr, release);
  return GxB_init(mode, allocate, allocate_zeroed, reallocate, release);
}

GrB_Info finalize() {
  for (const auto function : std::exchange(finalizers, {})) function();
  return GrB_finalize();
}

void before_finalize(void (*function)()) { finalizers.push_back(function); }

void* allocate(std::size_t bytes) { return grant(bytes) ? counted(std::malloc(bytes)) : nullptr; }

void release(void* block) {
  if (block != nullptr) live.fetch_sub(1, kRelaxed);
  std::free(block);
}

long live_blocks() { return live; }

AllocationWatch::AllocationWatch() : requests_before_(request_count), bytes_before_(byte_count) {}

long AllocationWatch::requests() const { return request_count - requests_before_; }

std::size_t AllocationWatch::bytes() const { return byte_count - bytes_before_; }

AllocationFault::AllocationFault(long granted, Span span)
    : first_refused_(request_count + granted) {
  last_refused = span == Span::one_request ? first_refused_ : kNever;
  first_refused = first_refused_;
}

AllocationFault::~AllocationFault() { first_refused = kNever; }

bool AllocationFault::struck() const { return request_count > first_refused_; }

void drop_spare_arrays() {
  const AllocationFault fault(0, AllocationFault::Span::one_request);
  GrB_Scalar scalar = nullptr;
  if (GrB_Scalar_new(&scalar, GrB_BOOL) == GrB_SUCCESS) GrB_Scalar_free(&scalar);
}

}  // namespace test
