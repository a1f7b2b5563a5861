// Taking the multiply out of a structure-only product.
//
// If the right operand is iso or unread, the term of left(i, k) and right(k, j) is a function of
// left(i, k) alone. It is applied once to the left operand, and the kernel only folds.
#pragma once

#include "cpu/primitives/product.hpp"

namespace bitgb {

enum class Side : uint8_t { Left, Right };

// How the multiply sees one operand of a product.
struct Factor {
  const Content* content;
  const Type* type;  // what it is cast to; null if it is not read

  bool is_constant() const { return type == nullptr || content->iso; }
};
Factor factor_of(const Product& product, Side side);

// Whether the operand's values make no difference between its entries.
bool is_structure(const Product& product, Side side);

// The index of left(i, k) * right(k, j) that a positional multiply returns.
enum class TermIndex : uint8_t { None, Row, Inner, Col };
TermIndex term_index(const Product& product);

// The left operand, with each value replaced by its term. The right one is a structure, and for a
// positional multiply the left is held by row. For TermIndex::Col the terms are not known yet, and
// this is iso with any value.
Content left_terms(const Product& product);

// What has to be known of an entry whose terms are all the same.
inline Tally tally_for(const Monoid& add) {
  return add.is_idempotent() ? Tally::Exists : Tally::Count;
}

// Whether each entry of the product is just the number of its terms.
bool counts_terms(const Product& product, const Content& term);

// The result of a product all of whose terms are `term`, or else the column index, from its
// pattern and, for Tally::Count, the unsigned counts on that.
Content from_tally(const Product& product, const Content& term, Content tally);

// The same product as its transpose. The operands' orientations flip, and the mask is left out.
Product transposed(const Product& product);

}  // namespace bitgb
