// The options of GrB_GLOBAL under threads and fork.
#include <atomic>
#include <string>
#include <thread>

#include "algebra/child.hpp"
#include "harness/catch.hpp"

using namespace test;

namespace {

const std::string kShortText(10, 'a');
const std::string kLongText(900, 'b');

bool set_preface(const std::string& text) {
  return GxB_Global_Option_set_CHAR(GxB_JIT_C_PREFACE, text.c_str()) == GrB_SUCCESS;
}

// Sets and reads an option of each kind. False if a call fails, or a text is one never set.
bool use_options(bool flip) {
  char preface[1024];
  int32_t threads = 0;
  return set_preface(flip ? kShortText : kLongText) &&
         GrB_Global_get_String(GrB_GLOBAL, preface, GxB_JIT_C_PREFACE) == GrB_SUCCESS &&
         (preface == kShortText || preface == kLongText) &&
         GrB_Global_get_INT32(GrB_GLOBAL, &threads, GxB_NTHREADS) == GrB_SUCCESS &&
         GxB_Global_Option_set(GxB_NTHREADS, threads) == GrB_SUCCESS &&
         GxB_Global_Option_set(GxB_HYPER_SWITCH, GxB_HYPER_DEFAULT) == GrB_SUCCESS &&
         GxB_Global_Option_set_CHAR(BitGB_TRACE, "0") == GrB_SUCCESS;
}

}  // namespace

TEST_CASE("a child of fork uses the options that another thread was using") {
  REQUIRE((use_options(true) && use_options(false)));
  std::atomic<bool> sound{true};
  {
    const std::jthread other([&](const std::stop_token& stop) {
      for (bool flip = false; !stop.stop_requested(); flip = !flip) {
        if (!use_options(flip)) sound = false;
      }
    });
    for (int round = 0; round < 50; ++round) {
      for (int call = 0; call < 200; ++call) REQUIRE(use_options(call % 2 == 0));
      REQUIRE(holds_in_child([] { return use_options(true); }));
    }
  }
  CHECK(sound);
  CHECK(set_preface(""));
}

TEST_CASE("a string option outlives its replacement, and each value is stored once") {
  REQUIRE(set_preface(kShortText));
  const char* first = nullptr;
  OK(GxB_Global_Option_get_CHAR(GxB_JIT_C_PREFACE, &first));
  REQUIRE(set_preface(kLongText));
  CHECK(first == kShortText);

  const AllocationFault no_memory(0);
  CHECK(set_preface(kShortText));
  CHECK_FALSE(set_preface("a value that was never set"));
  CHECK(global_string(GxB_JIT_C_PREFACE) == kShortText);
  CHECK(set_preface(""));
}
