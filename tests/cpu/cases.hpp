// Runs one product against the model, and proves from the trace which kernel ran it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace products {

enum class Call { mxv, vxm, mxm };
enum class Masking { none, positive, complemented };
inline const std::vector<Masking> kMaskings{Masking::none, Masking::positive,
                                            Masking::complemented};

// For mxv `b` is the vector, and for vxm `a` is.
struct Case {
  Call call;
  model::Semiring ring;
  model::Dense a;
  model::Dense b;
  model::Layout a_layout{};
  model::Layout b_layout{};
  Masking masking = Masking::none;
  double mask_density = 0.4;
};

// One kernel setting: a tile size, or "off", on an instruction set.
struct Kernels {
  std::string tiles;
  std::string isa;

  // As the trace names it.
  std::string format() const { return tiles == "off" ? "csr" : "b2sr-" + tiles; }
};

// Runs the body under each tile size on each instruction set of this machine, and then on CSR.
void for_each_kernel_setting(const std::function<void(const Kernels&)>& body);

// Under each setting, the result must be the model's, and every product traced must have the
// setting's format and instruction set, and `scheme`. `method` is checked on the CPU only: a GPU
// makes that choice itself.
void check_everywhere(const Case& product, const std::string& scheme, const std::string& method);

}  // namespace products
