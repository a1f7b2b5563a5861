// These thresholds are estimates from the usual costs of a launch and of a PCIe copy. None has been
// tuned on a GPU.
#include "plan/device_plan.hpp"

#include "device/matrix.hpp"
#include "device/update.hpp"
#include "plan/pattern_plan.hpp"
#include "plan/view_costs.hpp"

namespace bitgb::gpu {
namespace {

// A product takes a few launches and one wait, about what a CPU needs for this many entries.
constexpr double kLeastWork = 1 << 18;
// Uploading and packing an entry costs about as much as the CPU's touching it this often.
constexpr Index kUploadCost = 4;
// A vector on the device is dense, so a longer one stays on the host until a product needs it.
constexpr Index kLongestForcedVector = 1 << 20;
// A pushed edge costs an atomic operation, and a pulled one a bit test.
constexpr Index kPushCost = 8;

Index bytes_as(const Pattern& pattern, unsigned size) {
  if (size == 1) return 4 * (pattern.rows() + 1 + pattern.entries());
  return b2sr_bytes(pattern.rows(), static_cast<Index>(expected_tiles(pattern, size)), size);
}

// The kernels wait for memory, so the smallest form is taken to be the fastest.
unsigned smallest_form(std::initializer_list<const Pattern*> patterns, bool csr_allowed) {
  unsigned best = 0;
  Index least = UINT64_MAX;
  for (const unsigned size : {1, 4, 8, 16, 32}) {
    if (size == 1 && !csr_allowed) continue;
    Index bytes = 0;
    for (const Pattern* pattern : patterns)
      bytes += pattern != nullptr ? bytes_as(*pattern, size) : 0;
    if (bytes < least) {
      least = bytes;
      best = size;
    }
  }
  return best;
}

// Work is counted in entries touched. Both hold for any work under BITGB_DEVICE=cuda.
bool outweighs_launch(double work) { return work >= kLeastWork || is_forced(); }
// `demand` is all the work that has wanted these entries on the device so far.
bool repays_upload(Index demand, Index entries) {
  return demand >= kUploadCost * entries || is_forced();
}

// A mask needs offsets for its rows, like the operands, but it may be empty.
bool operands_fit_device(const Product& product) {
  const Pattern* mask = product.mask.pattern.get();
  return product.rows() > 1 && fits_device(*product.left.pattern) &&
         fits_device(*product.right.pattern) &&
         (mask == nullptr || !needs_wide(mask->rows(), mask->cols(), mask->entries()));
}

// Takes the rows to be equally long.
double estimated_work(const Product& product, bool masked) {
  const double left = static_cast<double>(product.left.nvals());
  const double right = static_cast<double>(product.right.nvals());
  const double terms = left * right / static_cast<double>(product.inner());
  if (!masked) return terms;
  const double dot =
      left / static_cast<double>(product.rows()) + right / static_cast<double>(product.cols());
  return std::min(terms, dot * static_cast<double>(product.mask.pattern->entries()));
}

bool is_worthwhile(const Product& product, bool masked) {
  if (!operands_fit_device(product)) return false;
  const double work = estimated_work(product, masked);
  return outweighs_launch(work) &&
         repays_upload(static_cast<Index>(work), product.left.nvals() + product.right.nvals());
}

}  // namespace

bool takes_host_vectors(Index size) { return is_forced() && size <= kLongestForcedVector; }

Path plan_vector_product(const VectorCall& call) {
  const BinaryOp& multiply = call.multiply;
  const Pattern& pattern = *call.a.pattern;
  if (!is_vector(call.u) || !is_vector(*call.w.matrix) || !operator_of(call.add) ||
      !can_mask(call.w.mask) || (multiply.reads_indices && multiply.position == Position::None) ||
      !fits_device(pattern))
    return Path::Host;
  Path path = is_cusparse_semiring(call.add, multiply) && is_real(call.u.type()) ? Path::Valued
                                                                                 : Path::Host;
  if (call.a.type->code == TypeCode::Bool) path = Path::Split;
  if (call.a.iso || !call.reads_matrix()) path = Path::Structure;
  if (path == Path::Host || is_forced()) return path;
  if (!outweighs_launch(static_cast<double>(pattern.entries()))) return Path::Host;
  const double work = static_cast<double>(pattern.entries()) * call.u.nvals() / call.u.nrows();
  const bool repaid =
      outweighs_launch(work) &&
      repays_upload(note_demand(pattern, static_cast<Index>(work)), pattern.entries());
  return repaid ? path : Path::Host;
}

bool takes_matrix_product(const Product& product) {
  const bool masked = product.mask.is_positive();
  if (is_pattern_product(product)) return is_worthwhile(product, masked);
  // cuSPARSE cannot use a mask to skip work.
  return is_cusparse_semiring(*product.add, *product.multiply) && (!masked || is_forced()) &&
         is_worthwhile(product, false);
}

bool should_push(Index frontier, Index size) { return kPushCost * frontier < size; }

DeviceFormat choose_format(std::initializer_list<const Pattern*> patterns) {
  if (tiles_are_off()) return {1, "tiles are off"};
  if (forced_tile_size() != 0) return {forced_tile_size(), "BITGB_TILES names the size"};
  if (const Pattern& first = **patterns.begin(); first.is_tiles_only()) {
    return {held_tiles(first)->size, "the matrix is held as tiles"};
  }
  const unsigned size = smallest_form(patterns, !tiles_are_forced());
  return {size, size == 1 ? "too scattered for tiles" : "the smallest form"};
}

Route route_for(DeviceFormat format, Method method, const char* scheme) {
  const bool tiled = format.tile_size != 1;
  Kernel kernel = tiled ? Kernel::SpgemmB2srDot : Kernel::SpgemmMaskedDot;
  if (method == Method::Pull) kernel = tiled ? Kernel::SpmvB2sr : Kernel::SpmvCsr;
  if (method == Method::Push) kernel = tiled ? Kernel::SpmspvB2sr : Kernel::SpmspvCsr;
  return {kernel, scheme, format.reason, tiled ? format.tile_size : 0};
}

}  // namespace bitgb::gpu
