#include "cpu/cases.hpp"

#include "harness/settings.hpp"
#include "harness/trace.hpp"

namespace products {
namespace {

using model::Dense;

bool has(const std::string& line, const std::string& word) {
  return line.find(" " + word) != std::string::npos;
}

void check_trace(const test::Trace& trace, const Kernels& kernels, const std::string& scheme,
                 const std::string& method) {
  if (trace.lines().empty()) test::fail("no product was traced");
  const std::string expected = "expected " + kernels.format() + " " + scheme + " " + method + " " +
                               kernels.isa + ", but ran: ";
  for (const std::string& line : trace.lines()) {
    // Without tiles, a matrix with values goes to the valued kernels, whatever the other operand.
    const bool valued = kernels.tiles == "off" && (has(line, "fused") || has(line, "general"));
    const bool on_cpu = has(line, "cpu ");
    if (has(line, kernels.format() + " ") && (valued || has(line, scheme)) &&
        (!on_cpu || (has(line, kernels.isa + ",") && (valued || has(line, method))))) {
      continue;
    }
    test::fail(expected + line);
  }
}

// Fresh objects each time, so that no view of an earlier run changes the plan.
Dense run(const Case& product, const Dense& mask, const model::Write& how, const Dense& shape) {
  GrB_Semiring ring = model::handle(product.ring);
  GrB_Descriptor descriptor = model::descriptor(how);
  const bool masked = how.mask != nullptr;
  if (product.call == Call::mxm) {
    const auto c = test::new_matrix(model::handle(shape.type), shape.rows, shape.cols);
    const auto m = model::make_matrix(mask, {.sparsity = GxB_SPARSE});
    OK(GrB_mxm(c, masked ? GrB_Matrix{m} : nullptr, nullptr, ring,
               model::make_matrix(product.a, product.a_layout),
               model::make_matrix(product.b, product.b_layout), descriptor));
    return model::read(c, shape.type);
  }
  const auto w = test::new_vector(model::handle(shape.type), shape.rows);
  const auto m = model::make_vector(mask);
  if (product.call == Call::mxv) {
    OK(GrB_mxv(w, masked ? GrB_Vector{m} : nullptr, nullptr, ring,
               model::make_matrix(product.a, product.a_layout),
               model::make_vector(product.b, product.b_layout), descriptor));
  } else {
    OK(GrB_vxm(w, masked ? GrB_Vector{m} : nullptr, nullptr, ring,
               model::make_vector(product.a, product.a_layout),
               model::make_matrix(product.b, product.b_layout), descriptor));
  }
  return model::read(w, shape.type);
}

}  // namespace

void for_each_kernel_setting(const std::function<void(const Kernels&)>& body) {
  static const std::vector<std::string> isas = test::available_isas();
  for (const std::string& isa : isas) {
    const test::Setting isa_setting(BitGB_ISA, isa);
    for (const char* tiles : {"4", "8", "16", "32", "off"}) {
      const test::Setting tile_setting(BitGB_TILES, tiles);
      body({tiles, isa});
    }
  }
}

void check_everywhere(const Case& product, const std::string& scheme, const std::string& method) {
  const Dense unmasked = product.call == Call::vxm ? model::vxm(product.ring, product.a, product.b)
                                                   : model::mxm(product.ring, product.a, product.b);
  if (unmasked.nvals() == 0) test::fail("the case has an empty product, which proves nothing");
  const Dense mask = model::Random(unmasked.rows)
                         .dense(model::Type::Bool, unmasked.rows, unmasked.cols,
                                {.density = product.mask_density, .values = model::Values::ones});
  const model::Write how{.mask = product.masking == Masking::none ? nullptr : &mask,
                         .complement = product.masking == Masking::complemented};
  const Dense expected =
      model::write(Dense(unmasked.type, unmasked.rows, unmasked.cols), unmasked, how);
  for_each_kernel_setting([&](const Kernels& kernels) {
    const test::Trace trace;
    const std::string wrong = model::difference(run(product, mask, how, expected), expected);
    if (!wrong.empty()) test::fail(product.ring.name() + " after " + trace.text() + wrong);
    check_trace(trace, kernels, scheme, method);
  });
}

}  // namespace products
