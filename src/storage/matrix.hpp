// The one object behind scalar, vector and matrix handles. A vector is n by 1 and held by column.
//
// Any number of threads may read one matrix at once. Changing it needs it to oneself.
//
// A sparse matrix is a base and a log of changes. Calls that touch little work on those two as they
// are (matrix_changes.cpp), and the base keeps its views meanwhile. The log is merged when the
// whole value is read, when it has grown to a share of the base, or when such calls have paid for
// a merge.
#pragma once

#include <atomic>
#include <memory>

#include "storage/content.hpp"
#include "storage/format_policy.hpp"
#include "storage/index_widths.hpp"
#include "storage/pending.hpp"
#include "support/fork.hpp"
#include "support/function_ref.hpp"
#include "support/object.hpp"
#include "support/workspace.hpp"

namespace bitgb {

// A matrix's value that is not in host memory yet: a product put off, or a result on the GPU.
class Deferred {
 public:
  virtual ~Deferred() = default;
  // In either orientation. May be called again after a failure, and from several threads.
  virtual Content evaluate() const = 0;
  // If it is known without evaluating.
  virtual std::optional<Index> nvals() const { return std::nullopt; }
};

struct Parts;

// How a matrix stands to the arrays that a program gave it.
enum class Access : uint8_t {
  Own,
  Lent,       // read where they are, at every call; the matrix cannot change
  CopyOfLent  // the same, but jumbled lines had to be sorted in a copy
};

// A value made from a program's arrays: see handover.hpp.
struct Loaded {
  Content content;
  // Of a loan, all the arrays as they came. Otherwise those that the content could not use, such
  // as a bitmap's bytes, which are kept to be filled and given back. May be null.
  std::shared_ptr<const Parts> arrays{};
  Access access = Access::Own;
  IndexWidths widths{};  // of the index arrays that came
};

class Matrix : public Object {
 public:
  // Keeps the content as it is, orientation included.
  Matrix(Content content, const FormatPolicy& policy);
  // Empty, under the global defaults, except that one column or one row is held as such.
  Matrix(const Type& type, Index nrows, Index ncols);

  const Type& type() const { return *type_; }
  Index nrows() const { return nrows_; }
  Index ncols() const { return ncols_; }
  bool by_col() const { return by_col_; }
  const FormatPolicy& policy() const { return policy_; }
  Index nvals() const;

  // The value, as an operation's input. Merges pending updates and evaluates deferred work first.
  Content read() const { return access_ == Access::Lent ? read_loan() : held(); }
  // The same without a copy, valid until the matrix changes. Of a matrix on lent arrays it tells
  // only the type and the format, so it is for outputs, and for looks at those.
  const Content& held() const {
    if (unfinished_.load(std::memory_order_acquire)) finish();
    return content_;
  }
  bool is_unfinished() const { return unfinished_.load(std::memory_order_acquire); }
  // Null if the entry is absent. Valid until the matrix changes.
  const std::byte* find(Index row, Index col) const;

  // These, and nvals, merge no changes unless that is repaid.
  bool has_changes() const;
  // Calls use(value) if the entry is present, and says whether it is.
  bool read_entry(Index row, Index col, FunctionRef<void(const std::byte*)> use) const;
  // A value that is right in these rows, or with `by_col` columns, and may lack all others. It may
  // have either orientation. The lines may repeat and be in any order.
  Content read_lines(List<Index> lines, bool by_col) const;
  // The base, with `iso` cleared if a change differs from it, and the bytes of the changes.
  std::pair<Content, size_t> base() const;

  // Takes a new value, in this matrix's orientation and in a format that its policy allows.
  // On failure the old value stays.
  void store(Content content);
  // The content on arrays that this matrix may keep (ownership.hpp).
  Content claimed(Content content) const;
  // Takes a claimed value as it is, with its type, dimensions, orientation and format.
  void replace(Content content) noexcept;
  void clear();

  // The same for a value made from a program's arrays.
  void load(Loaded loaded) noexcept;
  // Takes over all that another matrix has, but not its name or its header's arena.
  void take_over(Matrix& other);
  const Parts* given_arrays() const { return given_.get(); }
  Access access() const { return access_; }
  bool is_read_only() const { return access_ != Access::Own; }

  int data_arena() const { return data_arena_; }
  // Moves the arrays there, except lent ones.
  void set_data_arena(int arena);

  const IndexWidths& index_hints() const { return index_hints_; }
  void set_index_hint(size_t array, uint8_t bits);
  // For a duplicate.
  void copy_widths(const Matrix& other);
  // What a program is to see where the indices fit: as last loaded, hinted or computed.
  const IndexWidths& wanted_widths() const { return wanted_widths_; }

  // For changes in place, which must leave the old value if they fail, and keep the type and
  // the dimensions. Call settle() afterwards to let the format and the arena follow.
  Content& edit();
  void settle() noexcept;

  // These convert the present value at once.
  void set_policy(const FormatPolicy& policy);
  void set_by_col(bool by_col);

  // Amortised O(1). The indices are in range, and the value has the matrix's type.
  void set_element(Index row, Index col, const void* value);
  void remove_element(Index row, Index col);
  // The same for many entries of a sparse matrix, all or none. Both are sparse, and have its
  // orientation. `removed` may be null.
  void change_entries(const Pattern* removed, const Content& written);
  // Makes a sparse matrix larger in O(1), unless it would need wider indices. Says whether it did.
  bool grow(Index nrows, Index ncols);

  // Makes the value that of `work`, which has this matrix's type and dimensions.
  void defer(std::shared_ptr<const Deferred> work) noexcept;
  // Null unless the value is exactly that of work not yet evaluated.
  std::shared_ptr<const Deferred> deferred() const;

  // A copy of the present value kept elsewhere, such as on the GPU. Any change drops it.
  std::shared_ptr<const Deferred> mirror() const;
  void set_mirror(std::shared_ptr<const Deferred> mirror) const;

 private:
  void finish() const;
  bool can_merge_in_place() const;
  void merge_in_place() const;
  Content read_loan() const;
  bool overwrite_callers_values(const Content& content) noexcept;
  bool set_in_place(Index row, Index col, const void* value);
  bool overwrite_entries(const Content& written);
  void set_or_log(Index row, Index col, const void* value);
  void log_update(Index row, Index col, const void* value);
  void bound_log();
  bool is_grown() const;
  bool puts_off_merge(Index cost) const;

  // Apart from the content, which a reader may replace while others ask for these.
  const Type* type_;
  Index nrows_;
  Index ncols_;
  bool by_col_;
  Access access_ = Access::Own;
  uint8_t data_arena_ = 0;
  IndexWidths index_hints_{};
  IndexWidths wanted_widths_ = with_defaults({});
  FormatPolicy policy_;
  ScratchLease lease_;
  std::shared_ptr<const Parts> given_;

  mutable std::atomic<bool> unfinished_{false};
  mutable BuildMutex mutex_;  // held by a reader that changes the members below
  mutable Content content_;
  mutable std::shared_ptr<const Deferred> deferred_;
  mutable PendingUpdates pending_;
  mutable Index spent_unmerged_ = 0;  // what not merging has cost so far
  mutable std::shared_ptr<const Deferred> mirror_;
};

}  // namespace bitgb
