// Running a program, with no shell, from inside a host that has its own ideas about signals,
// children and descriptors.
#pragma once

#include "algebra/jit/text.hpp"

namespace bitgb::jit {

using Words = List<Text>;

// Splits at white space. Quotes and backslashes work as in a shell, and nothing else is special.
// An open quote is GxB_JIT_ERROR.
Words split_words(std::string_view line);

// Runs the program that the first word names, in the C locale, and waits for it. All that it prints
// goes to a new file. Returns its status as waitpid gives it, or 0 if the host took that first.
// A program that cannot be started is GxB_JIT_ERROR.
int run_program(const Words& command, const Text& output_file);

}  // namespace bitgb::jit
