#include "meter.hpp"

#include <GraphBLAS.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <utility>

#include "harness/check.hpp"

namespace costs {
namespace {

const auto kPage = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
// A touch counts as this much, whatever the size of a page.
constexpr std::size_t kBytesPerTouch = 4096;

std::map<char*, std::size_t> blocks;
std::atomic<std::size_t> touched{0};
std::size_t live = 0;
std::size_t peak = 0;

char* page_of(char* address) { return address - reinterpret_cast<std::uintptr_t>(address) % kPage; }

// Only the pages that lie wholly within the block.
void protect(char* block, std::size_t bytes, int access) {
  char* first = page_of(block + kPage - 1);
  char* last = page_of(block + bytes);
  if (first < last) mprotect(first, last - first, access);
}

void count_touch(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  if (fault->si_code != SEGV_ACCERR) std::abort();
  touched += kBytesPerTouch;
  mprotect(page_of(static_cast<char*>(fault->si_addr)), kPage, PROT_READ | PROT_WRITE);
}

void* note(void* block, std::size_t bytes) {
  if (block == nullptr) std::abort();
  blocks[static_cast<char*>(block)] = bytes;
  touched += bytes;
  peak = std::max(peak, live += bytes);
  return block;
}

void forget(void* address) {
  const auto block = blocks.extract(static_cast<char*>(address));
  if (block.empty()) return;
  protect(block.key(), block.mapped(), PROT_READ | PROT_WRITE);
  live -= block.mapped();
}

void* allocate(std::size_t bytes) { return note(std::malloc(bytes), bytes); }

void* reallocate(void* block, std::size_t bytes) {
  forget(block);
  return note(std::realloc(block, bytes), bytes);
}

void release(void* block) {
  forget(block);
  std::free(block);
}

}  // namespace

void init() {
  OK(GxB_init(GrB_NONBLOCKING, allocate, nullptr, reallocate, release));
  OK(GrB_Global_set_INT32(GrB_GLOBAL, 1, GxB_NTHREADS));
}

std::size_t bytes_touched(const std::function<void()>& call) {
  struct sigaction counting {};
  struct sigaction before {};
  counting.sa_sigaction = count_touch;
  counting.sa_flags = SA_SIGINFO;
  sigaction(SIGSEGV, &counting, &before);
  for (const auto& [block, bytes] : blocks) protect(block, bytes, PROT_NONE);
  touched = 0;
  call();
  const std::size_t total = touched;
  for (const auto& [block, bytes] : blocks) protect(block, bytes, PROT_READ | PROT_WRITE);
  sigaction(SIGSEGV, &before, nullptr);
  return total;
}

std::size_t live_bytes() { return live; }
std::size_t peak_bytes() { return std::exchange(peak, live); }

}  // namespace costs
