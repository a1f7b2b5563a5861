// Reading and changing a few entries of a matrix, at the cost of those entries.
#include <cstring>

#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/matrix.hpp"
#include "storage/value_views.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"
#include "support/settings.hpp"

namespace bitgb {
namespace {

// What working beside the log costs, in entries that a merge could have copied meanwhile.
constexpr Index kReadCost = 16;
constexpr Index kIndexCost = 32;
constexpr Index kLineCost = 16;
constexpr Index kSnapshotCost = 512;
// A log may always have this many updates. The upper limit is that of its index.
constexpr Index kLeastLogLimit = 16384;
constexpr Index kMostLogLimit = Index{1} << 30;
// Merging at half the base's size copies each entry about three times, however long the stream.
// Moving entries within their arrays is cheaper, so such a log is kept short enough that it and its
// sorting take less memory than the base, of which an iso one takes little.
constexpr Index kBaseToLog = 2;
constexpr Index kBaseToLogInPlace = 4;
constexpr Index kIsoBaseToLogInPlace = 6;

// With a unit of cost for so many bytes of kept tiles, a log and its sorting take less memory than
// they do.
constexpr Index kTileBytesPerUnit = 32;

Index merge_cost(const Pattern& base) {
  if (base.is_kept_as_tiles()) return TileRuns::of(base)->bytes() / kTileBytesPerUnit;
  return base.entries() + (base.is_tiles_only() ? base.rows() : base.compressed().stored_rows);
}

bool is_iso_value(const Content& content, const void* value) {
  return content.iso && std::memcmp(content.values.data(), value, content.type->size) == 0;
}

// Whether a kept pattern would need its rows to take this value.
bool is_beyond_tiles(const Content& content, const void* value) {
  return content.pattern->is_kept_as_tiles() && content.nvals() != 0 &&
         !is_iso_value(content, value);
}

void write_value(Content& content, Index position, const void* value) {
  if (is_iso_value(content, value)) return;
  if (content.iso) content = without_iso(content);
  std::memcpy(content.values.edit() + position * content.type->size, value, content.type->size);
}

// Takes back what a failed change has logged.
template <class Change>
void all_or_none(PendingUpdates& log, const Change& change) {
  const Index before = log.size();
  try {
    change();
  } catch (const Error&) {
    log.truncate(before);
    throw;
  }
}

// Keeps the calls of a scope on their own thread.
class Alone {
 public:
  Alone() : outer_(std::exchange(engaged_thread_limits(), &kOneThread)) {}
  Alone(const Alone&) = delete;
  ~Alone() { engaged_thread_limits() = outer_; }

 private:
  static constexpr ThreadLimits kOneThread{};
  const ThreadLimits* outer_;
};

// The base in that orientation, if that takes no transpose.
std::optional<Content> held_as(const Content& base, bool by_col) {
  if (base.by_col == by_col) return base;
  if (base.iso && held_transpose(base.pattern) != nullptr) return reoriented(base, by_col);
  if (!base.iso && has_other_orientation(base)) return other_orientation(base);
  return std::nullopt;
}

}  // namespace

bool Matrix::is_grown() const { return content_.nrows() != nrows_ || content_.ncols() != ncols_; }

// Books the cost of a call that would work beside the log, and says whether it should. The caller
// holds the mutex.
bool Matrix::puts_off_merge(Index cost) const {
  if (deferred_ != nullptr || (pending_.empty() && !is_grown())) return false;
  spent_unmerged_ += cost;
  return spent_unmerged_ < merge_cost(*content_.pattern) || always_probes();
}

bool Matrix::has_changes() const {
  if (!is_unfinished()) return false;
  const std::lock_guard lock(mutex_);
  return deferred_ == nullptr && (!pending_.empty() || is_grown());
}

Index Matrix::nvals() const {
  if (!is_unfinished()) return content_.nvals();
  if (const auto work = deferred()) {
    if (const std::optional<Index> known = work->nvals()) return *known;
  } else if (const std::lock_guard lock(mutex_);
             puts_off_merge(kReadCost + kIndexCost * pending_.unindexed())) {
    pending_.update_index(content_);
    return content_.nvals() + pending_.net_entries();
  }
  return held().nvals();
}

bool Matrix::read_entry(Index row, Index col, FunctionRef<void(const std::byte*)> use) const {
  const auto give = [&](const std::byte* value) {
    if (value != nullptr) use(value);
    return value != nullptr;
  };
  if (is_unfinished()) {
    // The value is used under the lock, since another reader may merge it away.
    const std::lock_guard lock(mutex_);
    if (puts_off_merge(kReadCost + kIndexCost * pending_.unindexed())) {
      if (by_col_) std::swap(row, col);
      pending_.update_index(content_);
      const std::optional<const std::byte*> changed = pending_.find(row, col);
      return give(changed ? *changed : find_in_base(content_, row, col));
    }
  }
  return give(find(row, col));
}

Content Matrix::read_lines(List<Index> lines, bool by_col) const {
  if (!is_unfinished()) return read();
  std::ranges::sort(lines);
  lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  if (const std::lock_guard lock(mutex_);
      puts_off_merge(kSnapshotCost + kLineCost * lines.size() + pending_.size()) &&
      !content_.pattern->is_kept_as_tiles()) {
    const std::optional<Content> base = held_as(content_, by_col);
    if (base && puts_off_merge(entries_in_rows(*base->pattern, lines))) {
      const Content part = only_rows(*base, lines, nrows_, ncols_);
      return pending_.in_lines(part, lines, by_col != by_col_).applied_to(part);
    }
  }
  return read();
}

std::pair<Content, size_t> Matrix::base() const {
  if (is_unfinished()) {
    const std::lock_guard lock(mutex_);
    // A long log may change the format.
    if (puts_off_merge(kReadCost) && kIndexCost * pending_.size() < merge_cost(*content_.pattern)) {
      Content base = content_;
      base.iso = pending_.keeps_iso(base);
      return {std::move(base), pending_.bytes()};
    }
  }
  return {held(), 0};
}

bool Matrix::set_in_place(Index row, Index col, const void* value) {
  // A bitmap that is kept for its bits alone cannot take a second value.
  if (content_.pattern->is_bitmap() && content_.iso && !is_iso_value(content_, value) &&
      is_mostly_empty_bitmap(*content_.pattern))
    content_ = claimed(strictly_conformed(content_, policy_));
  const Pattern& base = *content_.pattern;
  if (!pending_.empty() || base.is_tiles_only() || is_grown()) return false;
  const std::optional<Index> found = base.find(row, col);
  if (found && is_iso_value(content_, value)) return true;
  // A sparse matrix logs the change rather than copy all its values.
  if (base.is_sparse() && (!found || content_.iso || !content_.values.is_exclusive())) return false;
  drop_value_views(content_);
  if (found) {
    write_value(content_, *found, value);
    if (data_arena_ != 0) content_ = claimed(content_);
    return true;
  }
  const Index position = row * base.cols() + col;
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
  if (pending_.size() == 1) wanted_widths_ = with_defaults(index_hints_);
  unfinished_.store(true, std::memory_order_relaxed);
}

// The change that filled the log has been made, so a failure to merge is not its failure. But the
// log of kept tiles must not outgrow them: there the caller takes its change back.
void Matrix::bound_log() {
  const Index size = pending_.size();
  const auto limit = [&](Index ratio) {
    return std::clamp(merge_cost(*content_.pattern) / ratio, kLeastLogLimit, kMostLogLimit);
  };
  Index most = limit(content_.iso ? kIsoBaseToLogInPlace : kBaseToLogInPlace);
  const bool in_place = size >= most && can_merge_in_place();
  if (size >= most && !in_place) most = limit(kBaseToLog);
  // One sort builds a matrix faster than a run of merges does.
  if (size >= most && content_.nvals() == 0)
    most = std::min(pending_.allowance(*content_.pattern), kMostLogLimit);
  if (size < most) return pending_.append_up_to(most - 1);
  if (content_.pattern->is_kept_as_tiles()) return finish();
  // Threads that a short merge woke would spin while the stream goes on, for longer than they
  // worked.
  std::optional<Alone> alone;
  if (in_place && threads_for(size) == 1) alone.emplace();
  if_memory_allows([&] {
    if (in_place) merge_in_place();
    finish();
  });
}

[[gnu::flatten]] void Matrix::set_element(Index row, Index col, const void* value) {
  if (by_col_) std::swap(row, col);
  // A log of kept tiles may hold one value only, which has to be checked against theirs.
  if (pending_.empty() || mirror_ != nullptr ||
      (content_.pattern->run_size() != 0 && !is_iso_value(content_, value)) ||
      !pending_.try_append(row, col, value))
    set_or_log(row, col, value);
}

[[gnu::noinline]] void Matrix::set_or_log(Index row, Index col, const void* value) {
  if (deferred_ != nullptr) finish();
  mirror_.reset();
  if (is_beyond_tiles(content_, value) && is_beyond_tiles(held(), value)) {
    // There may be no room for rows. Left in the log, the change would then fail every later read.
    PendingUpdates change;
    change.add(content_, row, col, value);
    return store(change.applied_to(content_));
  }
  if (set_in_place(row, col, value)) return;
  all_or_none(pending_, [&] {
    log_update(row, col, value);
    bound_log();
  });
}

void Matrix::remove_element(Index row, Index col) {
  if (deferred_ != nullptr) finish();
  mirror_.reset();
  if (by_col_) std::swap(row, col);
  if (pending_.empty() && find_in_base(content_, row, col) == nullptr) return;
  if (content_.pattern->is_sparse()) {
    return all_or_none(pending_, [&] {
      log_update(row, col, nullptr);
      bound_log();
    });
  }
  if (content_.pattern->is_full()) content_ = as_bitmap(content_);
  Pattern& pattern = content_.edit_bitmap();
  clear_bit(pattern.edit_bits(), row * pattern.cols() + col);
  pattern.set_entries(pattern.entries() - 1);
  settle();
}

// False, with nothing done, unless the base has all these entries and its values can be written.
bool Matrix::overwrite_entries(const Content& written) {
  if (!pending_.empty() || content_.iso || !content_.values.is_exclusive()) return false;
  List<const std::byte*> places;
  places.reserve(written.nvals());
  for_each_entry(*written.pattern, [&](Index row, Index col, Index /*at*/) {
    places.push_back(find_in_base(content_, row, col));
  });
  if (std::ranges::count(places, nullptr) != 0) return false;
  for (Index at = 0; at < places.size(); ++at)
    std::memcpy(const_cast<std::byte*>(places[at]), written.value(at), type_->size);
  return true;
}

void Matrix::change_entries(const Pattern* removed, const Content& written) {
  mirror_.reset();
  const bool removes = removed != nullptr && removed->entries() != 0;
  if (!removes && (written.nvals() == 0 || overwrite_entries(written))) return;
  all_or_none(pending_, [&] {
    if (removes)
      for_each_entry(*removed, [&](Index row, Index col, Index) { log_update(row, col, nullptr); });
    for_each_entry(*written.pattern, [&](Index row, Index col, Index at) {
      log_update(row, col, written.value(at));
    });
    bound_log();
  });
}

bool Matrix::grow(Index nrows, Index ncols) {
  if (nrows < nrows_ || ncols < ncols_ || deferred_ != nullptr || is_read_only() ||
      !content_.pattern->is_sparse() ||
      needs_wide(nrows, ncols, 0) != needs_wide(nrows_, ncols_, 0))
    return false;
  if (nrows == nrows_ && ncols == ncols_) return true;
  nrows_ = nrows;
  ncols_ = ncols;
  lease_.cover(std::max(nrows, ncols));
  mirror_.reset();
  given_.reset();
  unfinished_.store(true, std::memory_order_relaxed);
  return true;
}

}  // namespace bitgb
