#include "storage/matrix.hpp"

#include <cstring>

#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/io/loan.hpp"
#include "storage/ownership.hpp"
#include "storage/value_views.hpp"

namespace bitgb {
namespace {

bool default_by_col(Index nrows, Index ncols) {
  return ncols == 1 || (nrows != 1 && format_defaults().by_col);
}

}  // namespace

Matrix::Matrix(Content content, const FormatPolicy& policy)
    : Object{ObjectKind::Matrix},
      type_(content.type),
      nrows_(content.nrows()),
      ncols_(content.ncols()),
      by_col_(content.by_col),
      policy_(policy),
      content_(std::move(content)) {
  lease_.cover(std::max(nrows_, ncols_));
}

Matrix::Matrix(const Type& type, Index nrows, Index ncols)
    : Matrix(Content::empty(type, nrows, ncols, default_by_col(nrows, ncols)),
             default_policy(nrows, ncols)) {}

Content Matrix::read_loan() const { return reread(*given_, content_); }

const std::byte* Matrix::find(Index row, Index col) const {
  return access_ == Access::Lent ? find_in(*given_, row, col) : held().find(row, col);
}

bool Matrix::can_merge_in_place() const {
  return deferred_ == nullptr && data_arena_ == 0 && pending_.can_apply_in_place(content_);
}

// The base is unsound meanwhile, which the child of another thread's fork would see. So it is for a
// caller that is changing the matrix, or is the only thread. The format is left to finish().
void Matrix::merge_in_place() const {
  if (is_grown()) content_ = enlarged(content_, nrows_, ncols_);
  pending_.apply_in_place(content_);
  pending_ = {};
}

void Matrix::finish() const {
  const std::lock_guard lock(mutex_);
  if (!unfinished_.load(std::memory_order_relaxed)) return;
  if (!has_had_threads() && can_merge_in_place()) merge_in_place();
  Content content = deferred_ != nullptr ? reoriented(deferred_->evaluate(), by_col_) : content_;
  if (deferred_ == nullptr && is_grown()) content = enlarged(std::move(content), nrows_, ncols_);
  content = pending_.applied_to(content);
  content = claimed(conformed(std::move(content), policy_));

  // The old value is freed after the commit.
  std::shared_ptr<const Deferred> evaluated;
  PendingUpdates merged;
  const CommitLock commit(this);
  std::swap(content_, content);
  std::swap(deferred_, evaluated);
  std::swap(pending_, merged);
  spent_unmerged_ = 0;
  unfinished_.store(false, std::memory_order_release);
}

void Matrix::store(Content content) {
  content = conformed(reoriented(std::move(content), by_col_), policy_);
  if (!overwrite_callers_values(content)) replace(claimed(std::move(content)));
}

// A program that packed the values expects new ones on the same entries in the same array. No other
// object shares it, and the operation that gives them has finished reading it.
bool Matrix::overwrite_callers_values(const Content& content) noexcept {
  if (!content_.values.is_callers() || is_read_only() || is_unfinished() || content_.iso ||
      content.iso)
    return false;
  const Pattern& pattern = *content_.pattern;
  const bool both_full = pattern.is_full() && content.pattern->is_full() &&
                         content.nrows() == nrows_ && content.ncols() == ncols_;
  if (content.type != type_ || (content.pattern != content_.pattern && !both_full)) return false;
  std::memmove(const_cast<std::byte*>(content_.values.data()), content.values.data(),
               pattern.value_slots() * type_->size);
  mirror_.reset();
  return true;
}

Content Matrix::claimed(Content content) const {
  return with_own_arrays(std::move(content), content_, data_arena_);
}

void Matrix::replace(Content content) noexcept {
  type_ = content.type;
  nrows_ = content.nrows();
  ncols_ = content.ncols();
  by_col_ = content.by_col;
  lease_.cover(std::max(nrows_, ncols_));
  if (content.pattern != content_.pattern) wanted_widths_ = with_defaults(index_hints_);
  content_ = std::move(content);
  mirror_.reset();
  given_.reset();
  access_ = Access::Own;
  if (!unfinished_.load(std::memory_order_relaxed)) return;
  deferred_.reset();
  pending_ = {};
  spent_unmerged_ = 0;
  unfinished_.store(false, std::memory_order_relaxed);
}

void Matrix::clear() {
  if (!is_unfinished() && content_.nvals() == 0 && !is_read_only()) return;
  store(Content::empty(*type_, nrows_, ncols_, by_col_));
}

void Matrix::load(Loaded loaded) noexcept {
  replace(std::move(loaded.content));
  given_ = std::move(loaded.arrays);
  access_ = loaded.access;
  for (size_t array = 0; array < wanted_widths_.size(); ++array) {
    if (loaded.widths[array] != 0) wanted_widths_[array] = loaded.widths[array];
  }
}

void Matrix::take_over(Matrix& other) {
  load({other.held(), other.given_, other.access_});
  policy_ = other.policy_;
  data_arena_ = other.data_arena_;
  copy_widths(other);
}

void Matrix::set_data_arena(int arena) {
  require_arena(arena);
  if (arena == data_arena_) return;
  if (!is_read_only()) {
    content_ = with_own_arrays(held(), {}, arena);
    mirror_.reset();
    given_.reset();
  }
  data_arena_ = static_cast<uint8_t>(arena);
}

void Matrix::set_index_hint(size_t array, uint8_t bits) {
  index_hints_[array] = bits;
  if (bits != 0) wanted_widths_[array] = bits;
}

void Matrix::copy_widths(const Matrix& other) {
  index_hints_ = other.index_hints_;
  wanted_widths_ = other.wanted_widths_;
}

Content& Matrix::edit() {
  held();
  mirror_.reset();
  drop_value_views(content_);
  return content_;
}

void Matrix::settle() noexcept {
  // The next reader converts, so that a run of changes near a threshold pays once.
  const Pattern& pattern = *content_.pattern;
  if ((!pattern.is_tiles_only() && wanted_sparsity(pattern, policy_) != sparsity_status(pattern)) ||
      (data_arena_ != 0 && !has_own_arrays(content_, content_, data_arena_))) {
    unfinished_.store(true, std::memory_order_relaxed);
  }
}

void Matrix::set_policy(const FormatPolicy& policy) {
  // A search may set the same one at every level.
  if (policy == policy_ && !is_unfinished() &&
      wanted_sparsity(*content_.pattern, policy) == sparsity_status(*content_.pattern) &&
      !policy.tiles_only)
    return;
  // Deferred work follows the policy when it is evaluated.
  if (deferred_ == nullptr) content_ = claimed(conformed(held(), policy));
  policy_ = policy;
}

void Matrix::set_by_col(bool by_col) {
  if (by_col != by_col_) replace(claimed(conformed(reoriented(held(), by_col), policy_)));
}

void Matrix::defer(std::shared_ptr<const Deferred> work) noexcept {
  deferred_ = std::move(work);
  content_ = {};
  given_.reset();
  wanted_widths_ = with_defaults(index_hints_);
  pending_ = {};
  spent_unmerged_ = 0;
  mirror_.reset();
  unfinished_.store(true, std::memory_order_relaxed);
}

std::shared_ptr<const Deferred> Matrix::deferred() const {
  if (!is_unfinished()) return nullptr;
  const std::lock_guard lock(mutex_);
  return deferred_;
}

std::shared_ptr<const Deferred> Matrix::mirror() const {
  const std::lock_guard lock(mutex_);
  return mirror_;
}

void Matrix::set_mirror(std::shared_ptr<const Deferred> mirror) const {
  if (access_ == Access::Lent) return;
  const std::lock_guard lock(mutex_);
  mirror_ = std::move(mirror);
}

}  // namespace bitgb
