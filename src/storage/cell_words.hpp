// The entries of a sparse pattern as words of a bitmap that has a bit for each cell.
#pragma once

#include <span>

#include "storage/pattern.hpp"
#include "support/function_ref.hpp"

namespace bitgb {

struct CellWord {
  Index word;
  Word bits;
};

// Calls run(entries) in parallel, for ranges that cover the pattern and share no word.
void for_entries_by_word(const Pattern& sparse, FunctionRef<void(Extent)> run);

// Hands over the words that are not zero, a batch at a time and in parallel. No two threads get the
// same word. Allocates nothing once the rows are expanded.
void for_cell_words(const Pattern& sparse, FunctionRef<void(std::span<const CellWord>)> visit);

}  // namespace bitgb
