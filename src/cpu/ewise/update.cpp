#include "cpu/ewise/update.hpp"

#include "cpu/ewise/union.hpp"
#include "cpu/primitives/bitmaps.hpp"
#include "cpu/primitives/mask.hpp"
#include "storage/convert.hpp"
#include "storage/format_policy.hpp"

namespace bitgb {
namespace {

// Whether writing the expression cannot fail halfway.
bool needs_no_memory(const Expression& e, const Content& content, const BinaryOp* accum) {
  const auto fits = [](const Operator* op) {
    return op == nullptr || (fits_batch(op->x_type) && fits_batch(op->y_type));
  };
  return fits_batch(content.type) && fits_batch(e.type) && fits_batch(e.x.type) &&
         fits_batch(e.y.type) && fits(e.op) && fits(accum);
}

// An operand that holds the output's own values reads each cell just before it is written, so it
// need not count as a sharer. While this lives, such operands are detached.
class DetachedAliases {
 public:
  DetachedAliases(const Content& output, Expression& expression) : output_(output) {
    for (Content* operand : {&expression.x, &expression.y}) {
      if (operand->type != output.type || operand->iso || operand->pattern->is_sparse() ||
          !operand->values.same_as(output.values)) {
        continue;
      }
      operand->values = {};
      aliases_[count_++] = operand;
    }
  }
  ~DetachedAliases() {
    for (Content* operand : std::span(aliases_, count_)) operand->values = output_.values;
  }

 private:
  const Content& output_;
  Content* aliases_[2] = {};
  size_t count_ = 0;
};

// The entries of a batch that fall on one side of a test.
struct Share {
  size_t count = 0;
  Index places[kBatchEntries];  // in the batch
  Index cells[kBatchEntries];

  void add_if(bool belongs, Index place, Index cell) {
    places[count] = place;
    cells[count] = cell;
    count += belongs;
  }
};

// Accumulates batches of values into the cells of a bitmap or full matrix.
class CellAccumulator {
 public:
  CellAccumulator(const Content& content, void* values, const BinaryOp& accum, const Type& given)
      : present_(content.pattern->is_bitmap() ? content.pattern->bits() : nullptr),
        combiner_(accum, {values, content.type}, {nullptr, &given}, values, *content.type),
        reader_({nullptr, &given}, &given),
        writer_(values, *content.type, given) {}

  void add(Places cells, const void* values, size_t count) {
    combiner_.point_y_at(values);
    const size_t matches = present_ != nullptr ? count_present(cells, count) : count;
    if (matches == count) return combiner_.run(cells, {}, cells, count);
    if (matches == 0) return writer_.write(cells, values, count);
    Share old;
    Share fresh;
    for (size_t k = 0; k < count; ++k) {
      const bool is_old = test_bit(present_, cells[k]);
      old.add_if(is_old, k, cells[k]);
      fresh.add_if(!is_old, k, cells[k]);
    }
    reader_.point_at(values);
    writer_.write(Places::listed(fresh.cells),
                  reader_.read(Places::listed(fresh.places), fresh.count), fresh.count);
    combiner_.run(Places::listed(old.cells), Places::listed(old.places), Places::listed(old.cells),
                  old.count);
  }

 private:
  size_t count_present(Places cells, size_t count) const {
    size_t matches = 0;
    if (cells.list != nullptr) {
      for (size_t k = 0; k < count; ++k) matches += test_bit(present_, cells.list[k]);
      return matches;
    }
    for (size_t k = 0; k < count; k += 64) {
      matches += count_bits(load_bits(present_, cells.first + k, std::min<size_t>(64, count - k)));
    }
    return matches;
  }

  const Word* present_;
  Combiner combiner_;
  Reader reader_;
  Writer writer_;
};

void accumulate_into_cells(const Content& content, void* values, const Expression& e,
                           const BinaryOp& accum) {
  Needs needs = Evaluator::needs(e, *content.type);
  needs.cells = true;
  needs.capacity = std::min({needs.capacity, content.pattern->is_full() ? SIZE_MAX : kBatchEntries,
                             batch_capacity({accum.x_type, accum.y_type, accum.z_type})});
  for_each_range(*e.pattern, needs, [&](Extent range) {
    Evaluator evaluator(e);
    Scratch computed(e.type);
    CellAccumulator accumulator(content, values, accum, *e.type);
    walk_writing(e, range, needs, {values, *content.type}, !accum.is_user(),
                 [&](const Batch& batch) {
                   accumulator.add(batch.cells, evaluator(batch, computed.data()), batch.count);
                 });
  });
}

// Whether every value that the update writes is the one that an iso matrix has.
bool stays_iso(const Content& content, const Update& update) {
  if (!content.iso || !update.entries.is_constant()) return false;
  const Type& type = *content.type;
  const auto is_same = [&](const Expression& e) {
    return same_value(content.values, constant_value(e, type), type);
  };
  if (update.accum == nullptr) return is_same(update.entries);
  return (content.pattern->is_full() || is_same(update.entries)) &&
         is_same(Expression::binary(*update.accum, content, evaluate(update.entries)));
}

// Whether the update would give a value for each cell to a bitmap that has few entries.
bool outgrows_bits(const Content& content, const Update& update) {
  return content.iso && is_mostly_empty_bitmap(*content.pattern) && update.entries.entries() != 0 &&
         !stays_iso(content, update);
}

// The entries as a matrix of the output's type, where that takes no pass over them, and their rows
// are so long that a loop for each beats batches.
std::optional<Content> ready_entries(const Update& update, const Type& type) {
  constexpr Index kShortestRow = 16;
  const Expression& e = update.entries;
  const Pattern& pattern = *e.pattern;
  if (update.accum != nullptr || update.erased != nullptr || !pattern.is_sparse() ||
      pattern.is_tiles_only() ||
      pattern.compressed().stored_rows > 1 + pattern.entries() / kShortestRow)
    return std::nullopt;
  if (e.is_constant()) return Content{&type, e.pattern, constant_value(e, type), true};
  const bool is_copy = e.kind == Expression::Kind::Copy && e.x.pattern == e.pattern &&
                       e.x.type == &type && e.type == &type;
  return is_copy ? std::optional(e.x) : std::nullopt;
}

// Every step that can fail comes before the first that changes the value.
void update_dense(Content& content, Update& update) {
  Expression& entries = update.entries;
  const bool writes_values = entries.entries() != 0 && !stays_iso(content, update);
  const std::optional<Content> ready = ready_entries(update, *content.type);
  prepare_evaluation(entries);
  prepare_walk(*entries.pattern, {.cells = true});
  if (update.erased != nullptr) prepare_walk(*update.erased, {.cells = true});
  std::byte* values = nullptr;
  if (writes_values) {
    if (content.iso) content = without_iso(content);
    const DetachedAliases detached(content, entries);
    values = content.values.edit();
  }
  if (update.erased != nullptr && content.pattern->is_full()) content = as_bitmap(content);
  Pattern* bitmap = content.pattern->is_bitmap() ? &content.edit_bitmap() : nullptr;
  Word* bits = bitmap != nullptr ? bitmap->edit_bits() : nullptr;

  if (ready) {
    const Index added = put_entries(values, bits, *ready);
    if (bitmap != nullptr) bitmap->set_entries(bitmap->entries() + added);
    return;
  }
  if (writes_values && update.accum != nullptr) {
    accumulate_into_cells(content, values, entries, *update.accum);
  } else if (writes_values) {
    evaluate_into_cells(entries, values, *content.type);
  }
  if (bitmap == nullptr) return;
  Index count = bitmap->entries();
  if (update.erased != nullptr) count -= clear_cells(bits, *update.erased);
  if (count != bitmap->value_slots()) count += set_cells(bits, *entries.pattern);
  bitmap->set_entries(count);
}

Content updated_sparse(const Content& content, Update update) {
  const Type& type = *content.type;
  Expression old = Expression::copy(content);
  if (update.erased != nullptr) apply_mask(old, {update.erased, true});
  if (old.entries() == 0) return evaluate(std::move(update.entries), type);
  if (update.entries.entries() == 0) return evaluate(std::move(old));
  if (update.accum == nullptr) return overlay(std::move(old), std::move(update.entries), type);
  const Content kept = evaluate(std::move(old));
  const Content fresh = evaluate(std::move(update.entries));
  return matrix_union(Expression::copy(kept), Expression::copy(fresh),
                      Expression::binary(*update.accum, kept, fresh), type);
}

bool erases_or_overwrites_all(const Content& content, const Update& update) {
  const auto covers = [&](const PatternRef& cells) {
    return cells != nullptr && (cells->is_full() || cells == content.pattern);
  };
  return content.nvals() == 0 || covers(update.erased) ||
         (update.accum == nullptr && covers(update.entries.pattern));
}

// Whether new values can be computed on the pattern as it is, and there are none to overwrite.
bool accumulates_on_same_pattern(const Content& content, const Update& update) {
  return update.accum != nullptr && update.erased == nullptr &&
         (content.iso || content.pattern->is_sparse()) &&
         same_entries(*content.pattern, *update.entries.pattern);
}

// Drops an erasure of no cells. False if nothing is left to do.
bool changes_anything(Update& update) {
  if (update.erased != nullptr && update.erased->entries() == 0) update.erased = nullptr;
  return update.erased != nullptr || update.entries.entries() != 0;
}

}  // namespace

Content updated(Content content, Update update) {
  if (!changes_anything(update)) return content;
  if (erases_or_overwrites_all(content, update))
    return evaluate(std::move(update.entries), *content.type);
  if (accumulates_on_same_pattern(content, update)) {
    Content fresh = evaluate(std::move(update.entries));
    fresh.pattern = content.pattern;
    return evaluate(Expression::binary(*update.accum, content, std::move(fresh)), *content.type);
  }
  if (outgrows_bits(content, update)) content = as_sparse(std::move(content));
  if (content.pattern->is_sparse()) return updated_sparse(content, std::move(update));
  update_dense(content, update);
  return content;
}

bool update_in_place(Content& content, Update& update) {
  if (!changes_anything(update)) return true;
  if (erases_or_overwrites_all(content, update) || accumulates_on_same_pattern(content, update) ||
      outgrows_bits(content, update) || !needs_no_memory(update.entries, content, update.accum)) {
    return false;
  }
  update_dense(content, update);
  return true;
}

bool overwrite_in_place(Content& content, Expression& result) {
  if (content.iso || !content.pattern->is_full() || !needs_no_memory(result, content, nullptr)) {
    return false;
  }
  std::byte* values = nullptr;
  {
    const DetachedAliases detached(content, result);
    if (!content.values.is_exclusive()) return false;
    values = content.values.edit();
  }
  evaluate_into_cells(result, values, *content.type);
  return true;
}

}  // namespace bitgb
