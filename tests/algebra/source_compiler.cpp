// Types and operators given only as C source: the compiler, the cache, and the hosts they run in.
#include <sys/stat.h>

#include <atomic>
#include <csignal>
#include <fstream>
#include <thread>

#include "algebra/child.hpp"
#include "algebra/sources.hpp"

using namespace test;

namespace {

std::string quoted_word(const fs::path& path) {
  std::string word;
  for (const char c : path.string()) word += {'\\', c};
  return word;
}

void add_five(void* z, const void* x) {
  *static_cast<int32_t*>(z) = *static_cast<const int32_t*>(x) + 5;
}

void reap_children(int /*signal*/) {
  const int saved = errno;
  while (waitpid(-1, nullptr, WNOHANG) > 0) {
  }
  errno = saved;
}

bool compiles_and_reports_errors() {
  return adds(1) && !adds("nonsense", 0) && failure_says("nonsense");
}

}  // namespace

TEST_CASE_METHOD(FreshCache, "each control level allows one step more") {
  UnaryOp first, op;
  Type type;
  OK(new_adder(first, 1));
  for (const int control : {GxB_JIT_OFF, GxB_JIT_PAUSE}) {
    set_control(control);
    RETURNS(GrB_NULL_POINTER, new_adder(op, 1));
    CHECK(failure_says("GxB_JIT_C_CONTROL"));
    RETURNS(GrB_INVALID_VALUE, GxB_Type_new(type.out(), 0, "t", "typedef int t;"));
    CHECK(applied_to_zero(first) == 1);
  }
  first.reset();
  set_control(GxB_JIT_RUN);
  CHECK(adds(1));

  restart(GxB_JIT_RUN);
  RETURNS(GrB_NULL_POINTER, new_adder(op, 1));
  set_control(GxB_JIT_LOAD);
  CHECK(adds(1));
  RETURNS(GrB_NULL_POINTER, new_adder(op, 2));
  set_control(GxB_JIT_ON);
  CHECK(adds(2));
  CHECK(cached_files().size() == 2);
}

TEST_CASE_METHOD(FreshCache, "only source that is not in the cache needs a compiler") {
  REQUIRE(adds(1));
  restart();
  CHECK(holds_in_child([&] {
    setenv("PATH", root.c_str(), 1);
    UnaryOp op;
    OK(GxB_UnaryOp_new(op.out(), add_five, GrB_INT32, GrB_INT32, "no name", "and no C"));
    return applied_to_zero(op) == 5 && adds(1) && new_adder(op, 2) == GxB_JIT_ERROR &&
           failure_says("cannot run cc: No such file");
  }));
}

TEST_CASE_METHOD(FreshCache, "a failure has the compiler's words, and the log has them all") {
  const fs::path log = root / "log";
  const Setting logging(GxB_JIT_ERROR_LOG, log);
  std::string warnings;
  for (int line = 0; line < 50; ++line) warnings += "\n#warning chatter";
  UnaryOp op;
  RETURNS(GxB_JIT_ERROR, new_adder(op, warnings + "\nmisspelt"));
  CHECK(op.get() == nullptr);
  CHECK(failure_says("<definition of adder>:52:1: error: "));
  CHECK(failure_says("misspelt"));
  std::string logged;
  std::getline(std::ifstream(log), logged, '\0');
  CHECK(logged.find("chatter") < logged.rfind("misspelt"));

  RETURNS(GxB_JIT_ERROR, new_adder(op, "0; extern int absent(void); *z = absent()"));
  CHECK(failure_says("undefined symbol: absent"));
  RETURNS(GxB_JIT_ERROR, GxB_UnaryOp_new(op.out(), nullptr, GrB_BOOL, GrB_BOOL, "other", "int f;"));
  CHECK(failure_says("'other'"));
  {
    const Setting libraries(GxB_JIT_C_LIBRARIES, "-labsent");
    RETURNS(GxB_JIT_ERROR, new_adder(op, 1));
    CHECK(failure_says("-labsent"));
  }
  {
    const Setting compiler(GxB_JIT_C_COMPILER_NAME, "false");
    RETURNS(GxB_JIT_ERROR, new_adder(op, 1));
    CHECK(failure_says("status 1"));
  }
  CHECK(cached_files().empty());
  CHECK(adds(1));
}

TEST_CASE_METHOD(FreshCache, "flags are split into words, and nothing in them is expanded") {
  const Setting compiler(GxB_JIT_C_COMPILER_NAME, " cc  -DONE=1");
  const Setting flags(GxB_JIT_C_COMPILER_FLAGS,
                      R"(-DSUM='2 + 3' "-DTEXT=\"$HOME;*\"" -DFOUR=2\ *\ 2)");
  CHECK(adds("ONE + SUM + FOUR + sizeof TEXT", 1 + 5 + 4 + sizeof "$HOME;*"));

  const Setting unclosed(GxB_JIT_C_LINKER_FLAGS, "'-shared");
  CHECK_FALSE(adds(1));
  CHECK(failure_says("quote is not closed"));
  const Setting nothing(GxB_JIT_C_COMPILER_NAME, " ");
  CHECK_FALSE(adds(1));
  CHECK(failure_says("names no compiler"));
}

TEST_CASE_METHOD(FreshCache,
                 "no stale code is used after a flag, the preface or a header changes") {
  for (const int amount : {1, 2}) {
    const std::string digit = std::to_string(amount);
    restart();
    {
      const Setting flags(GxB_JIT_C_COMPILER_FLAGS, "-DAMOUNT=" + digit);
      CHECK(adds("AMOUNT", amount));
    }
    {
      const Setting preface(GxB_JIT_C_PREFACE, "#define AMOUNT " + digit);
      CHECK(adds("AMOUNT", amount));
    }
    std::ofstream(root / "amount.h") << "#define AMOUNT " << digit << "\n";
    for (const int control : {GxB_JIT_ON, GxB_JIT_LOAD}) {
      restart(control);
      const Setting flags(GxB_JIT_C_COMPILER_FLAGS, "-I" + quoted_word(root));
      const Setting preface(GxB_JIT_C_PREFACE, "#include \"amount.h\"");
      CHECK(holds_in_child([&] { return adds("AMOUNT", amount); }));  // once in each process
    }
  }
}

TEST_CASE_METHOD(FreshCache, "nothing is loaded that another user could have changed") {
  const mode_t mask = umask(0);
  const bool compiled = adds(1);
  umask(mask);
  REQUIRE(compiled);
  const fs::path file = cached_files().at(0);
  const auto loads = [] {
    restart(GxB_JIT_LOAD);
    return adds(1);
  };
  REQUIRE(loads());

  for (const fs::path& path : {file, cache, cache.parent_path(), root}) {
    INFO(path);
    for (const fs::perms write : {fs::perms::group_write, fs::perms::others_write}) {
      fs::permissions(path, write, fs::perm_options::add);
      CHECK_FALSE(loads());
      fs::permissions(path, write, fs::perm_options::remove);
    }
    if (geteuid() == 0 && chown(path.c_str(), 1, -1) == 0) {
      CHECK_FALSE(loads());
      REQUIRE(chown(path.c_str(), 0, -1) == 0);
    }
  }

  SECTION("the sticky bit guards a parent, but not the cache itself") {
    fs::permissions(root, fs::perms::all | fs::perms::sticky_bit);
    CHECK(loads());
    fs::permissions(cache, fs::perms::all | fs::perms::sticky_bit);
    CHECK_FALSE(loads());
    CHECK(failure_says("other users can write to"));
    set_control(GxB_JIT_ON);
    CHECK(adds(2));
    CHECK(cached_files().size() == 1);
  }
  SECTION("a link to a folder is judged by where it leads") {
    fs::create_directory(root / "elsewhere");
    fs::permissions(root / "elsewhere", fs::perms::owner_all);
    fs::rename(cache, root / "elsewhere" / "moved");
    fs::create_directory_symlink(root / "elsewhere" / "moved", cache);
    CHECK(loads());
    fs::permissions(root / "elsewhere", fs::perms::all);
    CHECK_FALSE(loads());
  }
  SECTION("a link to a file is not followed") {
    fs::rename(file, root / "moved.so");
    fs::create_symlink(root / "moved.so", file);
    CHECK_FALSE(loads());
  }
}

TEST_CASE_METHOD(FreshCache, "a damaged file in the cache is replaced") {
  REQUIRE(holds_in_child([] { return adds(1); }));
  std::ofstream(cached_files().at(0)) << "no library";
  CHECK(adds(1));
  restart(GxB_JIT_LOAD);
  CHECK(adds(1));
}

TEST_CASE_METHOD(FreshCache, "the cache follows the environment, and can be done without") {
  CHECK(global_string(GxB_JIT_CACHE_PATH) == cache.parent_path());
  const fs::path temporary = root / "tmp";
  fs::create_directory(temporary);
  fs::permissions(temporary, fs::perms::owner_all);
  CHECK(holds_in_child([&] {
    clearenv();
    setenv("TMPDIR", temporary.c_str(), 1);
    restart();
    if (!global_string(GxB_JIT_CACHE_PATH).empty() || !adds(1)) return false;
    for (const char* home : {"/dev/null", root.c_str()}) {
      setenv("HOME", home, 1);
      restart();
      if (!adds(1)) return false;
    }
    return true;
  }));
  CHECK(fs::is_empty(temporary));
  CHECK_FALSE(fs::is_empty(root / ".cache" / "bit-graphblas" / "bitgb"));
}

TEST_CASE_METHOD(FreshCache,
                 "the host may ignore SIGCHLD, reap every child, or close its streams") {
  const int host = GENERATE(0, 1, 2);
  CHECK(holds_in_child([&] {
    if (host == 0) std::signal(SIGCHLD, SIG_IGN);
    if (host == 1) std::signal(SIGCHLD, reap_children);
    if (host == 2) {
      for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) close(stream);
    }
    return compiles_and_reports_errors();
  }));
}

TEST_CASE_METHOD(FreshCache, "threads and their forked children fill one cache at once") {
  constexpr int kOperators = 4;
  std::atomic<int> failures{0};
  const auto make_all = [] {
    bool sound = true;
    for (int amount = 0; amount < kOperators; ++amount) sound = adds(amount) && sound;
    return sound;
  };
  {
    const std::jthread compiling([&] { failures += make_all() ? 0 : 1; });
    const std::jthread forking([&] { failures += holds_in_child(make_all) ? 0 : 1; });
    failures += holds_in_child(make_all) ? 0 : 1;
  }
  CHECK(failures == 0);
  CHECK(cached_files().size() == kOperators);
}
