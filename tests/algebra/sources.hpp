// What the tests of operators given as C source share.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "harness/catch.hpp"

namespace test {

namespace fs = std::filesystem;

// A fixture: the library as a new process finds it, with an empty cache.
struct FreshCache {
  fs::path root;   // for the test's own files
  fs::path cache;  // where the library puts compiled code

  FreshCache() {
    std::string name = fs::temp_directory_path() / "bitgb test's $cache XXXXXX";
    REQUIRE(mkdtemp(name.data()) != nullptr);
    root = name;
    cache = root / "path" / "bitgb";
    setenv("GRAPHBLAS_CACHE_PATH", cache.parent_path().c_str(), 1);
    restart();
  }
  FreshCache(const FreshCache&) = delete;
  FreshCache& operator=(const FreshCache&) = delete;
  ~FreshCache() {
    unsetenv("GRAPHBLAS_CACHE_PATH");
    GrB_finalize();
    init(GrB_NONBLOCKING);
    std::error_code ignored;
    fs::remove_all(root, ignored);
  }

  // Makes the library forget what it has loaded.
  static void restart(int control = GxB_JIT_ON) {
    OK(GrB_finalize());
    OK(init(GrB_NONBLOCKING));
    set_control(control);
  }
  static void set_control(int control) {
    OK(GrB_Global_set_INT32(GrB_GLOBAL, control, GxB_JIT_C_CONTROL));
  }

  std::vector<fs::path> cached_files() const {
    if (!fs::exists(cache)) return {};
    return {fs::directory_iterator(cache), fs::directory_iterator()};
  }
};

// Whether this thread's last failed constructor gave these words.
inline bool failure_says(const std::string& words) {
  const std::string text = error_text(GrB_UnaryOp{});
  UNSCOPED_INFO(text);
  return text.find(words) != std::string::npos;
}

// z = x + term, where the term is a C expression.
inline GrB_Info new_adder(UnaryOp& op, const std::string& term) {
  const std::string source = "void adder(int* z, const int* x) { *z = *x + " + term + "; }";
  return GxB_UnaryOp_new(op.out(), nullptr, GrB_INT32, GrB_INT32, "adder", source.c_str());
}
inline GrB_Info new_adder(UnaryOp& op, int term) { return new_adder(op, std::to_string(term)); }

inline int32_t applied_to_zero(GrB_UnaryOp op) {
  const Vector vector = new_vector(GrB_INT32, 1);
  int32_t value = 0;
  OK(GrB_Vector_setElement_INT32(vector, value, 0));
  OK(GrB_Vector_apply(vector, nullptr, nullptr, op, vector, nullptr));
  OK(GrB_Vector_extractElement_INT32(&value, vector, 0));
  return value;
}

// Whether an adder of this term can be made, and adds `amount`.
inline bool adds(const std::string& term, int amount) {
  UnaryOp op;
  return new_adder(op, term) == GrB_SUCCESS && applied_to_zero(op) == amount;
}
inline bool adds(int amount) { return adds(std::to_string(amount), amount); }

}  // namespace test
