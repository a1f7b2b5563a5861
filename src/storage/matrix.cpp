#include "storage/matrix.hpp"

#include <cstring>

#include "storage/convert.hpp"

namespace bitgb {
namespace {

bool default_by_col(Index nrows, Index ncols) {
  return ncols == 1 || (nrows != 1 && format_defaults().by_col);
}

bool is_iso_value(const Content& content, const void* value) {
  return content.iso && std::memcmp(content.values.data(), value, content.type->size) == 0;
}

void write_value(Content& content, Index position, const void* value) {
  if (is_iso_value(content, value)) return;
  if (content.iso) content = without_iso(content);
  std::memcpy(content.values.edit() + position * content.type->size, value, content.type->size);
}

}  // namespace

Matrix::Matrix(Content content, const FormatPolicy& policy)
    : Object{ObjectKind::Matrix},
      type_(content.type),
      nrows_(content.nrows()),
      ncols_(content.ncols()),
      by_col_(content.by_col),
      policy_(policy),
      content_(std::move(content)) {}

Matrix::Matrix(const Type& type, Index nrows, Index ncols)
    : Matrix(Content::empty(type, nrows, ncols, default_by_col(nrows, ncols)),
             default_policy(nrows, ncols)) {}

Index Matrix::nvals() const {
  if (const auto work = deferred()) {
    if (const std::optional<Index> known = work->nvals()) return *known;
  }
  return read().nvals();
}

void Matrix::finish() const {
  const std::lock_guard lock(mutex_);
  if (!unfinished_.load(std::memory_order_relaxed)) return;
  Content content = deferred_ != nullptr ? reoriented(deferred_->evaluate(), by_col_) : content_;
  if (!pending_.empty()) content = pending_.applied_to(content);
  content_ = conformed(std::move(content), policy_);
  deferred_.reset();
  pending_.clear();
  unfinished_.store(false, std::memory_order_release);
}

void Matrix::store(Content content) {
  replace(conformed(reoriented(std::move(content), by_col_), policy_));
}

void Matrix::replace(Content content) noexcept {
  type_ = content.type;
  nrows_ = content.nrows();
  ncols_ = content.ncols();
  by_col_ = content.by_col;
  content_ = std::move(content);
  mirror_.reset();
  if (!unfinished_.load(std::memory_order_relaxed)) return;
  deferred_.reset();
  pending_.clear();
  unfinished_.store(false, std::memory_order_relaxed);
}

void Matrix::clear() {
  if (!is_unfinished() && content_.nvals() == 0) return;
  store(Content::empty(*type_, nrows_, ncols_, by_col_));
}

Content& Matrix::edit() {
  read();
  mirror_.reset();
  return content_;
}

void Matrix::settle() noexcept {
  // The next reader converts, so that a run of changes near a threshold pays once.
  if (!content_.pattern->is_tiles_only() &&
      wanted_sparsity(*content_.pattern, policy_) != sparsity_status(*content_.pattern)) {
    unfinished_.store(true, std::memory_order_relaxed);
  }
}

void Matrix::set_policy(const FormatPolicy& policy) {
  // Deferred work follows the policy when it is evaluated.
  if (deferred_ == nullptr) content_ = conformed(read(), policy);
  policy_ = policy;
}

void Matrix::set_by_col(bool by_col) {
  if (by_col != by_col_) replace(conformed(reoriented(read(), by_col), policy_));
}

bool Matrix::set_in_place(Index row, Index col, const void* value) {
  if (!pending_.empty() || content_.pattern->is_tiles_only()) return false;
  if (const std::optional<Index> position = content_.pattern->find(row, col)) {
    write_value(content_, *position, value);
    return true;
  }
  if (!content_.pattern->is_bitmap()) return false;
  const Index position = row * content_.pattern->cols() + col;
  Pattern& pattern = content_.edit_bitmap();
  if (pattern.entries() == 0) {
    content_ = Content::iso_on(content_.pattern, {type_, value}, by_col_);
  } else {
    write_value(content_, position, value);
  }
  set_bit(pattern.edit_bits(), position);
  pattern.set_entries(pattern.entries() + 1);
  settle();
  return true;
}

void Matrix::log_update(Index row, Index col, const void* value) {
  pending_.add(content_, row, col, value);
  unfinished_.store(true, std::memory_order_relaxed);
}

void Matrix::set_element(Index row, Index col, const void* value) {
  if (deferred_ != nullptr) finish();
  mirror_.reset();
  if (by_col_) std::swap(row, col);
  if (!set_in_place(row, col, value)) log_update(row, col, value);
}

void Matrix::remove_element(Index row, Index col) {
  if (deferred_ != nullptr) finish();
  mirror_.reset();
  if (by_col_) std::swap(row, col);
  if (pending_.empty() && !content_.pattern->find(row, col)) return;
  if (content_.pattern->is_sparse()) return log_update(row, col, nullptr);
  if (content_.pattern->is_full()) content_ = as_bitmap(content_);
  Pattern& pattern = content_.edit_bitmap();
  clear_bit(pattern.edit_bits(), row * pattern.cols() + col);
  pattern.set_entries(pattern.entries() - 1);
  settle();
}

void Matrix::defer(std::shared_ptr<const Deferred> work) noexcept {
  deferred_ = std::move(work);
  content_ = {};
  pending_.clear();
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
  const std::lock_guard lock(mutex_);
  mirror_ = std::move(mirror);
}

}  // namespace bitgb
