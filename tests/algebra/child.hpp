// Checks that run in a child process.
#pragma once

#include <sys/wait.h>
#include <unistd.h>

namespace test {

// Whether `check` returns true in a child of fork. A child that hangs is ended, and fails.
template <class Check>
bool holds_in_child(Check check) {
  constexpr unsigned kSecondsAllowed = 60;
  const pid_t child = fork();
  if (child == 0) {
    alarm(kSecondsAllowed);
    try {
      _exit(check() ? 0 : 1);
    } catch (...) {
      _exit(2);
    }
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

}  // namespace test
