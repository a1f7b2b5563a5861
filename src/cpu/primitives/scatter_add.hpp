// Adding a batch of terms to scattered places of an array, with a loop for each built-in monoid.
#pragma once

#include "algebra/operators.hpp"
#include "support/bits.hpp"

namespace bitgb {

// Term k belongs to columns[k].
struct ScatteredTerms {
  const uint32_t* columns;
  const std::byte* values;
  size_t count;
};

// A sum for each column.
struct SumArray {
  std::byte* values;
  // Where the monoid has a neutral value, sums start as that, and are stored XOR this.
  uint64_t bias = 0;
  // Where it has none, a bit for each sum that has been started. Null if all have.
  Word* started = nullptr;
};

class ScatterAdd {
 public:
  explicit ScatterAdd(const Monoid& monoid);

  // True of the built-in monoids on real types. Adding a term to the neutral value gives that term,
  // even a NaN or a negative zero.
  bool has_neutral() const { return loop_ != nullptr; }
  const uint64_t& neutral() const { return neutral_; }  // its bits

  // Adds the terms in order. Lists each column that gets its first term, perhaps more than once,
  // and returns the end of the list, which needs room for every term.
  uint32_t* operator()(SumArray sums, ScatteredTerms terms, uint32_t* reached) const {
    return has_neutral() ? loop_(sums, terms, reached) : add_one_by_one(sums, terms, reached);
  }

 private:
  uint32_t* add_one_by_one(SumArray sums, ScatteredTerms terms, uint32_t* reached) const;

  const Monoid& monoid_;
  uint32_t* (*loop_)(SumArray sums, ScatteredTerms terms, uint32_t* reached) = nullptr;
  uint64_t neutral_ = 0;
};

}  // namespace bitgb
