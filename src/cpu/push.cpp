// Each thread pushes its share of the frontier into an accumulator of its own. Those are merged
// and read out in order, all at the cost of the entries reached.
#include "cpu/push.hpp"

#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

// Merging the accumulators is serial, so more threads than this gain little.
constexpr int kMostThreads = 8;
// A result expected to have an entry for every so many indices is made as a bitmap.
constexpr Index kBitmapSpacing = 8;

// With an edge for every so many outputs, visiting all of those costs less than listing them.
constexpr Index kDenseSpacing = 2;

constexpr uint32_t kOne = 1;

struct Share {
  Share(Index size, size_t value_size) : reached(size) {
    if (value_size != 0)
      scratch = Workspace(array_bytes(size, value_size), Workspace::Fill::Anything);
    values = scratch.as<void>();
  }
  Accumulator accumulator() { return {&reached, values}; }

  IndexSet reached;
  Workspace scratch;
  void* values;
};

void merge(Share& from, const Folding* folding, Accumulator into) {
  if (folding == nullptr) {
    return from.reached.drain_words(
        [&](Index word, Word bits) { into.reached->insert_word(word, bits); });
  }
  EdgeSink sink({{}, static_cast<const std::byte*>(from.values), folding->lane->size}, {}, folding,
                into);
  from.reached.drain(
      [&](Index j) { sink.add(std::span<const Index>(&j, 1), static_cast<uint32_t>(j)); });
  sink.flush();
}

void push_frontier(Adjacency matrix, Frontier frontier, RowMask mask, const Folding* folding,
                   Accumulator y) {
  if (matrix.tiles != nullptr && folding == nullptr)
    return b2sr::reach(*matrix.tiles, frontier.indices, mask, *y.reached);
  if (matrix.tiles != nullptr && folding->opcode == Opcode::Any)
    return b2sr::reach_with_values(*matrix.tiles, frontier, mask, folding->lane->size, y);
  EdgeSink sink(frontier, mask, folding, y);
  if (matrix.tiles != nullptr) {
    b2sr::push(*matrix.tiles, frontier.indices, sink);
  } else {
    csr::push_pattern(matrix.pattern->compressed(), frontier.indices, sink);
  }
  sink.flush();
}

void push_in_parallel(Adjacency matrix, Frontier frontier, RowMask mask, const Folding* folding,
                      Accumulator y, int threads) {
  List<Share> others;
  others.reserve(threads - 1);
  for (int thread = 1; thread < threads; ++thread) {
    others.emplace_back(matrix.pattern->cols(), folding != nullptr ? folding->lane->size : 0);
  }
  const size_t count = frontier.indices.size();
  const size_t parts = tasks_for(threads);
  const auto push_part = [&](size_t part, size_t owner) {
    const size_t begin = count * part / parts;
    const Frontier share{frontier.indices.subspan(begin, count * (part + 1) / parts - begin),
                         frontier.value(begin), frontier.value_stride};
    push_frontier(matrix, share, mask, folding, owner == 0 ? y : others[owner - 1].accumulator());
  };
  if (folding == nullptr || !folding->depends_on_order()) {
    run_tasks(parts, threads, push_part);
  } else {
    // The parts are dealt out ahead, so that every run adds the same terms in the same order.
    run_tasks(threads, threads, [&](size_t owner, int /*thread*/) {
      for (size_t part = owner; part < parts; part += threads) push_part(part, owner);
    });
  }
  for (Share& other : others) merge(other, folding, y);
}

Content read_out_sparse(Share& y, Index size, const Type* type) {
  Array<uint32_t> columns(y.reached.size());
  y.reached.drain([next = columns.edit()](Index j) mutable { *next++ = static_cast<uint32_t>(j); });
  Buffer values;
  if (type != nullptr) {
    values = Buffer(columns.size() * type->size);
    gather_values(values.edit(), y.values, columns.data(), columns.size(), type->size);
  }
  return {type, Pattern::sparse(1, size, Rows::single(std::move(columns))), std::move(values)};
}

PatternRef read_out_bitmap(const IndexSet& reached, Index size) {
  return Pattern::bitmap(
      1, size, Array<Word>(Buffer::copy_of(reached.words(), words_for(size) * sizeof(Word))),
      reached.size());
}

Content push_to_list(Adjacency matrix, Frontier frontier, const Folding* folding,
                     const NeighbourFold& fold, int threads) {
  const Index size = matrix.pattern->cols();
  const Type* type = folding != nullptr ? folding->lane : nullptr;
  const bool as_bitmap = fold.edges > size / kBitmapSpacing;
  Buffer dense_values =
      as_bitmap && type != nullptr ? Buffer(array_bytes(size, type->size)) : Buffer();
  Share y(size, as_bitmap || type == nullptr ? 0 : type->size);
  if (as_bitmap) y.values = dense_values.edit();

  if (threads == 1) {
    push_frontier(matrix, frontier, fold.mask, folding, y.accumulator());
  } else {
    push_in_parallel(matrix, frontier, fold.mask, folding, y.accumulator(), threads);
  }
  if (!as_bitmap) return read_out_sparse(y, size, type);
  return {type, read_out_bitmap(y.reached, size), std::move(dense_values)};
}

// x as a sparse row with 32-bit indices; without values if the scheme reads none.
Content sparse_input(const NeighbourFold& fold) {
  Content x = fold.x;
  x.iso = x.iso || fold.scheme != Scheme::BinFullFull;
  x = as_sparse(std::move(x));
  if (x.pattern->compressed().wide) {
    x.pattern = Pattern::sparse(1, x.pattern->cols(), x.pattern->compressed().with_width(false));
  }
  return x;
}

// Without indices if x is full.
Frontier frontier_of(const Content& x) {
  Frontier frontier{{}, x.values.data(), x.iso ? 0 : x.type->size};
  if (x.pattern->is_sparse())
    frontier.indices = {x.pattern->compressed().columns.as<uint32_t>(), x.nvals()};
  return frontier;
}

int threads_to_push(Index edges) { return std::min(threads_for(2 * edges), kMostThreads); }

// Each further thread brings outputs of its own to fill and to merge.
int threads_to_push_densely(Index edges, Index size) {
  return static_cast<int>(std::min<Index>(threads_to_push(edges), 1 + edges / size));
}

}  // namespace

void push_into(Sums y, const Folding& folding, const Pattern& matrix, const NeighbourFold& fold) {
  const Content x = fold.x.pattern->is_full() ? fold.x : sparse_input(fold);
  if (x.pattern->is_full() && !x.iso && csr::push_along_map(y, matrix, x.values.data(), folding))
    return;
  csr::push_densely_into(y, matrix, frontier_of(x), x.nvals(), folding,
                         threads_to_push_densely(fold.edges, matrix.cols()));
}

Content push_to_neighbours(Adjacency matrix, const NeighbourFold& fold) {
  const Index size = matrix.pattern->cols();
  const bool dense = fold.edges > size / kDenseSpacing && matrix.tiles == nullptr &&
                     !matrix.pattern->is_hyper() &&
                     (fold.scheme != Scheme::BinFullFull || !fold.folding.is_opaque());
  const Content x = dense && fold.x.pattern->is_full() ? fold.x : sparse_input(fold);
  Frontier frontier = frontier_of(x);
  Folding counting;
  const Folding* folding = nullptr;
  if (fold.scheme == Scheme::BinBinFull) {
    counting = folding_for(*builtin_monoid(Opcode::Plus, TypeCode::UInt32));
    folding = &counting;
    frontier = {frontier.indices, reinterpret_cast<const std::byte*>(&kOne), 0};
  } else if (fold.scheme == Scheme::BinFullFull) {
    folding = &fold.folding;
  }
  if (dense) {
    return csr::push_densely(*matrix.pattern, frontier, x.nvals(), folding, fold.mask,
                             threads_to_push_densely(fold.edges, size));
  }
  return push_to_list(matrix, frontier, folding, fold, threads_to_push(fold.edges));
}

}  // namespace bitgb
