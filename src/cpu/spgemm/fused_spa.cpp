// The sparse accumulator (SPA; Gilbert, Moler and Schreiber, 1992) of the fused semirings.
#include "cpu/spgemm/fused_semirings.hpp"
#include "support/index_set.hpp"

namespace bitgb::spgemm {
namespace {

// Columns that are listed before they move to the set.
constexpr Index kListedColumns = 1024;

// Sums in a dense array that is all zero between rows.
template <class Bits>
class SparseAccumulator final : public RowAccumulator {
 public:
  explicit SparseAccumulator(const ValuedProduct& product)
      : kernels_(*product.fused),
        operands_(product),
        columns_(product.cols()),
        sums_(array_bytes(product.cols(), sizeof(Bits)), Workspace::Fill::Zeroed) {}

  void add(Index /*row*/, std::span<const Source> sources) override {
    sums_.mark_zeroed(false);
    // A sum that returns to zero is listed again, so each term needs room in the list.
    while (!sources.empty()) {
      Index room = kListedColumns - (list_end_ - list_.data());
      size_t count = 0;
      while (count < sources.size() && sources[count].line.size() <= room)
        room -= sources[count++].line.size();
      scatter(sources.first(count));
      if (count == sources.size()) break;
      add_in_parts(sources[count]);
      sources = sources.subspan(count + 1);
    }
  }

  void drain(EntryBuffer& piece) override {
    const Index first = piece.size();
    columns_.drain(take_list(), piece);
    const uint32_t* columns = piece.columns<uint32_t>(0);
    auto* values = reinterpret_cast<Bits*>(piece.values(0));
    Bits* sums = sums_.as<Bits>();
    const auto neutral = static_cast<Bits>(kernels_.neutral);
    for (Index at = first, end = piece.size(); at < end; ++at) {
      values[at] = std::exchange(sums[columns[at]], 0) ^ neutral;
    }
    sums_.mark_zeroed();
  }

 private:
  void scatter(std::span<const Source> sources) {
    list_end_ = kernels_.scatter(operands_, sources, sums_.as<Bits>(), list_end_);
  }

  void add_in_parts(Source source) {
    const Extent whole = source.line;
    for (Index begin = whole.begin; begin < whole.end; begin += kListedColumns) {
      columns_.insert_all(take_list());
      source.line = {begin, std::min(begin + kListedColumns, whole.end)};
      scatter({&source, 1});
    }
  }

  std::span<uint32_t> take_list() { return {list_.data(), std::exchange(list_end_, list_.data())}; }

  const FusedKernels& kernels_;
  FusedOperands operands_;
  IndexSet columns_;
  Workspace sums_;
  std::array<uint32_t, kListedColumns + IndexSet::kSlack> list_;
  uint32_t* list_end_ = list_.data();
};

}  // namespace

Owned<RowAccumulator> fused_spa(const ValuedProduct& product) {
  if (product.add->type().size == 4) return make_owned<SparseAccumulator<uint32_t>>(product);
  return make_owned<SparseAccumulator<uint64_t>>(product);
}

}  // namespace bitgb::spgemm
