// Which work goes to the GPU, and in what form.
#pragma once

#include <initializer_list>

#include "plan/trace.hpp"
#include "storage/operands.hpp"

namespace bitgb::gpu {

// Whether a vector operation goes there although all its operands are on the host.
bool takes_host_vectors(Index size);

// GrB_mxv or GrB_vxm.
struct VectorCall {
  const Output& w;
  const Monoid& add;
  const BinaryOp& multiply;
  const Matrix& u;
  Content a;          // as in w = a u, so vxm's matrix is transposed
  bool matrix_first;  // among the multiply's operands

  const char* name() const { return matrix_first ? "mxv" : "vxm"; }
  Index size() const { return a.nrows(); }
  bool reads_matrix() const { return matrix_first ? multiply.reads_x : multiply.reads_y; }
  bool reads_vector() const { return matrix_first ? multiply.reads_y : multiply.reads_x; }
};

// Where it runs: on the CPU; or by BMV on one pattern or on a boolean matrix's two; or by cuSPARSE.
enum class Path : uint8_t { Host, Structure, Split, Valued };
Path plan_vector_product(const VectorCall& call);

// Of a product of two structures, or floating-point plus.times for cuSPARSE.
bool takes_matrix_product(const Product& product);

bool should_push(Index frontier, Index size);

struct DeviceFormat {
  unsigned tile_size;  // 1 for CSR
  const char* reason;
};

// One format for these sparse patterns. A null one is skipped.
DeviceFormat choose_format(std::initializer_list<const Pattern*> patterns);

// Names the kernel as the CPU's that does the same work.
Route route_for(DeviceFormat format, Method method, const char* scheme);

}  // namespace bitgb::gpu
