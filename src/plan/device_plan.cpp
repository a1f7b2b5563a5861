// These thresholds are estimates from the usual costs of a launch and of a PCIe copy. None has been
// tuned on a GPU.
#include "plan/device_plan.hpp"

#include "cpu/spmm/vertex_words.hpp"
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
// Reading an edge a second time costs about as much as clearing this many values.
constexpr double kValuesPerEdge = 64;
// The device passes over this many words of a thin structure while the CPU finds one term in lists.
constexpr double kWordsPerTerm = 64;
// One vector instruction of the CPU adds about this many features.
constexpr double kFeaturesAtOnce = 8;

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
double estimated_work(const ProductSize& size) {
  const double terms = size.left * size.right / size.inner;
  if (!size.wanted) return terms;
  const double dot = size.left / size.rows + size.right / size.cols;
  return std::min(terms, dot * *size.wanted) + kMaskEntryCost * *size.wanted;
}

// Offsets take no more room than a vector that is on the device already.
bool matrix_fits_device(const VectorCall& call) {
  const Pattern& pattern = *call.a.pattern;
  return fits_device(pattern) ||
         (pattern.entries() <= kLargest && call.size() <= call.u.nrows() && is_on_device(call.u));
}

// Of a thin structure's side with so many vertices.
double words_of(const ThinCall& call, Index vertices) {
  return static_cast<double>(vertices) * static_cast<double>(spmm::words_a_vertex(call.width));
}

double all_words(const ThinCall& call) {
  return words_of(call, call.graph.nrows() + call.graph.ncols());
}

// Takes the graph's rows to be equally long.
double terms_of(const ThinCall& call) {
  return static_cast<double>(call.entries) * call.graph.nvals() / call.graph.ncols();
}

Path path_for(const VectorCall& call) {
  if (call.a.iso || !call.reads_matrix() || call.a.nvals() == 0) return Path::Structure;
  if (call.a.type->code == TypeCode::Bool) return Path::Split;
  if (!operator_of(call.multiply) || (call.reads_vector() && !is_real(call.u.type()))) {
    return Path::Host;
  }
  return is_cusparse_semiring(call.add, call.multiply) && has_cusparse() ? Path::Cusparse
                                                                         : Path::Valued;
}

}  // namespace

bool takes_host_vectors(Index size) { return is_forced() && size <= kLongestForcedVector; }

bool suits_dense_vector(Index size, Index entries) {
  return takes_host_vectors(size) ||
         static_cast<double>(size) <= kUploadCost * static_cast<double>(entries);
}

bool is_too_sparse_to_upload(Index size, Index entries) {
  constexpr Index kSpacing = 64;
  return !takes_host_vectors(size) && entries < size / kSpacing;
}

Path plan_vector_product(const VectorCall& call) {
  const BinaryOp& multiply = call.multiply;
  const Pattern& pattern = *call.a.pattern;
  if (!is_vector(call.u) || !is_vector(*call.w.matrix) || !operator_of(call.add) ||
      !can_mask(call.w.mask) || (multiply.reads_indices && multiply.position == Position::None) ||
      !matrix_fits_device(call))
    return Path::Host;
  const Path path = path_for(call);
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
  const auto count = [](Index number) { return static_cast<double>(number); };
  ProductSize size{count(product.rows()),       count(product.inner()),       count(product.cols()),
                   count(product.left.nvals()), count(product.right.nvals()), std::nullopt};
  if (product.mask.is_positive()) size.wanted = count(product.mask.pattern->entries());
  return {product.right.pattern, ProductKind::Matrix, estimated_work(size), size.left + size.right};
}

std::optional<Candidate> candidate_of(const ProductSize& size, PatternRef history) {
  const double work = estimated_work(size);
  if (!outweighs_launch(work)) return std::nullopt;
  return Candidate{std::move(history), ProductKind::Matrix, work, 0};
}

std::optional<Candidate> candidate_of(const ThinCall& call, ProductKind kind) {
  const auto [shorter, longer] = std::minmax({call.graph.nrows(), call.graph.ncols()});
  const bool on_bits = kind == ProductKind::Bits;
  const auto cells = static_cast<double>(on_bits ? spmm::words_a_vertex(call.width) : call.width);
  if (std::min(shorter, call.width) < 2 || !fits_device(*call.graph.pattern) ||
      cells * static_cast<double>(longer) > kLargest) {
    return std::nullopt;
  }
  const auto edges = static_cast<double>(call.graph.nvals());
  const double work =
      on_bits ? all_words(call) + std::min(terms_of(call), edges * cells)
              : (edges + static_cast<double>(shorter + longer)) * (1 + cells / kFeaturesAtOnce);
  if (!outweighs_launch(work)) return std::nullopt;
  return Candidate{call.graph.pattern, kind, work, edges};
}

bool stays_on_bits(const ThinCall& call) {
  return call.entries != 0 && (is_forced() || kWordsPerTerm * terms_of(call) >= all_words(call));
}

// Each compares the share of the words that have work, of which there is at most one for an entry.
bool pushes_bits(const ThinCall& call, std::optional<Index> wanted) {
  const Kernel forced = forced_kernel();
  if (forced == Kernel::SpmmBitsPush || forced == Kernel::SpmmBitsPull)
    return forced == Kernel::SpmmBitsPush;
  const double pushed = static_cast<double>(call.entries) / words_of(call, call.graph.ncols());
  const double pulled =
      wanted ? static_cast<double>(*wanted) / words_of(call, call.graph.nrows()) : 1;
  return kPushCost * pushed < std::min(pulled, 1.0);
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
  const Pace& pace = history.on_device;
  return pace.samples() < kLeastSamples ||
         pace.seconds_for(product.work) + history.download_seconds / pace.samples() < on_cpu;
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
void note_device_time(const Candidate& product, double seconds, double downloading) {
  edit(product, [&](History& own) {
    if (!std::exchange(own.has_run_on_device, true)) return;
    own.on_device.add(seconds, product.work);
    own.download_seconds += downloading;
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

bool is_sparse_push(double share, Index entries, Index outputs) {
  return kValuesPerEdge * share * static_cast<double>(entries) < static_cast<double>(outputs);
}

bool is_scatter(const Content& matrix) { return matrix.by_col && matrix.nvals() <= matrix.ncols(); }

DeviceFormat choose_format(std::initializer_list<const Pattern*> patterns) {
  if (tiles_are_off()) return {1, "tiles are off"};
  if (forced_tile_size() != 0) return {forced_tile_size(), "BITGB_TILES names the size"};
  if (const Pattern& first = **patterns.begin(); first.is_tiles_only()) {
    return {held_tiles(first)->size, "the matrix is held as tiles"};
  }
  const unsigned size = smallest_form(patterns, !tiles_are_forced());
  return {size, size == 1 ? "too scattered for tiles" : "the smallest form"};
}

DeviceFormat choose_vector_format(const Content& matrix) {
  const PatternRef pattern = sparse_pattern(matrix.pattern);
  if (!fits_device(*pattern)) return {1, "too few entries for tiles"};
  if (is_scatter(matrix) && !tiles_are_forced() && !pattern->is_tiles_only()) {
    return {1, "the product is a scatter"};
  }
  return choose_format({pattern.get()});
}

// In the simulator, finding a tile's neighbours costs more than sharing their loads saves. So tiles
// serve only where they save memory.
DeviceFormat choose_thin_format(const Pattern& graph) {
  if (tiles_are_forced() || graph.is_tiles_only()) return choose_format({&graph});
  return {1, "one pass serves all columns"};
}

Route route_for(DeviceFormat format, Kernel kernel, const char* scheme) {
  return {kernel, scheme, format.reason, format.tile_size != 1 ? format.tile_size : 0};
}

Route route_for(DeviceFormat format, Method method, const char* scheme) {
  const bool tiled = format.tile_size != 1;
  Kernel kernel = tiled ? Kernel::SpgemmB2srDot : Kernel::SpgemmMaskedDot;
  if (method == Method::Saxpy) kernel = tiled ? Kernel::SpgemmB2srSaxpy : Kernel::SpgemmSymbolic;
  if (method == Method::Pull) kernel = tiled ? Kernel::SpmvB2sr : Kernel::SpmvCsr;
  if (method == Method::Push) kernel = tiled ? Kernel::SpmspvB2sr : Kernel::SpmspvCsr;
  return route_for(format, kernel, scheme);
}

}  // namespace bitgb::gpu
