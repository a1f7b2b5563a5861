// These thresholds are estimates from the usual costs of a launch and of a PCIe copy. None has been
// tuned on a GPU.
#include "plan/device_plan.hpp"

#include "device/matrix.hpp"
#include "device/update.hpp"
#include "plan/pattern_plan.hpp"
#include "plan/view_costs.hpp"
#include "support/parallel.hpp"

namespace bitgb::gpu {
namespace {

// A product takes a few launches and one wait, about what a CPU needs for this many entries.
constexpr double kLeastWork = 1 << 18;
// Uploading and packing an entry costs about as much as the CPU's touching it this often.
constexpr double kUploadCost = 4;
// Under a mask the CPU fetches a row from afar for each mask entry, however few terms it finds.
constexpr double kMaskEntryCost = 8;
// Loading the plug-in, making a context and the self-test.
constexpr double kStartSeconds = 0.5;
// The share of a product's time on the CPU that an unseen GPU is trusted to save.
constexpr double kExpectedSaving = 0.5;
// For one CPU thread, until a product of the matrix has been timed there.
constexpr double kSecondsPerWork = 1e-9;
// One slow product may be chance, so a matrix leaves the device only after this many are timed.
constexpr unsigned kLeastSamples = 3;
// A vector on the device is dense, so a longer one stays on the host until a product needs it.
constexpr Index kLongestForcedVector = 1 << 20;
// A pushed edge costs an atomic operation, and a pulled one a bit test.
constexpr uint32_t kPushCost = 8;
// Pushing this many tiles takes no longer than finding out whether to pull.
constexpr uint32_t kAlwaysPushed = 4096;

Index bytes_as(const Pattern& pattern, unsigned size) {
  if (size == 1) return 4 * (pattern.rows() + 1 + pattern.entries());
  return b2sr_bytes(pattern.rows(), static_cast<Index>(expected_tiles(pattern, size)), size);
}

// The smallest form is taken to be the fastest. Above size 8 a lane loads more of the vector for
// the same bits, and no longer holds a whole tile, which costs more than the smaller index saves.
unsigned smallest_form(std::initializer_list<const Pattern*> patterns, bool csr_allowed) {
  unsigned best = 0;
  Index least = UINT64_MAX;
  for (const unsigned size : {1, 4, 8}) {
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

bool outweighs_launch(double work) { return work >= kLeastWork || is_forced(); }

double cpu_seconds(const History& history, double work) {
  if (history.on_cpu.samples() != 0) return history.on_cpu.seconds_for(work);
  return work * kSecondsPerWork / threads_for(static_cast<Index>(std::min(work, 1e18)));
}

History edit(const Candidate& product, FunctionRef<void(History&)> change) {
  return edit_history(*product.matrix, product.kind, change);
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
  const auto wanted = static_cast<double>(product.mask.pattern->entries());
  return std::min(terms, dot * wanted) + kMaskEntryCost * wanted;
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
  const bool valued = is_cusparse_semiring(call.add, multiply) && is_real(call.u.type());
  Path path = valued && has_cusparse() ? Path::Valued : Path::Host;
  if (call.a.type->code == TypeCode::Bool) path = Path::Split;
  if (call.a.iso || !call.reads_matrix()) path = Path::Structure;
  if (path == Path::Host || is_forced()) return path;
  if (!outweighs_launch(static_cast<double>(pattern.entries()))) return Path::Host;
  return outweighs_launch(candidate_of(call).work) ? path : Path::Host;
}

bool takes_matrix_product(const Product& product) {
  // cuSPARSE cannot use a mask to skip work.
  const bool runs = is_pattern_product(product) ||
                    (is_cusparse_semiring(*product.add, *product.multiply) && has_cusparse() &&
                     (!product.mask.is_positive() || is_forced()));
  return runs && operands_fit_device(product) && outweighs_launch(candidate_of(product).work);
}

// Under "cuda" the vector's entries are not counted, since that may wait for the device.
Candidate candidate_of(const VectorCall& call) {
  const auto entries = static_cast<double>(call.a.nvals());
  const double share = is_forced() ? 1 : static_cast<double>(call.u.nvals()) / call.u.nrows();
  return {call.a.pattern, ProductKind::Vector, entries * share, entries};
}

// The right operand is the one that a search or a query multiplies by again and again.
Candidate candidate_of(const Product& product) {
  return {product.right.pattern, ProductKind::Matrix,
          estimated_work(product, product.mask.is_positive()),
          static_cast<double>(product.left.nvals() + product.right.nvals())};
}

// The start and the upload are each paid for by what they would have saved so far, with this
// product. So a program loses at most about what the GPU was expected to give it.
bool goes_to_device(const Candidate& product) {
  if (is_forced()) return true;
  const History history = edit(product, [&](History& own) { own.demand += product.work; });
  if (product.work >= history.too_much || history.demand < kUploadCost * product.uploaded) {
    return false;
  }
  const double on_cpu = cpu_seconds(history, product.work);
  if (!is_connected()) return forgo(0) + kExpectedSaving * on_cpu >= kStartSeconds;
  return history.on_device.samples() < kLeastSamples ||
         history.on_device.seconds_for(product.work) < on_cpu;
}

bool is_too_much(const Candidate& product) {
  return product.work >= edit(product, [](History& /*unchanged*/) {}).too_much;
}

void note_cpu_time(const Candidate& product, std::optional<double> seconds) {
  const History history = edit(product, [&](History& own) {
    if (seconds) own.on_cpu.add(*seconds, product.work);
  });
  forgo(kExpectedSaving * seconds.value_or(cpu_seconds(history, product.work)));
}

// The first product includes the upload, which has been paid for.
void note_device_time(const Candidate& product, double seconds) {
  edit(product, [&](History& own) {
    if (std::exchange(own.has_run_on_device, true)) own.on_device.add(seconds, product.work);
  });
}

// A product with a vector needs the same memory whatever its work.
void note_too_much(const Candidate& product) {
  edit(product, [&](History& own) {
    own.too_much = product.kind == ProductKind::Vector ? 0 : std::min(own.too_much, product.work);
  });
}

bool may_push(Index frontier, Index size) { return 2 * frontier < size; }

uint32_t most_pushed(uint32_t tiles) { return std::max(tiles / kPushCost, kAlwaysPushed); }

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
