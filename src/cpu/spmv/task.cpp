#include "cpu/spmv/task.hpp"

#include "algebra/loops.hpp"
#include "cpu/primitives/gaps.hpp"
#include "storage/convert.hpp"
#include "support/bit_lists.hpp"
#include "support/parallel.hpp"
#include "support/wide_loop.hpp"

namespace bitgb::spmv {
namespace {

const Type* output_type(const VectorProduct& product) {
  if (product.scheme == Scheme::BinBinBin) return nullptr;
  return product.scheme == Scheme::BinBinFull ? &builtin_type(TypeCode::UInt32) : product.add.lane;
}

// Calls run(words) in parallel, for ranges of about equal entries that cover y's words.
void for_each_part(const Task& task, int threads, FunctionRef<void(Extent)> run) {
  const size_t parts = tasks_for(threads);
  const auto first_word = [&](size_t part) -> Index {
    if (part == parts) return words_for(task.y_size);
    if (task.tiles != nullptr)
      return task.tiles->index().split(part, parts) * task.tiles->size / 64;
    return task.rows->visit([&](auto view) { return view.split(part, parts); }) / 64;
  };
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    run({first_word(part), first_word(part + 1)});
  });
}

Word rows_without_terms(const Task& task, Index word, Word candidates) {
  Word found = 0;
  task.rows->visit([&, present = task.x_filled](auto rows) {
    for_each_bit(candidates, 0, [&](Index k) {
      const auto columns = rows.columns_of(rows.extent(64 * word + k));
      found |= Word{std::ranges::none_of(columns, [=](Index j) { return test_bit(present, j); })}
               << k;
    });
  });
  return found;
}

// Takes out the rows whose terms all came from gaps of x. Their sums are what a kernel starts from.
void drop_unreached_rows(const Task& task, Extent words) {
  const MovedSums moved = moved_sums(task.add);
  for (Index word = words.begin; word < words.end; ++word) {
    if (task.present(word) == 0) continue;
    const Word unmoved = task.present(word) & ~moved(task.y_lanes(64 * word));
    task.present(word) ^= task.x_moves_sums ? unmoved : rows_without_terms(task, word, unmoved);
  }
}

void run_rows(RowKernel kernel, const Task& task, Extent words) {
  kernel(task, words);
  if (task.x_filled != nullptr) drop_unreached_rows(task, words);
}

// A bit for each of 64 sums that a term could still change. Where the first one is such a sum, it
// names them all without a look.
using OpenSums = Word (*)(const void* sums);

// Null for a monoid whose sums hardly ever reach a terminal value.
OpenSums open_sums(const LaneMonoid& add) {
  OpenSums test = nullptr;
  with_lane_fold(add, [&]<class Fold>(Fold /*fold*/) {
    using Lane = typename Fold::Lane;
    if constexpr (Fold::kHasTerminal) {
      test = [](const void* sums) {
        const auto* lanes = static_cast<const Lane*>(sums);
        if (!Fold::is_terminal(lanes[0])) return kAllBits;
        return run_wide(64, [=] {
          uint8_t flags[64];
          for (size_t k = 0; k < 64; ++k) flags[k] = Fold::is_terminal(lanes[k]) ? 0 : 1;
          return word_of_flags(flags);
        });
      };
    }
  });
  return test;
}

// The kernel writes a few words of y at a time to the stack, and those are added to the sums. Rows
// whose sum is terminal are masked.
void add_to_sums(RowKernel kernel, Task task, const VectorProduct& product, Extent words) {
  constexpr Index kWordsInCache = 16;
  const size_t lane_size = product.add.lane->size;
  const AddWord add_word = word_adder(product.add);
  const OpenSums open = open_sums(product.add);
  Word present[kWordsInCache];
  Word allowed[kWordsInCache];
  alignas(64) std::byte terms[64 * kWordsInCache * sizeof(uint64_t)];
  task.y_present = present;
  task.y_values = terms;
  for (Index first = words.begin; first < words.end; first += kWordsInCache) {
    const Extent step{first, std::min(first + kWordsInCache, words.end)};
    task.y_first = 64 * first;
    product.sums.start({64 * step.begin, std::min(64 * step.end, task.y_size)}, lane_size);
    const bool skips_rows = open != nullptr && 64 * step.end <= task.y_size;
    for (Index k = 0; skips_rows && k < step.size(); ++k)
      allowed[k] = open(product.sums.values + 64 * (first + k) * lane_size);
    // The mask's first bit is that of y_first, so the offset wraps around.
    task.mask = skips_rows ? RowMask{allowed, -task.y_first} : RowMask{};
    run_rows(kernel, task, step);
    for (Index k = 0; k < step.size(); ++k) {
      add_word(product.sums.values + 64 * (first + k) * lane_size, terms + 64 * k * lane_size,
               present[k]);
    }
  }
}

}  // namespace

Content dense_input(const VectorProduct& product) {
  if (product.fills_gaps) return with_gaps_filled(product.x, neutral_lane(product.add));
  Content x = product.x;
  const bool reads_values = product.scheme == Scheme::BinFullFull && !product.index_offset;
  x.iso = x.iso || !reads_values;
  x = product.x_is_full() ? as_full(std::move(x)) : as_bitmap(std::move(x));
  return reads_values ? without_iso(std::move(x)) : x;
}

Content dense_output(const VectorProduct& product, Array<Word> present, Index entries,
                     Buffer values) {
  const Index size = product.matrix->rows();
  return {output_type(product),
          entries == size ? Pattern::full(1, size)
                          : Pattern::bitmap(1, size, std::move(present), entries),
          std::move(values)};
}

Content run_in_tasks(RowKernel kernel, const VectorProduct& product) {
  const Pattern& matrix = *product.matrix;
  const CsrArrays rows =
      product.tiles == nullptr ? matrix.compressed().with_hyper(false, matrix.rows()) : CsrArrays{};
  const Content x = dense_input(product);
  Task task{&rows,
            product.tiles,
            product.scheme,
            product.add,
            product.mask,
            product.blocks_taken,
            matrix.cols(),
            x.pattern->is_full() ? nullptr : x.pattern->bits(),
            product.index_offset ? nullptr : x.values.data(),
            product.index_offset.value_or(0),
            matrix.rows(),
            0,
            nullptr,
            nullptr};
  if (product.fills_gaps) {
    std::swap(task.x_filled, task.x_present);
    task.x_moves_sums = moves_every_sum(product.x, product.add);
  }
  if (product.takes_first && !task.add.is_generic()) task.add.opcode = Opcode::Any;
  if (product.sums.values != nullptr) {
    for_each_part(task, product.threads,
                  [&](Extent words) { add_to_sums(kernel, task, product, words); });
    return {};
  }

  const Type* type = output_type(product);
  Array<Word> present(words_for(matrix.rows()));
  Buffer values = type != nullptr ? Buffer(array_bytes(64 * present.size(), type->size)) : Buffer();
  task.y_present = present.edit();
  task.y_values = values.edit();
  std::atomic<Index> entries = 0;
  for_each_part(task, product.threads, [&](Extent words) {
    run_rows(kernel, task, words);
    entries += count_bits(task.y_present + words.begin, words.size());
  });
  return dense_output(product, std::move(present), entries, std::move(values));
}

template <class I>
bool fold_generic(const Task& task, Index row, std::span<const I> indices) {
  const Monoid& monoid = *task.add.monoid;
  const size_t size = monoid.type().size;
  std::byte* sum = static_cast<std::byte*>(task.y_values) + (row - task.y_first) * size;
  bool found = false;
  for (const Index k : indices) {
    if (task.x_present != nullptr && !test_bit(task.x_present, k)) continue;
    const std::byte* term = static_cast<const std::byte*>(task.x_values) + k * size;
    if (std::exchange(found, true)) {
      add_to(*monoid.op, sum, term);
    } else {
      copy_value(sum, term, size);
    }
  }
  return found;
}

template bool fold_generic(const Task&, Index, std::span<const uint32_t>);
template bool fold_generic(const Task&, Index, std::span<const uint64_t>);

}  // namespace bitgb::spmv
