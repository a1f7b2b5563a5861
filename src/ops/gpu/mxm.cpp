// GrB_mxm on the device. The operands stay there, and the result comes back at once, unless
// counts.cpp has a use for it.
#include "ops/gpu/mxm.hpp"
#include "cpu/primitives/structure.hpp"
#include "device/counts.hpp"
#include "device/matrix.hpp"
#include "ops/gpu/offload.hpp"
#include "ops/gpu/thin.hpp"
#include "ops/gpu/timed.hpp"
#include "plan/device_plan.hpp"
#include "storage/convert.hpp"
#include "storage/views.hpp"

namespace bitgb::gpu {
namespace {

// The operands of a BMM kernel, and their owners.
class BmmOperands {
 public:
  explicit BmmOperands(const Product& product)
      : left_(Oriented::rows_of(product.left)),
        right_(Oriented::rows_of(product.right)),
        mask_{product.mask ? sparse_pattern(product.mask.pattern) : nullptr},
        complement_(product.mask.complement),
        format_(choose_format({left_.pattern.get(), right_.pattern.get(), mask_.pattern.get()})) {}

  Bmm fetch(const DeviceRef& device, bool only_sum) {
    const bool masked = mask_.pattern != nullptr;
    Bmm operands{.left = hold(device, 0, left_),
                 .right{},
                 .right_columns{},
                 .mask{},
                 .complement = complement_};
    // A sum can read the right operand either way, and takes the one that needs no transpose.
    if (masked && !complement_ && (!only_sum || right_.transposed)) {
      operands.right_columns = hold(device, 1, right_.flipped());
    } else {
      operands.right = hold(device, 1, right_);
    }
    if (masked) operands.mask = hold(device, 2, mask_);
    return operands;
  }

  DeviceFormat format() const { return format_; }

 private:
  Tiles hold(const DeviceRef& device, size_t slot, const Oriented& matrix) {
    held_[slot] = fetch_tiles(device, matrix, format_.tile_size);
    return held_[slot]->raw;
  }

  Oriented left_;
  Oriented right_;
  Oriented mask_;
  bool complement_;
  DeviceFormat format_;
  std::array<Shared<Tiles>, 3> held_;
};

void trace_product(const Product& product, const char* operation, Method method,
                   const char* scheme) {
  if (!is_tracing()) return;
  const Route route = route_for(BmmOperands(product).format(), method, scheme);
  trace_on_device(operation, route, static_cast<bool>(product.mask),
                  {product.rows(), product.inner(), product.cols()});
}

std::optional<ProductResult> try_multiply_patterns(const Product& product, bool may_defer) {
  if (connect() == nullptr) return {};
  ProductResult result{{}, Masked::Yes};
  Content term = left_terms(product);
  const bool can_sum = !product.mask || product.mask.is_positive();
  if (may_defer && can_sum && counts_terms(product, term)) {
    result.deferred = defer_counts(product, std::move(term), std::nullopt);
  } else if (std::optional<Content> tally = try_tally(product)) {
    result.content = from_tally(product, term, std::move(*tally));
  } else {
    return {};
  }
  trace_product(product, "mxm", product.mask.is_positive() ? Method::Dot : Method::Saxpy,
                tally_for(*product.add) == Tally::Count ? "bin-bin-full" : "bin-bin-bin");
  return result;
}

// cuSPARSE takes both operands by row.
std::optional<ProductResult> try_multiply_values(const Product& product) {
  const Type& type = product.add->type();
  Content result;
  const bool done = run_on_device(candidate_of(product), [&](const DeviceRef& device) {
    const ValuedMatrix left = fetch_valued(device, reoriented(product.left, false), type);
    const ValuedMatrix right = fetch_valued(device, reoriented(product.right, false), type);
    const Csr a = left.csr();
    const Csr b = right.csr();
    Held<Csr> made(device);
    device->call(&Plugin::spgemm, &a, &b, &made.raw);
    const Index entries = made.raw.pattern.count;
    result = {&type, download_pattern(*device, made.raw.pattern, entries),
              download(*device, made.raw.values, entries * type.size)};
  });
  if (!done) return {};
  trace_on_device("mxm", {Kernel::SpgemmCusparse, "cusparse", "cuSPARSE has plus.times"}, false,
                  {product.rows(), product.inner(), product.cols()});
  return ProductResult{std::move(result), Masked{!product.mask}};
}

}  // namespace

bool try_mxm(const Output& c, const Semiring& semiring, Input a, Input b) {
  return try_counts_mxm(c, semiring, a, b) || try_thin_mxm(c, semiring, a, b);
}

std::optional<ProductResult> try_multiply(const Product& product, bool may_defer) {
  if (is_kept_on_cpu()) return {};
  if (const Candidate candidate = candidate_of(product); !goes_to_device(candidate)) {
    std::optional<ProductResult> result;
    run_on_cpu(candidate, [&] {
      result = multiply(product, "mxm", may_defer);
      return result->deferred == nullptr;
    });
    return result;
  }
  return is_pattern_product(product) ? try_multiply_patterns(product, may_defer)
                                     : try_multiply_values(product);
}

Shared<BmmResult> multiply_patterns(const DeviceRef& device, const Product& product) {
  BmmOperands operands(product);
  const Bmm bmm = operands.fetch(device, /*only_sum=*/false);
  auto made = bitgb::make_shared<Held<BmmResult>>(device);
  device->call(&Plugin::bmm, &bmm, tally_for(*product.add) == Tally::Count, &made->raw);
  return made;
}

std::optional<Content> try_tally(const Product& product) {
  std::optional<Content> result;
  run_on_device(candidate_of(product), [&](const DeviceRef& device) {
    result = download_product(*device, multiply_patterns(device, product)->raw);
  });
  return result;
}

std::optional<Index> try_sum(const Product& product) {
  uint64_t total = 0;
  const bool done = run_on_device(candidate_of(product), [&](const DeviceRef& device) {
    BmmOperands operands(product);
    const Bmm bmm = operands.fetch(device, /*only_sum=*/true);
    device->call(&Plugin::bmm_sum, &bmm, &total);
  });
  if (!done) return std::nullopt;
  trace_product(product, "reduce", Method::Dot, "bin-bin-sum");
  return total;
}

}  // namespace bitgb::gpu
