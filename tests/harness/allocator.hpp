// The allocator that tests give to GxB_init. It counts, and it fails on request.
#pragma once

#include <GraphBLAS.h>

#include <cstddef>

namespace test {

// GxB_init with this allocator. BITGB_TEST_MALLOC_ONLY in the environment withholds its calloc and
// realloc.
GrB_Info init(int mode);

// Runs, once each, the functions given to before_finalize, and then GrB_finalize.
GrB_Info finalize();
void before_finalize(void (*function)());

// Arrays that change hands with the library (pack, unpack, serialize) must use these two.
void* allocate(std::size_t bytes);
void release(void* block);

long live_blocks();
// The library repeats a refused request if it has spare arrays to give up. After this it has none.
void drop_spare_arrays();

// Watches the requests of a scope.
class AllocationWatch {
 public:
  AllocationWatch();
  long requests() const;
  std::size_t bytes() const;  // asked for in total, whether granted or not

 private:
  long requests_before_;
  std::size_t bytes_before_;
};

// Refuses requests for a scope, once `granted` of them have succeeded.
class AllocationFault {
 public:
  enum class Span { one_request, all_later_requests };

  explicit AllocationFault(long granted, Span span = Span::all_later_requests);
  AllocationFault(const AllocationFault&) = delete;
  AllocationFault& operator=(const AllocationFault&) = delete;
  ~AllocationFault();

  bool struck() const;

 private:
  long first_refused_;
};

}  // namespace test
