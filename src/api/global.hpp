// The object behind GrB_GLOBAL: the options that no lower layer needs.
#pragma once

#include "api/handles.hpp"
#include "support/option.hpp"

namespace bitgb {

using PrintFunction = int (*)(const char* format, ...);
using FlushFunction = int (*)();

struct GlobalOptions {
  Option<int> mode{GrB_NONBLOCKING};
  Option<bool> one_based;  // how indices are printed
  Option<PrintFunction> print;
  Option<FlushFunction> flush;

  // The rest is only read back.
  Option<bool> burble;
  Option<bool> read_only_statistics;
  Option<int64_t> hyper_hash{1024};
};

struct Global : Object, GlobalOptions {};

BITGB_HANDLE(GrB_Global, Global, Global)

// Reading or setting an option takes no lock.
Global& global();
// Gives every option its default, and frees the strings.
void reset_global() noexcept;

}  // namespace bitgb
