// Vectors times a structure: one for GrB_mxv and GrB_vxm, or the rows of a thin matrix in turn.
#include "ops/product/multiply.hpp"
#include "ops/product/structure.hpp"
#include "plan/costs.hpp"
#include "plan/trace.hpp"
#include "plan/vector_plan.hpp"
#include "storage/convert.hpp"
#include "storage/reformat.hpp"
#include "storage/single_rows.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

constexpr const char* kSchemeNames[] = {"bin-bin-bin", "bin-bin-full", "bin-full-full"};

// One row of a product's mask.
class MaskRow {
 public:
  MaskRow(const PatternMask& mask, Index row) : mask_(mask), row_(row) {}

  double allowed_share() const {
    if (!mask_) return 1;
    const Pattern& pattern = *mask_.pattern;
    const double share = static_cast<double>(pattern.entries()) / pattern.rows() / pattern.cols();
    return mask_.complement ? 1 - share : share;
  }

  // A bitmap mask costs nothing to use. Another kind is spread out only if `needed`.
  RowMask bits(bool needed) {
    if (!mask_) return {};
    const Pattern& pattern = *mask_.pattern;
    if (pattern.is_bitmap()) return {pattern.bits(), row_ * pattern.cols(), mask_.complement};
    if (!needed) return {};
    spread_ = bitmap_pattern(*row_of({nullptr, mask_.pattern, {}, true}, row_).pattern);
    return {spread_->bits(), 0, mask_.complement};
  }

 private:
  const PatternMask& mask_;
  Index row_;
  PatternRef spread_;
};

struct RowResult {
  ProductResult result;
  Route route;
};

// Whether each entry of the result is the lowest inner index among its terms.
bool gives_first_index(const Product& product) {
  const Opcode add = product.add->opcode();
  return term_index(product) == TermIndex::Inner && !folding_for(*product.add).is_opaque() &&
         (add == Opcode::Any || add == Opcode::Min);
}

// One row of a product. Without `terms` it is one that gives_first_index, and those are made only
// if the kernel needs them.
class RowProduct {
 public:
  RowProduct(const Product& product, const PatternRef& matrix, std::optional<Content> terms,
             Index row)
      : product_(product), mask_(product.mask, row) {
    const Monoid& add = *product.add;
    terms_ = terms ? with_iso_detected(std::move(*terms))
                   : Content{&add.type(), product.left.pattern, {}};
    fold_.x = terms_;
    if (terms_.iso) {
      fold_.scheme = tally_for(add) == Tally::Exists ? Scheme::BinBinBin : Scheme::BinBinFull;
    } else {
      fold_.scheme = Scheme::BinFullFull;
      fold_.folding = folding_for(add);
      if (terms) fold_.x = to_lanes(terms_, fold_.folding);
    }
    folding_ = fold_.folding;
    const bool first_wins = add.opcode() == Opcode::Any || gives_first_index(product);
    choose_kernel(matrix, fold_.scheme == Scheme::BinBinBin || first_wins);
    if (pulls() && first_wins && !folding_.is_opaque()) fold_.folding.opcode = Opcode::Any;
    if (!terms && pulls()) fold_.index_offset = product.multiply->offset;
    if (!terms && !pulls()) fold_.x = left_terms(product);
  }

  RowResult compute() const {
    Content y =
        pulls() ? pull_from_neighbours(adjacency_, fold_) : push_to_neighbours(adjacency_, fold_);
    y = terms_.iso ? from_tally(product_, terms_, std::move(y))
                   : from_lanes(std::move(y), folding_);
    return {{std::move(y), Masked{!product_.mask || fold_.mask.bits != nullptr}}, route()};
  }

  bool can_accumulate() const {
    const bool has_kernel = pulls() || (adjacency_.tiles == nullptr && !pattern_->is_hyper());
    return has_kernel && fold_.scheme == Scheme::BinFullFull && !folding_.is_opaque() &&
           folding_.opcode != Opcode::Any && folding_.lane == &product_.add->type();
  }

  // An input that shares the values of `sums` keeps the old ones, since edit() then copies.
  RowResult accumulate(Matrix& sums) const {
    Content& content = sums.edit();
    Buffer spread =
        content.iso ? Buffer(array_bytes(content.nvals(), content.type->size)) : Buffer();
    const Sums y =
        content.iso ? Sums{spread.edit(), content.values.data()} : Sums{content.values.edit()};
    if (pulls()) {
      pull_into(y, folding_, adjacency_, fold_);
    } else {
      push_into(y, folding_, *pattern_, fold_);
    }
    if (std::exchange(content.iso, false)) content.values = std::move(spread);
    sums.settle();
    return {{.content = {}, .masked = Masked::Yes, .accumulated = true}, route()};
  }

 private:
  bool pulls() const { return plan_.direction == Direction::Pull; }

  void choose_kernel(const PatternRef& matrix, bool stops_early) {
    const Direction as_stored = product_.right.by_col ? Direction::Pull : Direction::Push;
    plan_ = plan_vector_product({matrix, as_stored, *terms_.pattern, mask_.bits(false),
                                 mask_.allowed_share(), fold_.scheme, folding_, stops_early});
    pattern_ = plan_.direction == as_stored ? matrix : held_transpose(matrix);
    adjacency_.pattern = pattern_.get();
    const bool has_view = (plan_.tile_size == 0 && !plan_.sliced) || if_memory_allows([&] {
                            if (plan_.sliced) {
                              adjacency_.slices = &slices_of(*pattern_);
                            } else {
                              adjacency_.tiles = tiles_of(*pattern_, plan_.tile_size).get();
                            }
                          });
    if (!has_view) plan_.reason = plan_.sliced ? "no memory for slices" : "no memory for tiles";
    fold_.edges = plan_.edges;
    fold_.mask = mask_.bits(pulls());
  }

  Route route() const {
    return {nullptr,
            adjacency_.tiles != nullptr ? adjacency_.tiles->size : 0,
            kSchemeNames[static_cast<int>(fold_.scheme)],
            pulls() ? "pull" : "push",
            static_cast<bool>(product_.mask),
            plan_.reason,
            adjacency_.slices != nullptr};
  }

  const Product& product_;
  MaskRow mask_;
  Content terms_;
  NeighbourFold fold_;
  Folding folding_;  // the monoid's, where the kernel's may be ANY
  VectorPlan plan_{};
  PatternRef pattern_;
  Adjacency adjacency_{};
};

ProductResult traced(RowResult row, const Product& product, const char* operation) {
  row.route.operation = operation;
  trace(row.route, product);
  return std::move(row.result);
}

}  // namespace

ProductResult multiply_vector(const Product& product, const char* operation, Matrix* sums) {
  const RowProduct row(
      product, sparse_pattern(product.right.pattern),
      gives_first_index(product) ? std::nullopt : std::optional(left_terms(product)), 0);
  return traced(sums != nullptr && row.can_accumulate() ? row.accumulate(*sums) : row.compute(),
                product, operation);
}

ProductResult multiply_vectors(const Product& product, const char* operation) {
  const Content terms = left_terms(product);
  const PatternRef matrix = sparse_pattern(product.right.pattern);
  const List<Index> rows = rows_in_use(*terms.pattern);
  List<RowResult> results(rows.size());
  // Rows share the threads while there are enough of them; otherwise each has them all in turn.
  const Index work = terms.nvals() * (1 + 2 * matrix->entries() / product.inner());
  const int threads = threads_for(4 * work);
  // They are planned in order and ahead, since a plan builds views and books savings for the next:
  // left to a race, the kernels and so the rounding would differ from run to run.
  const size_t group = std::max<size_t>(cost::kFewVectors, threads);
  for (size_t first = 0; first < rows.size(); first += group) {
    List<Owned<RowProduct>> planned;
    for (const Index row : std::span(rows).subspan(first, std::min(group, rows.size() - first)))
      planned.push_back(make_owned<RowProduct>(product, matrix, row_of(terms, row), row));
    run_tasks(planned.size(), planned.size() >= static_cast<size_t>(threads) ? threads : 1,
              [&](size_t at, int /*thread*/) { results[first + at] = planned[at]->compute(); });
  }

  List<Content> pieces;
  pieces.reserve(rows.size());
  RowResult whole = results.front();
  for (RowResult& row : results) {
    pieces.push_back(std::move(row.result.content));
    if (row.result.masked == Masked::No) whole.result.masked = Masked::No;
    if (row.route.tile_size > whole.route.tile_size) whole.route = row.route;
  }
  whole.result.content = stack_rows(pieces, rows, product.rows());
  return traced(std::move(whole), product, operation);
}

}  // namespace bitgb
