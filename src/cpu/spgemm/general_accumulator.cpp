// The SPA and the hash accumulator, for any semiring. Each column that the row reaches gets a place
// in a compact array of sums, found through a dense map or a hash table. Terms are multiplied a
// batch at a time, and added in runs that touch no place twice.
#include "cpu/primitives/term_batch.hpp"
#include "cpu/spgemm/valued.hpp"
#include "storage/values.hpp"
#include "support/index_set.hpp"

namespace bitgb::spgemm {
namespace {

// Both maps number the columns in order of arrival. drain() visits (column, place) by column.
class DensePlaces {
 public:
  explicit DensePlaces(Index cols)
      : set_(cols), memory_(array_bytes(cols, sizeof(uint32_t)), Workspace::Fill::Anything) {}

  Index place_of(Index col, Index next) {
    uint32_t& place = memory_.as<uint32_t>()[col];
    if (set_.contains(col)) return place;
    set_.insert(col);
    return place = next;
  }

  template <class Visit>
  void drain(Visit&& visit) {
    set_.drain([&](Index col) { visit(col, memory_.as<uint32_t>()[col]); });
  }

 private:
  IndexSet set_;
  Workspace memory_;
};

// Open addressing, at most half full.
class HashedPlaces {
 public:
  explicit HashedPlaces(Index /*cols*/) : table_(kFirstSize) {}

  Index place_of(Index col, Index next) {
    if (2 * arrivals_.size() >= table_.size()) grow();
    Entry& entry = probe(col);
    if (entry.col == kVacant) arrivals_.push_back(entry = {col, next});
    return entry.place;
  }

  template <class Visit>
  void drain(Visit&& visit) {
    // Latest first, so that no removal cuts the probe sequence of an entry still there.
    for (size_t at = arrivals_.size(); at-- > 0;) probe(arrivals_[at].col) = {};
    std::ranges::sort(arrivals_, {}, &Entry::col);
    for (const Entry& entry : arrivals_) visit(entry.col, entry.place);
    arrivals_.clear();
  }

 private:
  static constexpr Index kVacant = ~Index{0};
  static constexpr size_t kFirstSize = 64;
  static constexpr Index kGoldenRatio = 0x9e3779b97f4a7c15;

  struct Entry {
    Index col = kVacant;
    Index place = 0;
  };

  Entry& probe(Index col) {
    const size_t last = table_.size() - 1;
    size_t at = col * kGoldenRatio >> std::countl_zero(last);
    while (table_[at].col != col && table_[at].col != kVacant) at = (at + 1) & last;
    return table_[at];
  }

  void grow() {
    table_.assign(2 * table_.size(), Entry{});
    for (const Entry& entry : arrivals_) probe(entry.col) = entry;
  }

  List<Entry> table_;
  List<Entry> arrivals_;
};

template <class Places>
class GeneralAccumulator final : public RowAccumulator {
 public:
  explicit GeneralAccumulator(const Product& product)
      : monoid_(*product.add),
        size_(monoid_.type().size),
        right_(*product.right.pattern),
        places_(product.cols()),
        batch_(product),
        sums_({true, size_}),
        operands_(array_bytes(2 * batch_.capacity(), size_), Workspace::Fill::Anything) {}

  void add(Index row, std::span<const Source> sources) override {
    for (const Source& source : sources) {
      for (Index begin = source.line.begin; begin < source.line.end;) {
        const Extent part{begin, std::min(begin + batch_.room(), source.line.end)};
        batch_.fill([&](auto add_term) {
          right_.for_each(source.line, part, [&, source](Index position, Index col) {
            add_term({source.position, position, row, source.inner, col});
          });
        });
        if (batch_.room() == 0) add_batch();
        begin = part.end;
      }
    }
  }

  void drain(EntryBuffer& piece) override {
    add_batch();
    piece.make_room(sums_.size());
    const Index first = piece.size();
    Index* order = sums_.columns<Index>(0);
    Index count = 0;
    places_.drain([&](Index col, Index place) {
      with_index_type(piece.layout().wide,
                      [&]<class I>(I) { *piece.columns<I>(first + count) = col; });
      order[count++] = place;
    });
    if (count != 0) gather_values(piece.values(first), sums_.values(0), order, count, size_);
    piece.resize(first + count);
    sums_.resize(0);
  }

 private:
  void add_batch() {
    const size_t count = batch_.size();
    sums_.make_room(count);
    const std::byte* terms = batch_.multiply();
    Index* last_run = sums_.columns<Index>(0);
    const bool keeps_first = monoid_.opcode() == Opcode::Any;
    for (size_t term = 0; term < count;) {
      const Index run = ++runs_;
      Index next = sums_.size();
      size_t fresh = 0;
      size_t repeated = 0;
      for (; term < count; ++term) {
        const Index place = places_.place_of(batch_.cols()[term], next);
        if (place == next) {
          first_terms_[fresh++] = term;
          last_run[next++] = 0;
        } else if (!keeps_first) {
          if (std::exchange(last_run[place], run) == run) break;
          run_places_[repeated] = place;
          run_terms_[repeated++] = term;
        }
      }
      // The fresh sums start first, since the run may add to them.
      if (fresh != 0)
        gather_values(sums_.values(sums_.size()), terms, first_terms_.data(), fresh, size_);
      sums_.resize(next);
      if (repeated != 0) add_run(terms, repeated);
    }
  }

  void add_run(const std::byte* terms, size_t count) {
    auto* old_sums = operands_.as<std::byte>();
    std::byte* addends = old_sums + batch_.capacity() * size_;
    gather_values(old_sums, sums_.values(0), run_places_.data(), count, size_);
    gather_values(addends, terms, run_terms_.data(), count, size_);
    (*monoid_.op)(old_sums, old_sums, addends, count);
    scatter_values(sums_.values(0), old_sums, run_places_.data(), count, size_);
  }

  const Monoid& monoid_;
  size_t size_;
  Lines right_;
  Places places_;
  TermBatch batch_;
  EntryBuffer sums_;  // by place; its index array holds the last run that touched each
  Workspace operands_;
  Index runs_ = 0;
  std::array<Index, TermBatch::kMostTerms> run_places_;
  std::array<uint32_t, TermBatch::kMostTerms> run_terms_;
  std::array<uint32_t, TermBatch::kMostTerms> first_terms_;
};

}  // namespace

Owned<RowAccumulator> general_spa(const ValuedProduct& product) {
  return make_owned<GeneralAccumulator<DensePlaces>>(product);
}

Owned<RowAccumulator> general_hash(const ValuedProduct& product) {
  return make_owned<GeneralAccumulator<HashedPlaces>>(product);
}

}  // namespace bitgb::spgemm
