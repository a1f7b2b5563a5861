#include "algebra/jit/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

namespace bitgb::jit {
namespace {

bool is_one_of(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

// Takes one word off the front of a line that does not begin with white space.
Text take_word(std::string_view& line, std::string_view spaces) {
  Text word;
  char quote = '\0';
  for (; !line.empty() && (quote != '\0' || !is_one_of(line[0], spaces)); line.remove_prefix(1)) {
    const bool escapes = line[0] == '\\' && line.size() > 1 &&
                         (quote == '\0' || (quote == '"' && is_one_of(line[1], "\"\\$`")));
    if (escapes) {
      line.remove_prefix(1);
      if (line[0] != '\n') word += line[0];
    } else if (line[0] == quote) {
      quote = '\0';
    } else if (quote == '\0' && is_one_of(line[0], "'\"")) {
      quote = line[0];
    } else {
      word += line[0];
    }
  }
  if (quote != '\0') fail(GxB_JIT_ERROR, "a quote is not closed in %.200s", word.c_str());
  return word;
}

// The functions that prepare a spawn fail only for want of memory.
void require_prepared(int error) {
  if (error != 0) fail(GrB_OUT_OF_MEMORY, "cannot start a program: %s", std::strerror(error));
}

template <class T, int (*Init)(T*), int (*Release)(T*)>
struct SpawnObject {
  T value;
  SpawnObject() { require_prepared(Init(&value)); }
  SpawnObject(const SpawnObject&) = delete;
  SpawnObject& operator=(const SpawnObject&) = delete;
  ~SpawnObject() { Release(&value); }
};
using Attributes = SpawnObject<posix_spawnattr_t, posix_spawnattr_init, posix_spawnattr_destroy>;
using FileActions = SpawnObject<posix_spawn_file_actions_t, posix_spawn_file_actions_init,
                                posix_spawn_file_actions_destroy>;

// A child inherits ignored and blocked signals, and a compiler that ignores SIGCHLD cannot wait for
// its assembler.
void restore_signals(posix_spawnattr_t* attributes) {
  sigset_t signals;
  sigfillset(&signals);
  require_prepared(posix_spawnattr_setsigdefault(attributes, &signals));
  sigemptyset(&signals);
  require_prepared(posix_spawnattr_setsigmask(attributes, &signals));
  require_prepared(
      posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK));
}

// The child opens its own streams, so the host's may be closed. A pipe would not do: a process that
// the host forks meanwhile would keep it open, and its reader waiting.
void redirect_streams(posix_spawn_file_actions_t* actions, const Text& output_file) {
  require_prepared(
      posix_spawn_file_actions_addopen(actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0));
  require_prepared(posix_spawn_file_actions_addopen(actions, STDOUT_FILENO, output_file.c_str(),
                                                    O_WRONLY | O_CREAT | O_EXCL, 0600));
  require_prepared(posix_spawn_file_actions_adddup2(actions, STDOUT_FILENO, STDERR_FILENO));
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)
  require_prepared(posix_spawn_file_actions_addclosefrom_np(actions, STDERR_FILENO + 1));
#endif
}

List<const char*> child_environment() {
  List<const char*> variables{"LC_ALL=C"};
  // Some servers clear their environment, and GCC finds its own parts through PATH.
  if (std::getenv("PATH") == nullptr) variables.push_back("PATH=/bin:/usr/bin");
  for (char** variable = environ; variable != nullptr && *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with("LC_ALL=")) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

}  // namespace

Words split_words(std::string_view line) {
  constexpr std::string_view kSpaces = " \t\r\n";
  Words words;
  while (!line.empty()) {
    if (is_one_of(line[0], kSpaces)) {
      line.remove_prefix(1);
    } else if (Text word = take_word(line, kSpaces); !word.empty()) {
      words.push_back(std::move(word));
    }
  }
  return words;
}

int run_program(const Words& command, const Text& output_file) {
  List<const char*> arguments;
  for (const Text& word : command) arguments.push_back(word.c_str());
  arguments.push_back(nullptr);
  const List<const char*> environment = child_environment();
  Attributes attributes;
  restore_signals(&attributes.value);
  FileActions actions;
  redirect_streams(&actions.value, output_file);

  pid_t child = 0;
  const int error = posix_spawnp(&child, arguments[0], &actions.value, &attributes.value,
                                 const_cast<char* const*>(arguments.data()),
                                 const_cast<char* const*>(environment.data()));
  if (error != 0) fail(GxB_JIT_ERROR, "cannot run %.200s: %s", arguments[0], std::strerror(error));

  // If the host ignores SIGCHLD or reaps every child, this fails, but only once the child has
  // ended.
  int status = 0;
  return TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) == child ? status : 0;
}

}  // namespace bitgb::jit
