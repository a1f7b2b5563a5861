// A graph times a thin matrix on the device. It takes the products that the planner has given to
// the one-pass kernels of cpu/spmm/, and then those of the structures that they leave there.
#include "cpu/primitives/structure.hpp"
#include "device/matrix.hpp"
#include "device/update.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/gpu/thin.hpp"
#include "ops/gpu/timed.hpp"
#include "storage/convert.hpp"

namespace bitgb::gpu {
namespace {

ThinCall thin_call_of(const Product& product, bool by_vertex) {
  if (by_vertex) return {product.left, product.cols(), product.right.nvals(), true};
  return {product.right.transposed(), product.rows(), product.left.nvals(), false};
}

// The graph on the device, as a push or a pull reads it.
class DeviceGraph {
 public:
  DeviceGraph(const DeviceRef& device, const ThinCall& call, bool push)
      : device_(device), call_(call), push_(push) {
    const Oriented pulled = Oriented::rows_of(call.graph);
    const Oriented rows = push ? pulled.flipped() : pulled;
    format_ = choose_thin_format(*rows.pattern);
    tiles_ = fetch_tiles(device, rows, format_.tile_size);
    schedule_ = fetch_schedule(device, rows, format_.tile_size);
  }

  DeviceWords times(const DeviceWords& x, const WordsMask& mask) const {
    DeviceWords y = DeviceWords::allocate(device_, call_.graph.nrows(), call_.width);
    const BitsSpmm product{tiles_->raw, schedule_->raw, push_, x.view, mask.view(), y.view};
    device_->call(&Plugin::spmm_bits, &product, &y.entries);
    return y;
  }

  // `present` and `wanted` are as in a ValuesSpmm.
  Buffer times(const Content& terms, Op monoid, const BitRows& present,
               const BitRows& wanted) const {
    const size_t lane = terms.type->size;
    const Index cells = call_.graph.nrows() * call_.width;
    const Block x = upload_block(device_, terms.values.data(), terms.pattern->value_slots() * lane);
    const Shared<Loan> y = borrow(device_, {value_capacity(cells, lane)});
    const ValuesSpmm product{tiles_->raw,
                             schedule_->raw,
                             {monoid, kind_of(*terms.type)},
                             static_cast<uint32_t>(call_.width),
                             x->raw,
                             present,
                             wanted,
                             y->raw.data};
    device_->call(&Plugin::spmm_values, &product);
    return download(*device_, y->raw.data, cells * lane);
  }

  void trace(Kernel kernel, bitgb::Scheme scheme, bool masked) const {
    std::array dimensions{call_.graph.nrows(), call_.graph.ncols(), call_.width};
    if (!call_.by_vertex) std::swap(dimensions[0], dimensions[2]);
    trace_on_device("mxm", route_for(format_, kernel, name_of(scheme)), masked, dimensions);
  }

 private:
  const DeviceRef& device_;
  const ThinCall& call_;
  bool push_;
  DeviceFormat format_{};
  Shared<Tiles> tiles_;
  Shared<Schedule> schedule_;
};

DeviceWords multiply_words(const DeviceRef& device, const ThinCall& call, const DeviceWords& x,
                           const WordsMask& mask, bool masked) {
  const bool push =
      pushes_bits(call, mask.complement ? std::nullopt : std::optional(mask.words.entries));
  const DeviceGraph graph(device, call, push);
  DeviceWords y = graph.times(x, mask);
  graph.trace(push ? Kernel::SpmmBitsPush : Kernel::SpmmBitsPull, bitgb::Scheme::BinBinBin, masked);
  return y;
}

// The planner has made its words already.
WordsMask upload_mask(const DeviceRef& device, const PatternMask& mask,
                      const spmm::VertexWords& words) {
  if (!mask) return {};
  return {DeviceWords::upload(device, words, mask.pattern->entries()), mask.complement};
}

ProductResult run_bits(const DeviceRef& device, const Product& product, const BitsPlan& plan,
                       bool may_defer) {
  const ThinCall call = thin_call_of(product, plan.by_vertex);
  DeviceWords y = multiply_words(
      device, call, DeviceWords::upload(device, plan.operands.x, call.entries),
      upload_mask(device, product.mask, plan.operands.mask), static_cast<bool>(product.mask));
  const Content term = left_terms(product);
  if (!may_defer || !is_real(*term.type) || term_index(product) != TermIndex::None) {
    return {from_tally(product, term, {nullptr, y.download(plan.by_vertex), {}, true}),
            Masked::Yes};
  }
  const auto result = bitgb::make_shared<ThinResult>(
      ThinResult::Value{std::move(y), IsoValue::of({term.type, term.value(0)}),
                        plan.by_vertex != product.swapped, product.swapped});
  return {{}, Masked::Yes, Result::finish(result)};
}

// As on the CPU, the result's pattern is a product of bits.
ProductResult run_features(const DeviceRef& device, const Product& product,
                           const FeaturePlan& plan) {
  const spmm::FeatureProduct& operands = plan.operands;
  const Content& terms = operands.terms;
  const ThinCall call = thin_call_of(product, plan.by_vertex);
  const DeviceGraph graph(device, call, /*push=*/false);
  Content sums{terms.type, Pattern::full(call.graph.nrows(), call.width), {}};
  DeviceWords present;
  DeviceWords reached;
  if (!operands.is_complete) {
    present = DeviceWords::upload(device, operands.structure.x, call.entries);
    reached = graph.times(present, upload_mask(device, product.mask, operands.structure.mask));
    sums.pattern = reached.download(true);
  }
  if (sums.nvals() != 0) {
    sums.values = graph.times(terms, operator_of(*product.add)->op,
                              terms.pattern->is_full() ? BitRows{} : present.view, reached.view);
  }
  graph.trace(Kernel::SpmmFeatures, bitgb::Scheme::BinFullFull, static_cast<bool>(product.mask));
  sums = from_lanes(std::move(sums), operands.add);
  return {plan.by_vertex ? sums : reoriented(sums.transposed(), false), Masked::Yes};
}

}  // namespace

ProductResult place_product(const Product& product, const Plan& plan, bool may_defer,
                            FunctionRef<ProductResult()> carry_out) {
  const auto* bits = std::get_if<BitsPlan>(&plan);
  const auto* features = std::get_if<FeaturePlan>(&plan);
  if ((bits == nullptr && features == nullptr) || is_kept_on_cpu()) return carry_out();
  const std::optional<Candidate> candidate =
      bits != nullptr
          ? candidate_of(thin_call_of(product, bits->by_vertex), ProductKind::Bits)
          : candidate_of(thin_call_of(product, features->by_vertex), ProductKind::Features);
  if (!candidate) return carry_out();
  ProductResult result{};
  const auto on_device = [&](const DeviceRef& device) {
    result = bits != nullptr ? run_bits(device, product, *bits, may_defer)
                             : run_features(device, product, *features);
  };
  if (goes_to_device(*candidate) && run_on_device(*candidate, on_device)) return result;
  run_on_cpu(*candidate, [&] {
    result = carry_out();
    return true;
  });
  return result;
}

bool try_thin_mxm(const Output& c, const Semiring& semiring, Input a, Input b) {
  const auto has_resident = [&](Input thin, bool by_vertex) {
    return is_resident(thin, by_vertex) ||
           (c.mask.matrix != nullptr && is_resident({c.mask.matrix}, by_vertex));
  };
  const bool by_vertex = has_resident(b, true);
  if ((!by_vertex && !has_resident(a, false)) || !can_mask(c.mask) ||
      tally_for(*semiring.add) != Tally::Exists) {
    return false;
  }
  const Input thin = by_vertex ? b : a;
  const std::optional<IsoValue> value = iso_value(*thin.matrix);
  if (!value) return false;
  // The term depends on the thin operand's value alone, so it needs no entries here.
  const Content stand_in =
      Content::iso_on(Pattern::empty(thin.nrows(), thin.ncols()), value->ref(), false);
  const Product product{by_vertex ? a.read() : stand_in,
                        by_vertex ? stand_in : b.read(),
                        {},
                        semiring.add,
                        semiring.multiply};
  ThinCall call = thin_call_of(product, by_vertex);
  call.entries = thin.matrix->nvals();
  if (!is_structure(product, by_vertex ? Side::Left : Side::Right) ||
      semiring.multiply->reads_indices || !is_real(semiring.add->type()) || !stays_on_bits(call)) {
    return false;
  }
  const std::optional<Candidate> candidate = candidate_of(call, ProductKind::Bits);
  if (!candidate || !goes_to_device(*candidate)) return false;

  const Content term = left_terms(product);
  const IsoValue written = IsoValue::of({term.type, term.value(0)});
  const std::optional<IsoValue> after = value_after(c, written);
  std::optional<Content> for_host;  // the output is not to be iso
  const bool done = run_on_device(*candidate, [&](const DeviceRef& device) {
    const WordsMask mask = fetch_mask_words(device, c.mask, by_vertex);
    const DeviceWords y = multiply_words(device, call, fetch_words(device, thin, by_vertex), mask,
                                         c.mask.matrix != nullptr);
    if (after)
      return write_words(device, c, by_vertex, {.x = y, .mask = mask, .is_masked = true}, *after);
    for_host = ThinResult::Value{y, written, by_vertex, c.matrix->by_col()}.download();
  });
  if (for_host) write_back(c, std::move(*for_host), Masked::Yes);
  return done;
}

}  // namespace bitgb::gpu
