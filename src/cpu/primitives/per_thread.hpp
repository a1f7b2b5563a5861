// Scratch objects for the threads of run_tasks, each made by the thread that first needs it.
#pragma once

#include "support/memory.hpp"

namespace bitgb {

template <class T>
class PerThread {
 public:
  explicit PerThread(int threads) : others_(threads - 1) {}

  template <class Make>
  T& get(int thread, Make&& make) {
    Owned<T>& mine = thread == 0 ? first_ : others_[thread - 1];
    if (mine == nullptr) mine = make();
    return *mine;
  }

 private:
  Owned<T> first_;  // apart, so that a serial call allocates no list
  List<Owned<T>> others_;
};

}  // namespace bitgb
