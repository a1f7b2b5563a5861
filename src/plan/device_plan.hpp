// Which work goes to the GPU, and in what form.
#pragma once

#include <initializer_list>
#include <optional>

#include "device/history.hpp"
#include "plan/trace.hpp"
#include "storage/operands.hpp"

namespace bitgb::gpu {

// Whether a vector operation goes there although all its operands are on the host.
bool takes_host_vectors(Index size);

// Whether a gather or a scatter of so many entries is reason enough to have a vector of that size
// there.
bool suits_dense_vector(Index size, Index entries);
// Whether a vector on the host has too few entries for an update by it to run there.
bool is_too_sparse_to_upload(Index size, Index entries);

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

// How the device would run it: not at all; by BMV on one pattern or on a boolean matrix's two; by
// cuSPARSE; or by BMV on CSR with values.
enum class Path : uint8_t { Host, Structure, Split, Cusparse, Valued };
Path plan_vector_product(const VectorCall& call);

// Whether it is a candidate: a product of two structures, or floating-point plus.times for
// cuSPARSE.
bool takes_matrix_product(const Product& product);

// A product that the device can run, and that is large enough to be worth its launches. Under
// "auto" it is timed wherever it runs, and the times place the next ones.
struct Candidate {
  PatternRef matrix;  // whose history it belongs to
  ProductKind kind;
  double work;      // in entries touched
  double uploaded;  // the entries that the device needs for it
};
Candidate candidate_of(const VectorCall& call);
Candidate candidate_of(const Product& product);

// A product of matrices, as far as its work depends on it.
struct ProductSize {
  double rows;
  double inner;
  double cols;
  double left;  // entries
  double right;
  std::optional<double> wanted;  // by a positive mask
};
// Of a product with an operand that is on the device alone. Nothing if it is too small for there.
std::optional<Candidate> candidate_of(const ProductSize& size, PatternRef history);

// A graph times a thin matrix, in one pass.
struct ThinCall {
  Content graph;  // with a row for each vertex of the result
  Index width;
  Index entries;   // of the thin operand
  bool by_vertex;  // that is the right one
};
// The kind is Bits or Features. Nothing if the device cannot run it, or it is too small for there.
std::optional<Candidate> candidate_of(const ThinCall& call, ProductKind kind);
// Whether a structure that is on the device has the entries to repay a pass over its words. If not,
// the CPU's kernels on lists of entries are the better.
bool stays_on_bits(const ThinCall& call);
// `wanted` is the number of entries of a positive mask.
bool pushes_bits(const ThinCall& call, std::optional<Index> wanted);

// Counts the product's demand for the device, so ask once.
bool goes_to_device(const Candidate& product);
bool is_too_much(const Candidate& product);

// Without `seconds` if the product was put off.
void note_cpu_time(const Candidate& product, std::optional<double> seconds);
// `downloading` is the time since the last such product that went into reading results on the host.
void note_device_time(const Candidate& product, double seconds, double downloading);
void note_too_much(const Candidate& product);

// Beamer's direction optimisation, by edges: a push is tried unless the frontier holds most of the
// vertices, and gives way to a pull if the frontier's rows have over most_pushed of the tiles.
bool may_push(Index frontier, Index size);
uint32_t most_pushed(uint32_t tiles);
// Whether a push from that share of the matrix's lines is expected to reach only a small part of
// its output.
bool is_sparse_push(double share, Index entries, Index outputs);
// Whether the product is a scatter: the matrix is held for a push, and has no more entries than
// lines, as a matrix of parents does. Pushing all of it costs less than packing or transposing it.
bool is_scatter(const Content& matrix);

struct DeviceFormat {
  unsigned tile_size;  // 1 for CSR
  const char* reason;
};

// One format for these sparse patterns. A null one is skipped.
DeviceFormat choose_format(std::initializer_list<const Pattern*> patterns);
// As in w = matrix u.
DeviceFormat choose_vector_format(const Content& matrix);
DeviceFormat choose_thin_format(const Pattern& graph);

Route route_for(DeviceFormat format, Kernel kernel, const char* scheme);
// Names the kernel as the CPU's that does the same work.
Route route_for(DeviceFormat format, Method method, const char* scheme);

}  // namespace bitgb::gpu
