#include "algebra/jit/compiler.hpp"

#include <sys/auxv.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __x86_64__
#include <cpuid.h>
#endif

#include <algorithm>
#include <array>

#include "algebra/jit/settings.hpp"
#include "algebra/jit/source.hpp"

namespace bitgb::jit {
namespace {

// These follow the program's flags, which cannot do without them. A hidden function can be inlined,
// and is not confused with one of the host's that has its name. The loops pass operands as bytes.
constexpr std::string_view kRequiredFlags =
    "-fPIC -shared -fvisibility=hidden -fno-strict-aliasing";
// Room for the compiler's words in an Error, beside the name and ours.
constexpr size_t kLongestSummary = sizeof Error::text - GxB_MAX_NAME_LEN - 64;

void add_words(Words& words, std::string_view line) {
  for (Text& word : split_words(line)) words.push_back(std::move(word));
}

// The instruction sets of this processor, as bytes to compare.
Text processor_features() {
  std::array<unsigned long, 6> features{getauxval(AT_HWCAP), getauxval(AT_HWCAP2)};
#ifdef __x86_64__
  unsigned a = 0, b = 0, c = 0, d = 0;
  if (__get_cpuid(1, &a, &b, &c, &d) != 0) features[2] = c;
  if (__get_cpuid_count(7, 0, &a, &b, &c, &d) != 0) {
    features[3] = b;
    features[4] = c;
    features[5] = d;
  }
#endif
  return {reinterpret_cast<const char*>(features.data()), sizeof features};
}

// The lines that report errors, since warnings may come first and crowd them out. All the lines if
// none looks like an error.
Text error_lines(const Text& output) {
  Text errors;
  for (std::string_view rest = output; !rest.empty();) {
    const std::string_view line = rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    rest.remove_prefix(line.size());
    const auto has = [&](const char* words) { return line.find(words) != std::string_view::npos; };
    if (has("error: ") || has("ld: ") || has("undefined reference")) errors += line;
  }
  return errors.empty() ? output : errors;
}

Text summary_of(const Text& output) {
  Text summary = error_lines(output);
  if (summary.size() > kLongestSummary) {
    // Python refuses a text that ends inside a UTF-8 character.
    size_t end = kLongestSummary;
    while (end > 0 && (summary[end] & 0xc0) == 0x80) --end;
    summary.resize(end);
  }
  while (summary.ends_with('\n')) summary.pop_back();
  return summary;
}

[[noreturn]] void fail_to_compile(const char* name, int status, const Text& output) {
  if (!output.empty()) {
    fail(GxB_JIT_ERROR, "%s does not compile: %s", name, summary_of(output).c_str());
  }
  const bool killed = WIFSIGNALED(status);
  fail(GxB_JIT_ERROR, "the compiler made nothing of %s, and ended in silence with %s %d", name,
       killed ? "signal" : "status", killed ? WTERMSIG(status) : WEXITSTATUS(status));
}

// Reads the rule for make that -MMD wrote: "target: source header...".
bool lists_headers(Text rule) {
  std::erase_if(rule, [](char c) { return c == '\'' || c == '"'; });  // make has no quotes
  return split_words(rule).size() > 2;
}

}  // namespace

Compiler::Compiler() : before_source_(split_words(settings().compiler.get())) {
  if (before_source_.empty()) fail(GxB_JIT_ERROR, "GxB_JIT_C_COMPILER_NAME names no compiler");
  add_words(before_source_, settings().compiler_flags.get());
  add_words(before_source_, settings().linker_flags.get());
  add_words(before_source_, kRequiredFlags);
  add_words(after_source_, settings().libraries.get());
  add_words(after_source_, "-lm");
}

// The compiler's file is no part of this: a cache must serve a machine that has none.
Text Compiler::identity() const {
  Text text;
  for (const Words* words : {&before_source_, &after_source_}) {
    for (const Text& word : *words) {
      text.append(word.c_str(), word.size() + 1);
      // Machines that share a home folder may each mean something else by -march=native.
      if (word.ends_with("=native")) text += processor_features();
    }
    text += '\0';
  }
  return text;
}

Compiled Compiler::compile(const char* name, const Text& source, const WorkFolder& folder) const {
  const Text source_file = folder.file("source.c");
  const Text rule_file = folder.file("source.d");
  const Text output_file = folder.file("output.txt");
  const Text library = folder.file("library.so");
  append_to_file(source_file.c_str(), source);

  Words command = before_source_;
  // A compiler may lack OpenMP, so it is no default. But without it "omp atomic" would be ignored.
  if (uses_openmp(source)) add_words(command, "-fopenmp -include omp.h");
  command.insert(command.end(), {"-MMD", "-MF", rule_file, "-o", library, source_file});
  command.insert(command.end(), after_source_.begin(), after_source_.end());
  const int status = run_program(command, output_file);

  const Text output = read_file(output_file);
  write_to_error_log(output);
  if (status != 0 || access(library.c_str(), F_OK) != 0) fail_to_compile(name, status, output);
  return {library, lists_headers(read_file(rule_file))};
}

void write_to_error_log(std::string_view text) {
  const char* log = settings().error_log;
  if (*log == '\0' || text.empty()) return;
  // A log that cannot be written must not hide the error that it was to hold.
  objection_to([&] { append_to_file(log, text); });
}

}  // namespace bitgb::jit
