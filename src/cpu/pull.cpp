#include "cpu/pull.hpp"

#include <atomic>
#include <cstring>

#include "storage/convert.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// x with a slot for each index; without values if the scheme reads none.
Content dense_input(const NeighbourFold& fold) {
  Content x = fold.x;
  const bool reads_values = fold.scheme == Scheme::BinFullFull && !fold.index_offset;
  x.iso = x.iso || !reads_values;
  x = x.nvals() == x.pattern->cols() ? as_full(std::move(x)) : as_bitmap(std::move(x));
  return reads_values ? without_iso(std::move(x)) : x;
}

const Type* output_type(const NeighbourFold& fold) {
  if (fold.scheme == Scheme::BinBinBin) return nullptr;
  return fold.scheme == Scheme::BinBinFull ? &builtin_type(TypeCode::UInt32) : fold.folding.lane;
}

// A pull on tiles or on compressed rows, cut into parts of about equal work.
class RowPuller {
 public:
  RowPuller(Adjacency matrix, const NeighbourFold& fold)
      : tiles_(matrix.tiles),
        size_(matrix.pattern->rows()),
        rows_(tiles_ == nullptr ? matrix.pattern->compressed().with_hyper(false, size_) : Rows{}),
        x_(dense_input(fold)),
        task_{fold.scheme,
              fold.folding,
              fold.mask,
              matrix.pattern->cols(),
              x_.pattern->is_full() ? nullptr : x_.pattern->bits(),
              fold.index_offset ? nullptr : x_.values.data(),
              fold.index_offset.value_or(0),
              size_,
              0,
              nullptr,
              nullptr},
        threads_(threads_for(
            2 * (size_ + (tiles_ != nullptr ? 2 * tiles_->count() : matrix.pattern->entries())))) {}

  // In parallel, for ranges that cover y's words.
  void for_each_part(FunctionRef<void(Extent)> run) const {
    const size_t parts = tasks_for(threads_);
    run_tasks(parts, threads_, [&](size_t part, int /*thread*/) {
      run({first_word(part, parts), first_word(part + 1, parts)});
    });
  }

  // The arrays begin with the first of these words.
  void compute(Extent words, Word* present, void* values) const {
    PullTask task = task_;
    task.y_first = 64 * words.begin;
    task.y_present = present;
    task.y_values = values;
    return tiles_ != nullptr ? b2sr::pull(*tiles_, task, words)
                             : csr::pull_pattern(rows_, task, words);
  }

 private:
  Index first_word(size_t part, size_t parts) const {
    if (part == parts) return words_for(size_);
    if (tiles_ != nullptr) return tiles_->index().split(part, parts) * tiles_->size / 64;
    return rows_.visit([&](auto view) { return view.split(part, parts); }) / 64;
  }

  const Tiles* tiles_;
  Index size_;
  Rows rows_;
  Content x_;
  PullTask task_;
  int threads_;
};

void pull_on_slices(Sums y, Adjacency matrix, const NeighbourFold& fold) {
  const Content x = dense_input(fold);
  const std::span<const SliceBand> bands = matrix.slices->bands;
  const int threads = threads_for(matrix.pattern->rows() + matrix.pattern->entries());
  const size_t parts = std::min(tasks_for(threads), bands.size());
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    const size_t first = bands.size() * part / parts;
    csr::fold_slices(*matrix.slices,
                     bands.subspan(first, bands.size() * (part + 1) / parts - first), fold.folding,
                     x.values.data(), y);
  });
}

// Folds the terms that `present` names into the sums at the same places.
void fold_present(const Folding& folding, void* sums, const void* terms,
                  std::span<const Word> present) {
  with_lane_fold(folding, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    run_wide(64 * present.size(), [=] {
      for (size_t word = 0; word < present.size(); ++word) {
        Lane* __restrict to = static_cast<Lane*>(sums) + 64 * word;
        const Lane* __restrict from = static_cast<const Lane*>(terms) + 64 * word;
        if (present[word] == kAllBits) {
          for (size_t k = 0; k < 64; ++k) to[k] = Fold::apply(to[k], from[k]);
        } else {
          for_each_bit(present[word], 0, [=](Index k) { to[k] = Fold::apply(to[k], from[k]); });
        }
      }
    });
  });
}

}  // namespace

template <class I>
bool fold_opaque(const PullTask& task, Index row, std::span<const I> indices) {
  const Monoid& monoid = *task.folding.monoid;
  const size_t size = monoid.type().size;
  std::byte* sum = static_cast<std::byte*>(task.y_values) + (row - task.y_first) * size;
  bool found = false;
  for (const Index k : indices) {
    if (task.x_present != nullptr && !test_bit(task.x_present, k)) continue;
    const std::byte* term = static_cast<const std::byte*>(task.x_values) + k * size;
    if (std::exchange(found, true)) {
      (*monoid.op)(sum, sum, term, 1);
    } else {
      std::memcpy(sum, term, size);
    }
  }
  return found;
}

template bool fold_opaque(const PullTask&, Index, std::span<const uint32_t>);
template bool fold_opaque(const PullTask&, Index, std::span<const uint64_t>);

void pull_into(Sums y, const Folding& folding, Adjacency matrix, const NeighbourFold& fold) {
  if (matrix.slices != nullptr) return pull_on_slices(y, matrix, fold);
  constexpr Index kWordsInCache = 16;
  const Index size = matrix.pattern->rows();
  const size_t lane_size = folding.lane->size;
  const RowPuller puller(matrix, fold);
  puller.for_each_part([&](Extent words) {
    Word present[kWordsInCache];
    alignas(64) std::byte terms[64 * kWordsInCache * sizeof(uint64_t)];
    for (Index first = words.begin; first < words.end; first += kWordsInCache) {
      const Extent step{first, std::min(first + kWordsInCache, words.end)};
      puller.compute(step, present, terms);
      y.start({64 * step.begin, std::min(64 * step.end, size)}, lane_size);
      fold_present(folding, y.values + 64 * first * lane_size, terms, {present, step.size()});
    }
  });
}

Content pull_from_neighbours(Adjacency matrix, const NeighbourFold& fold) {
  const Index size = matrix.pattern->rows();
  const Index words = words_for(size);
  const Type* type = output_type(fold);
  const size_t lane_size = type != nullptr ? type->size : 0;
  Array<Word> present(words);
  Buffer values = type != nullptr ? Buffer(array_bytes(64 * words, lane_size)) : Buffer();
  Word* bits = present.edit();
  std::byte* lanes = values.edit();
  std::atomic<Index> entries = 0;
  if (matrix.slices != nullptr) {
    pull_on_slices({lanes, neutral_lane(fold.folding)}, matrix, fold);
    for (Index word = 0; word < words; ++word)
      bits[word] = matrix.slices->occupied[word] & fold.mask.allowed(word, size);
    entries = count_bits(bits, words);
  } else {
    const RowPuller puller(matrix, fold);
    puller.for_each_part([&](Extent part) {
      puller.compute(part, bits + part.begin, lanes + 64 * part.begin * lane_size);
      entries += count_bits(bits + part.begin, part.size());
    });
  }
  return {type,
          entries == size ? Pattern::full(1, size)
                          : Pattern::bitmap(1, size, std::move(present), entries),
          std::move(values)};
}

}  // namespace bitgb
