// The rounds of a k-truss. A counting product that was put off for the GPU stays there if it is
// selected from by value, and so do the counting products that have it as an operand or a mask.
#include "device/counts.hpp"

#include "device/matrix.hpp"
#include "ops/gpu/mxm.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/gpu/timed.hpp"

namespace bitgb::gpu {
namespace {

// The structure of a matrix or of its transpose, on the host or among the device's counts.
class Structure {
 public:
  explicit Structure(Input input) : input_(input), counts_(Counts::in(*input.matrix)) {}

  const Counts* counts() const { return counts_.get(); }
  double entries() const { return static_cast<double>(input_.matrix->nvals()); }
  bool fits(const Device& device, uint32_t tile_size) const {
    if (counts_ == nullptr) return fits_device(*input_.read().pattern);
    return counts_->is_on(device) && counts_->value.made->raw.pattern.size == tile_size;
  }
  // They live as long as this does.
  Tiles tiles(const DeviceRef& device, uint32_t tile_size) {
    if (counts_ != nullptr) return counts_->tiles(input_.transposed);
    uploaded_ = fetch_tiles(device, Oriented::rows_of(input_.read()), tile_size);
    return uploaded_->raw;
  }

 private:
  Input input_;
  std::shared_ptr<const Counts> counts_;
  Shared<Tiles> uploaded_;
};

// Whether the call makes its output the counts under a mask, whatever its operands' values.
bool stores_masked_counts(const Output& c, const Semiring& semiring) {
  const Type& type = c.matrix->type();
  return semiring.add->opcode() == Opcode::Plus && semiring.multiply->opcode == Opcode::Pair &&
         &semiring.add->type() == &type && is_real(type) && c.accum == nullptr &&
         c.mask.matrix != nullptr && c.mask.structural && !c.mask.complement &&
         (c.replace || c.matrix->nvals() == 0);
}

bool is_counts(const Matrix* matrix) { return matrix != nullptr && Counts::in(*matrix) != nullptr; }

}  // namespace

bool try_select_counts(const Output& c, Operator relation, Input a, ScalarRef y) {
  if (c.mask.matrix != nullptr || c.mask.complement || c.accum != nullptr ||
      &c.matrix->type() != &a.type() || !is_real(a.type())) {
    return false;
  }
  const CountTest test{kind_of(a.type()), relation, cell_of(y, type_of(relation.kind))};
  const auto select_from = [&](Counts::Value value) {
    const auto kept = bitgb::make_shared<Held<BmmResult>>(value.made->device);
    kept->device->call(&Plugin::select, &value.made->raw, &test, &kept->raw);
    value.made = kept;
    value.transposed = value.transposed != a.transposed;
    Counts::store(*c.matrix, std::move(value));
  };
  if (const auto counts = Counts::in(*a.matrix)) {
    return offload([&](const DeviceRef& /*device*/) { select_from(counts->value); });
  }
  const std::optional<Product> product = product_put_off_for_device(*a.matrix);
  if (!product) return false;
  const Candidate candidate = candidate_of(*product);
  return run_on_device(candidate, [&](const DeviceRef& device) {
    select_from(
        {multiply_patterns(device, *product), test.kind, product->swapped, candidate.matrix});
  });
}

bool try_counts_mxm(const Output& c, const Semiring& semiring, Input a, Input b) {
  if (!(is_counts(a.matrix) || is_counts(b.matrix) || is_counts(c.mask.matrix)) ||
      !stores_masked_counts(c, semiring)) {
    return false;
  }
  std::array operands{Structure(a), Structure({b.matrix, !b.transposed}),
                      Structure({c.mask.matrix})};
  Structure& left = operands[0];
  Structure& right_columns = operands[1];
  Structure& mask = operands[2];
  const auto resident = std::ranges::find_if(operands, &Structure::counts);
  const DeviceRef connected = connect();
  if (resident == operands.end() || connected == nullptr) return false;
  const Counts::Value& source = resident->counts()->value;
  const uint32_t size = source.made->raw.pattern.size;
  const auto fits = [&](const Structure& operand) { return operand.fits(*connected, size); };
  const std::optional<Candidate> candidate = candidate_of(
      {static_cast<double>(a.nrows()), static_cast<double>(a.ncols()),
       static_cast<double>(b.ncols()), left.entries(), right_columns.entries(), mask.entries()},
      source.history);
  if (!candidate || !std::ranges::all_of(operands, fits) || !goes_to_device(*candidate)) {
    return false;
  }
  return run_on_device(*candidate, [&](const DeviceRef& device) {
    const Bmm bmm{
        left.tiles(device, size), {}, right_columns.tiles(device, size), mask.tiles(device, size)};
    const auto made = bitgb::make_shared<Held<BmmResult>>(device);
    device->call(&Plugin::bmm, &bmm, /*counting=*/true, &made->raw);
    trace_on_device("mxm", route_for({size, "an operand is there"}, Method::Dot, "bin-bin-full"),
                    true, {a.nrows(), a.ncols(), b.ncols()});
    Counts::store(*c.matrix, {made, kind_of(c.matrix->type()), false, source.history});
  });
}

}  // namespace bitgb::gpu
