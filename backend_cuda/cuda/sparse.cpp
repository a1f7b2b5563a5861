// cuSPARSE's generic SpMV and SpGEMM. Our unsigned indices stay below 2^31, so they pass as its
// signed 32-bit ones.
#include <cusparse.h>
#include <dlfcn.h>

#include <cstdio>
#include <memory>
#include <type_traits>

#include "memory.hpp"
#include "runtime.hpp"

namespace bitgb::gpu::platform {
namespace {

constexpr cusparseOperation_t kAsItIs = CUSPARSE_OPERATION_NON_TRANSPOSE;

// The share of all terms that the third SpGEMM algorithm forms at a time.
constexpr float kChunkFraction = 0.1F;

void* loaded = nullptr;  // for good: CUDA's libraries cannot be unloaded
cusparseHandle_t library = nullptr;
decltype(&cusparseDestroy) destroy_library = nullptr;

void* find_function(const char* name) {
  void* function = dlsym(loaded, name);
  if (function == nullptr) stop(Status::NoCusparse, "cuSPARSE lacks %s", name);
  return function;
}

// A function of the loaded library, with the type that its header declares.
#define BITGB_CUSPARSE(name) \
  reinterpret_cast<decltype(&cusparse##name)>(find_function("cusparse" #name))

void check(cusparseStatus_t status, const char* what) {
  if (status == CUSPARSE_STATUS_SUCCESS) return;
  const bool memory =
      status == CUSPARSE_STATUS_ALLOC_FAILED || status == CUSPARSE_STATUS_INSUFFICIENT_RESOURCES;
  stop(memory ? Status::NoMemory : Status::NoCusparse, "%s: %s", what,
       BITGB_CUSPARSE(GetErrorString)(status));
}

// The destructor is looked up before its descriptor is made, so that releasing cannot fail.
template <class Handle, class Destroy, class Create, class... Arguments>
auto make_descriptor(const char* what, Destroy destroy, Create create, Arguments... arguments) {
  Handle made = nullptr;
  check(create(&made, arguments...), what);
  return std::unique_ptr<std::remove_pointer_t<Handle>, Destroy>(made, destroy);
}

// alpha and beta are read from the host, and must have the type of the computation.
struct Arithmetic {
  cudaDataType type;
  size_t bytes;
  const void* one;
  const void* zero;
};

template <class T>
Arithmetic arithmetic_in(cudaDataType type) {
  static constexpr T kOne = 1;
  static constexpr T kZero = 0;
  return {type, sizeof(T), &kOne, &kZero};
}

Arithmetic arithmetic_of(Kind kind) {
  return kind == Kind::FP32 ? arithmetic_in<float>(CUDA_R_32F) : arithmetic_in<double>(CUDA_R_64F);
}

auto describe(const Csr& a) {
  const Tiles& pattern = a.pattern;
  return make_descriptor<cusparseSpMatDescr_t>(
      "cusparseCreateCsr", BITGB_CUSPARSE(DestroySpMat), BITGB_CUSPARSE(CreateCsr), pattern.rows,
      pattern.cols, pattern.count, pattern.offsets, pattern.columns, a.values, CUSPARSE_INDEX_32I,
      CUSPARSE_INDEX_32I, CUSPARSE_INDEX_BASE_ZERO, arithmetic_of(a.kind).type);
}

auto describe(const void* values, uint32_t size, cudaDataType type) {
  return make_descriptor<cusparseDnVecDescr_t>("cusparseCreateDnVec", BITGB_CUSPARSE(DestroyDnVec),
                                               BITGB_CUSPARSE(CreateDnVec), size,
                                               const_cast<void*>(values), type);
}

// A step of SpGEMM, which takes a null buffer as a question about its size.
template <class Step>
DeviceArray<std::byte> with_buffer(const char* what, Step step) {
  size_t bytes = 0;
  check(step(&bytes, nullptr), what);
  DeviceArray<std::byte> buffer(bytes + 1);
  check(step(&bytes, buffer.get()), what);
  return buffer;
}

uint32_t entries_of(cusparseSpMatDescr_t matrix) {
  int64_t rows = 0;
  int64_t cols = 0;
  int64_t entries = 0;
  check(BITGB_CUSPARSE(SpMatGetSize)(matrix, &rows, &cols, &entries), "cusparseSpMatGetSize");
  if (entries < 0 || entries > kLargest)
    stop(Status::TooLarge, "the product has over 2^31 entries");
  return static_cast<uint32_t>(entries);
}

}  // namespace

void open_cusparse() {
  if (loaded == nullptr) {
    char name[32];
    std::snprintf(name, sizeof name, "libcusparse.so.%d", CUSPARSE_VER_MAJOR);
    loaded = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    if (loaded == nullptr) stop(Status::NoCusparse, "cuSPARSE does not load: %s", dlerror());
  }
  if (library == nullptr) {
    destroy_library = BITGB_CUSPARSE(Destroy);
    cusparseHandle_t created = nullptr;
    check(BITGB_CUSPARSE(Create)(&created), "cusparseCreate");
    library = created;
  }
  check(BITGB_CUSPARSE(SetStream)(library, stream()), "cusparseSetStream");
}

void close_cusparse() noexcept {
  if (library != nullptr) static_cast<void>(destroy_library(std::exchange(library, nullptr)));
}

void spmv(const Csr& a, bool transposed, const void* x, void* y) {
  const Arithmetic math = arithmetic_of(a.kind);
  const cusparseOperation_t operation = transposed ? CUSPARSE_OPERATION_TRANSPOSE : kAsItIs;
  const auto matrix = describe(a);
  const auto in = describe(x, transposed ? a.pattern.rows : a.pattern.cols, math.type);
  const auto out = describe(y, transposed ? a.pattern.cols : a.pattern.rows, math.type);
  size_t bytes = 0;
  check(BITGB_CUSPARSE(SpMV_bufferSize)(library, operation, math.one, matrix.get(), in.get(),
                                        math.zero, out.get(), math.type, CUSPARSE_SPMV_ALG_DEFAULT,
                                        &bytes),
        "cusparseSpMV_bufferSize");
  const DeviceArray<std::byte> buffer(bytes + 1);
  check(BITGB_CUSPARSE(SpMV)(library, operation, math.one, matrix.get(), in.get(), math.zero,
                             out.get(), math.type, CUSPARSE_SPMV_ALG_DEFAULT, buffer.get()),
        "cusparseSpMV");
}

Csr spgemm(const Csr& left, const Csr& right, SpgemmMemory memory) {
  const Arithmetic math = arithmetic_of(left.kind);
  // Even a matrix without entries must have its offsets.
  auto offsets = DeviceArray<uint32_t>::zeroed(left.pattern.rows + size_t{1});
  Csr result{{1, left.pattern.rows, right.pattern.cols, 0, offsets.get()}, left.kind};
  const auto a = describe(left);
  const auto b = describe(right);
  const auto c = describe(result);
  const auto state = make_descriptor<cusparseSpGEMMDescr_t>("cusparseSpGEMM_createDescr",
                                                            BITGB_CUSPARSE(SpGEMM_destroyDescr),
                                                            BITGB_CUSPARSE(SpGEMM_createDescr));
  const cusparseSpGEMMAlg_t algorithm = memory == SpgemmMemory::Most   ? CUSPARSE_SPGEMM_ALG1
                                        : memory == SpgemmMemory::Less ? CUSPARSE_SPGEMM_ALG2
                                                                       : CUSPARSE_SPGEMM_ALG3;

  // All the steps start with the same arguments.
  const auto step = [&](auto function, auto... rest) {
    return function(library, kAsItIs, kAsItIs, math.one, a.get(), b.get(), math.zero, c.get(),
                    math.type, algorithm, state.get(), rest...);
  };
  const auto estimates = with_buffer("cusparseSpGEMM_workEstimation", [&](size_t* size, void* at) {
    return step(BITGB_CUSPARSE(SpGEMM_workEstimation), size, at);
  });
  // The first algorithm says itself what it needs; the other two have a step for that.
  size_t bytes = 0;
  if (memory == SpgemmMemory::Most) {
    check(step(BITGB_CUSPARSE(SpGEMM_compute), &bytes, nullptr), "cusparseSpGEMM_compute");
  } else {
    with_buffer("cusparseSpGEMM_estimateMemory", [&](size_t* size, void* at) {
      return step(BITGB_CUSPARSE(SpGEMM_estimateMemory), kChunkFraction, size, at,
                  at != nullptr ? &bytes : nullptr);
    });
  }
  const DeviceArray<std::byte> products(bytes + 1);
  check(step(BITGB_CUSPARSE(SpGEMM_compute), &bytes, products.get()), "cusparseSpGEMM_compute");

  const uint32_t entries = entries_of(c.get());
  DeviceArray<uint32_t> columns(entries);
  DeviceArray<std::byte> values(entries * math.bytes);
  if (entries == 0) {
    zero(offsets.get(), (left.pattern.rows + size_t{1}) * sizeof(uint32_t));
  } else {
    check(BITGB_CUSPARSE(CsrSetPointers)(c.get(), offsets.get(), columns.get(), values.get()),
          "cusparseCsrSetPointers");
    zero(values.get(), entries * math.bytes);  // beta is 0, but 0 times a stale NaN would not be
    check(step(BITGB_CUSPARSE(SpGEMM_copy)), "cusparseSpGEMM_copy");
  }
  result.pattern.count = entries;
  result.pattern.offsets = offsets.release();
  result.pattern.columns = columns.release();
  result.values = values.release();
  return result;
}

}  // namespace bitgb::gpu::platform
