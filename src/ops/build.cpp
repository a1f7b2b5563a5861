#include "ops/build.hpp"

#include <cstring>

#include "cpu/primitives/batch.hpp"
#include "ops/checks.hpp"
#include "storage/convert.hpp"
#include "storage/csr/assemble.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

void check_build(const Matrix& c, const Tuples& tuples, const BinaryOp* dup) {
  if (c.nvals() != 0) {
    fail(GrB_OUTPUT_NOT_EMPTY, "the output already has %" PRIu64 " entries", c.nvals());
  }
  if (tuples.count > kLargestDimension) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " tuples are too many: the limit is 2^60", tuples.count);
  }
  require_cast(c.type(), *tuples.type, "the array of values");
  if (dup == nullptr) return;
  require_no_indices(*dup, "a dup operator");
  require_one_type(*dup, "a dup operator");
  require_cast(c.type(), *dup->z_type, "the dup operator's result");
}

bool are_all_equal(const Tuples& tuples) {
  const auto* values = static_cast<const std::byte*>(tuples.values);
  const size_t size = tuples.type->size;
  return tuples.iso || std::memcmp(values, values + size, (tuples.count - 1) * size) == 0;
}

// Gives each entry of a batch its first tuple's value, or its last's.
class ValueBuilder {
 public:
  ValueBuilder(const SortedTuples& sorted, ValueArray tuples, const BinaryOp* dup, const Type& type)
      : sorted_(sorted), tuples_(tuples), dup_(dup), type_(type) {}

  Buffer build() const {
    const Index entries = sorted_.pattern->entries();
    Buffer values(array_bytes(entries, type_.size));
    std::byte* to = values.edit();
    parallel_ranges(entries, entries, [&](Index begin, Index end) {
      copy_one_each({begin, end}, to);
      if (dup_ != nullptr && sorted_.has_duplicates()) fold_the_rest({begin, end}, to);
    });
    return values;
  }

 private:
  Places chosen_tuples(Index first, size_t count, Index* scratch) const {
    if (!sorted_.has_duplicates()) {
      return sorted_.order.size() != 0 ? Places::listed(sorted_.order.data() + first)
                                       : Places{first};
    }
    for (size_t k = 0; k < count; ++k) {
      scratch[k] = dup_ != nullptr ? sorted_.tuple(sorted_.first[first + k])
                                   : sorted_.last_tuple_of(first + k);
    }
    return Places::listed(scratch);
  }

  void copy_one_each(Extent entries, void* values) const {
    const size_t step = std::min(batch_capacity({tuples_.type, &type_}), kBatchEntries);
    Reader reader(tuples_, &type_);
    Writer writer(values, type_, type_);
    Index scratch[kBatchEntries];
    for (Index at = entries.begin; at < entries.end; at += step) {
      const size_t count = std::min(step, entries.end - at);
      const Places tuples = chosen_tuples(at, count, scratch);
      writer.write({at}, reader.read(tuples, count, writer.target({at})), count);
    }
  }

  // In rounds: each folds one more tuple into every entry of a batch that has one left.
  void fold_the_rest(Extent entries, void* values) const {
    Combiner combiner(*dup_, {values, &type_}, tuples_, values, type_);
    const size_t capacity = std::min(combiner.capacity(), kBatchEntries);
    const Index* first = sorted_.first.data();
    Index open[kBatchEntries];
    Index tuples[kBatchEntries];
    for (Index entry = entries.begin; entry < entries.end;) {
      size_t count = 0;
      for (; entry < entries.end && count < capacity; ++entry) {
        open[count] = entry;
        count += first[entry + 1] - first[entry] > 1;
      }
      for (Index round = 1; count != 0; ++round) {
        for (size_t k = 0; k < count; ++k) tuples[k] = sorted_.tuple(first[open[k]] + round);
        combiner.run(Places::listed(open), Places::listed(tuples), Places::listed(open), count);
        const auto is_done = [&](Index at) { return first[at] + round + 1 == first[at + 1]; };
        count = std::remove_if(open, open + count, is_done) - open;
      }
    }
  }

  const SortedTuples& sorted_;
  ValueArray tuples_;
  const BinaryOp* dup_;
  const Type& type_;
};

}  // namespace

void build(Matrix& c, const Tuples& tuples, Duplicates duplicates) {
  const BinaryOp* dup = duplicates.op;
  check_build(c, tuples, dup);
  if (tuples.count == 0) return;
  const bool by_col = c.by_col();
  const SortedTuples sorted =
      by_col ? sort_tuples({tuples.cols, tuples.rows, tuples.count}, c.ncols(), c.nrows(), true)
             : sort_tuples({tuples.rows, tuples.cols, tuples.count}, c.nrows(), c.ncols(), false);
  if (sorted.has_duplicates() && dup == nullptr && !duplicates.keep_last) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " tuples repeat an earlier one's indices, and dup is NULL",
         tuples.count - sorted.pattern->entries());
  }
  const Type& type = dup != nullptr ? *dup->z_type : c.type();
  const bool all_equal = are_all_equal(tuples);
  Content content{&type, sorted.pattern, {}, false, by_col};
  content.iso = all_equal && (dup == nullptr || !sorted.has_duplicates());
  content.values =
      content.iso
          ? cast_value(type, {tuples.type, tuples.values})
          : ValueBuilder(sorted, {tuples.values, tuples.type, all_equal}, dup, type).build();
  c.store(with_iso_detected(as_type(std::move(content), c.type())));
}

}  // namespace bitgb
