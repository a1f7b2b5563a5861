// Settings go through functions found by name, because the reference library has only some of them.
#include "sequences/session.hpp"

#include <cstdio>
#include <cstdlib>
#include <string>

#include "harness/allocator.hpp"
#include "model/model.hpp"

namespace sequences {
namespace {

GrB_Info set_global(char* value, int field) {
  using Setter = GrB_Info (*)(GrB_Global, char*, int);
  const auto set = reinterpret_cast<Setter>(model::find_symbol("GrB_Global_set_String"));
  return set(model::predefined<GrB_Global>("GrB_GLOBAL"), value, field);
}

struct Settings {
  explicit Settings(model::Random random)
      : blocking(random.chance(0.2)),
        threads(random.chance(0.25) ? static_cast<int>(random.between(2, 5)) : 0),
        tiles(random.pick({"auto", "auto", "always", "off", "4", "8", "16", "32"})),
        isa(random.pick({"auto", "auto", "avx2", "scalar"})),
        probe(random.pick({"auto", "always"})) {
    // More threads than a team has shares of tasks.
    if (threads != 0 && random.chance(0.15)) threads = 33;
  }

  bool blocking;
  int threads;  // forced on all work, or 0
  std::string tiles, isa, probe;
};

void apply(Settings settings) {
  model::turn_off_reference_jit();
  if (model::linked_library() != model::Library::ours) return;
  if (settings.threads != 0) {
    OK(GxB_Global_Option_set_INT32(GxB_GLOBAL_NTHREADS, settings.threads));
    OK(GxB_Global_Option_set_FP64(GxB_GLOBAL_CHUNK, 1));
  }
  // A variable in the environment wins, which helps to narrow a failure down.
  if (std::getenv("BITGB_TILES") == nullptr) {
    OK(set_global(settings.tiles.data(), BitGB_TILES));
  }
  if (std::getenv("BITGB_PROBE") == nullptr) OK(set_global(settings.probe.data(), BitGB_PROBE));
  if (std::getenv("BITGB_ISA") == nullptr) {
    // Refused if the machine has no such instructions; then the default stays.
    set_global(settings.isa.data(), BitGB_ISA);
  }
}

}  // namespace

void in_session(std::uint64_t seed, bool verbose, const std::function<void()>& work) {
  const Settings settings{model::Random(~seed)};
  if (verbose) {
    std::fprintf(stderr, "%s, forced threads %d, tiles %s, isa %s, probe %s\n",
                 settings.blocking ? "blocking" : "nonblocking", settings.threads,
                 settings.tiles.c_str(), settings.isa.c_str(), settings.probe.c_str());
  }
  const long blocks_before = test::live_blocks();
  OK(test::init(settings.blocking ? GrB_BLOCKING : GrB_NONBLOCKING));
  try {
    apply(settings);
    work();
  } catch (...) {
    test::finalize();
    throw;
  }
  OK(test::finalize());
  const long leaked = test::live_blocks() - blocks_before;
  if (leaked != 0) test::fail(std::to_string(leaked) + " blocks leaked");
}

}  // namespace sequences
