// The input, and a mask of the region's size, are moved to the output's coordinates. What is left
// is an update: erase the region within the mask, unless accumulating, and write the input there.
#include "ops/assign.hpp"

#include "cpu/index/region.hpp"
#include "ops/checks.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/write_back.hpp"
#include "plan/probing.hpp"
#include "storage/convert.hpp"
#include "storage/csr/single_rows.hpp"

namespace bitgb {
namespace {

// The rows and columns of a part of the output.
struct Lists {
  IndexList rows;
  IndexList cols;

  bool are_all() const { return rows.is_all() && cols.is_all(); }
  Shape shape() const { return {rows.size(), cols.size()}; }
};

Lists checked_lists(const Matrix& c, const IndexList& rows, const IndexList& cols) {
  return {rows.within(c.nrows(), "row"), cols.within(c.ncols(), "column")};
}

PatternRef all_allowed_cells(const Matrix& c, const PatternMask& allowed) {
  if (allowed && !allowed.complement) return allowed.pattern;
  return with_mask(
      c.by_col() ? Pattern::full(c.ncols(), c.nrows()) : Pattern::full(c.nrows(), c.ncols()),
      allowed);
}

class Assignment {
 public:
  // The mask, transposed if it is the vector of a row, has the shape of `scope`.
  Assignment(const Output& c, const Type& input, const Lists& target, const Lists& scope,
             bool transposed_mask)
      : c_(c), target_(target), scope_(scope), transposed_mask_(transposed_mask) {
    require_writable(c.matrix->type(), c.accum, input);
    const Shape shape = scope.shape();
    require_mask(c.mask, transposed_mask ? Shape{shape.ncols, shape.nrows} : shape,
                 "the part of the output that it covers");
  }

  void write(Input a) const {
    require_shape(shape_of(a), "the input", target_.shape(), "the region assigned to");
    if (may_use_device() && target_.are_all() && gpu::try_assign(c_, a)) return;
    if (may_use_device() && is_scatter() && gpu::try_assign(c_, a, target_.rows)) return;
    if (target_.are_all() && !transposed_mask_) {
      auto [content, allowed] = read_masked(c_, a);
      return write_back(c_, Expression::copy(std::move(content)), allowed);
    }
    Content content = read_for(c_, a);
    const bool fills = content.pattern->is_full();
    // A filled input may have too many entries to place, where a mask leaves few.
    if (fills && content.iso) return fill({content.type, content.value(0)});
    const Region region = region_of(target_);
    finish(region, Expression::copy(region.place(std::move(content))), fills);
  }

  void write(ScalarRef x) const {
    if (may_use_device() && target_.are_all() && gpu::try_assign(c_, x)) return;
    if (target_.shape() == Shape{1, 1} && c_.mask.matrix == nullptr && !c_.mask.complement)
      return write_element(x);
    if (target_.are_all()) {
      const PatternMask allowed = allowed_in_output();
      const auto cells = [&] { return all_allowed_cells(*c_.matrix, allowed); };
      return write_back(c_, filled(cells, x), allowed, Masked::Yes);
    }
    fill(x);
  }

 private:
  bool is_scatter() const {
    return !target_.rows.is_all() && target_.cols.is_all() && scope_.are_all() && !transposed_mask_;
  }

  void fill(ScalarRef x) const {
    const Region region = region_of(target_);
    const bool fills = x.value != nullptr;
    const Index area = saturated_area(target_.rows.size(), target_.cols.size());
    const PatternMask few =
        c_.mask.matrix != nullptr && !c_.mask.complement && c_.mask.matrix->nvals() < area
            ? allowed_in_output()
            : PatternMask{};
    const auto cells = [&] {
      return few.is_listed() ? region.entries_of(few.pattern) : region.cells();
    };
    finish(region, filled(cells, x), fills, few);
  }

  // An empty scalar fills nothing, and its cells may be too many to list.
  Expression filled(FunctionRef<PatternRef()> cells, ScalarRef x) const {
    const Matrix& c = *c_.matrix;
    if (x.value != nullptr) return Expression::constant(cells(), x, c.by_col());
    return Expression::copy(Content::empty(*x.type, c.nrows(), c.ncols(), c.by_col()));
  }

  // As setElement does it, so that a stream of such calls does not rebuild a sparse matrix.
  void write_element(ScalarRef x) const {
    Matrix& c = *c_.matrix;
    const Index row = target_.rows[0];
    const Index col = target_.cols[0];
    if (x.value == nullptr) return c_.accum == nullptr ? c.remove_element(row, col) : void();
    Buffer value = cast_value(c.type(), x);
    Buffer old;
    if (c_.accum != nullptr)
      c.read_entry(row, col,
                   [&](const std::byte* found) { old = Buffer::copy_of(found, c.type().size); });
    if (old.size() != 0) {
      Combiner(*c_.accum, {old.data(), &c.type()}, {x.value, x.type}, value.edit(), c.type())
          .run({}, {}, {}, 1);
    }
    c.set_element(row, col, value.data());
  }

  Region region_of(const Lists& lists) const {
    const Matrix& matrix = *c_.matrix;
    return {{lists.rows, matrix.nrows()}, {lists.cols, matrix.ncols()}, matrix.by_col()};
  }

  // Outside the scope it means nothing.
  PatternMask allowed_in_output() const {
    if (c_.mask.matrix == nullptr) return allowed_cells(c_);
    PatternMask allowed = allowed_cells(c_.mask, c_.matrix->by_col() != transposed_mask_);
    if (!scope_.are_all()) allowed.pattern = region_of(scope_).place(std::move(allowed.pattern));
    return allowed;
  }

  // What replace leaves of the output.
  PatternMask kept_cells(const PatternMask& allowed) const {
    if (!c_.replace || !allowed) return {};
    if (scope_.are_all()) return allowed;
    PatternRef in_scope = region_of(scope_).entries_of(c_.matrix->held().pattern);
    return {with_mask(std::move(in_scope), {allowed.pattern, !allowed.complement}), true};
  }

  // The output's pattern, or if the region has few of its lines, only those.
  PatternRef present_around_region() const {
    const Matrix& c = *c_.matrix;
    const IndexList& major = c.by_col() ? target_.cols : target_.rows;
    if (!should_log(c, major.size()) || (major.is_all() && !c.has_changes()))
      return c.held().pattern;
    List<Index> lines = major.to_list();
    std::ranges::sort(lines);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
    Content around = c.read_lines(lines, c.by_col());
    around.iso = true;  // only the pattern is wanted
    if (!around.pattern->is_sparse()) return around.pattern;
    // Long lines may be few, and still hold so much of the matrix that one pass over it is quicker.
    constexpr Index kEntriesPerCopiedEntry = 8;
    if (!c.has_changes() && around.pattern == c.held().pattern &&
        entries_in_rows(*around.pattern, lines) > c.nvals() / kEntriesPerCopiedEntry)
      return around.pattern;
    return only_rows(around, lines, c.nrows(), c.ncols()).pattern;
  }

  // `fills` says that the entries leave no allowed cell of the region empty. `allowed` is the mask,
  // if that has been read already.
  void finish(const Region& region, Expression entries, bool fills,
              PatternMask allowed = {}) const {
    const Matrix& c = *c_.matrix;
    const bool erases = c_.accum == nullptr && !fills;
    const Index area = saturated_area(target_.rows.size(), target_.cols.size());
    PatternRef erased;
    if (erases && !region.is_everything() && should_log(c, area)) {
      erased = read_at({&c}, region.cells(), c.by_col()).pattern;
    } else if (erases) {
      erased = present_around_region();
      const bool is_whole = !c.has_changes() && erased == c.held().pattern;
      if (is_whole && c_.mask.matrix != nullptr) allowed = allowed_in_output();
      const bool is_line = target_.rows.size() == 1 || target_.cols.size() == 1;
      if (is_whole && c_.mask.matrix == nullptr && !c_.mask.complement && erased->is_sparse() &&
          !is_line)
        return c_.matrix->store(
            updated(region.cleared_in(c.held()), {nullptr, std::move(entries)}));
      erased = region.entries_of(allowed.is_listed() ? with_mask(erased, allowed) : erased);
    }
    if (!allowed) allowed = allowed_around(entries.pattern, erased);
    apply_mask(entries, allowed);
    if (erases) erased = with_mask(std::move(erased), allowed);
    update_matrix(*c_.matrix, kept_cells(allowed),
                  {std::move(erased), std::move(entries), c_.accum});
  }

  // Without replace, the mask matters only where entries are written or erased.
  PatternMask allowed_around(const PatternRef& written, const PatternRef& erased) const {
    if (c_.mask.matrix == nullptr || c_.replace || !scope_.are_all() || transposed_mask_)
      return allowed_in_output();
    const Output only_there{c_.matrix, c_.mask, nullptr, true};
    return erased != nullptr ? allowed_cells(only_there, {written, erased})
                             : allowed_cells(only_there, {written});
  }

  const Output& c_;
  const Lists& target_;
  const Lists& scope_;
  bool transposed_mask_;
};

template <class Source>
void assign_block(const Output& c, const Source& source, const Type& type, const Lists& target,
                  MaskScope scope) {
  const Lists whole = checked_lists(*c.matrix, IndexList::all(), IndexList::all());
  Assignment(c, type, target, scope == MaskScope::Whole ? whole : target, false).write(source);
}

}  // namespace

void assign(const Output& c, Input a, const IndexList& rows, const IndexList& cols,
            MaskScope scope) {
  const Shape whole = shape_of(*c.matrix);
  const IndexList row_list = rows.as_counted(whole.nrows, a.nrows());
  const IndexList col_list = cols.as_counted(whole.ncols, a.ncols());
  const Shape region{row_list.size_within(whole.nrows), col_list.size_within(whole.ncols)};
  require_shape(shape_of(a), "the input", region, "the region assigned to");
  assign_block(c, a, a.type(), checked_lists(*c.matrix, row_list, col_list), scope);
}

void assign_scalar(const Output& c, ScalarRef x, const IndexList& rows, const IndexList& cols,
                   MaskScope scope) {
  assign_block(c, x, *x.type, checked_lists(*c.matrix, rows, cols), scope);
}

void assign_row(const Output& c, const Matrix& u, Index row, const IndexList& cols,
                MaskScope scope) {
  require_index(row, c.matrix->nrows(), "row");
  const Lists target = checked_lists(*c.matrix, IndexList::single(row),
                                     cols.as_counted(c.matrix->ncols(), u.nrows()));
  const Lists line = checked_lists(*c.matrix, target.rows, IndexList::all());
  Assignment(c, u.type(), target, scope == MaskScope::Whole ? line : target, true)
      .write(Input{&u, true});
}

void assign_col(const Output& c, const Matrix& u, const IndexList& rows, Index col,
                MaskScope scope) {
  require_index(col, c.matrix->ncols(), "column");
  const Lists target = checked_lists(*c.matrix, rows.as_counted(c.matrix->nrows(), u.nrows()),
                                     IndexList::single(col));
  const Lists line = checked_lists(*c.matrix, IndexList::all(), target.cols);
  Assignment(c, u.type(), target, scope == MaskScope::Whole ? line : target, false)
      .write(Input{&u});
}

}  // namespace bitgb
