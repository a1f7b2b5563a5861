#include "cpu/reduce/reduce.hpp"

#include <cstring>

#include "algebra/loops.hpp"
#include "cpu/primitives/walk.hpp"
#include "cpu/spgemm/sparse_accumulator.hpp"
#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "storage/views.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

using FoldLoop = decltype(Monoid::fold_loop);

template <class T, class Op>
void fold_left_to_right(const Monoid& /*monoid*/, void* z, const void* x, size_t n) {
  T sum = load<T>(z);
  for (size_t k = 0; k < n; ++k) sum = Op{}(sum, load<T>(x, k));
  store(z, 0, sum);
}

// A built-in monoid's own loop regroups its terms, which shows where they are rounded.
bool is_rounded(const Monoid& monoid) {
  const TypeCode type = monoid.type().code;
  return type >= TypeCode::FP32 && type <= TypeCode::FC64 &&
         (monoid.opcode() == Opcode::Plus || monoid.opcode() == Opcode::Times);
}

// The loop for a row or a column. It adds in order, as SuiteSparse does, so that programs that
// iterate to a fixed point, such as Markov clustering, reach the same one.
FoldLoop loop_in_order(const Monoid& monoid) {
  if (!is_rounded(monoid)) return monoid.fold_loop;
  const bool adds = monoid.opcode() == Opcode::Plus;
  switch (monoid.type().code) {
    case TypeCode::FP32:
      return adds ? fold_left_to_right<float, scalar::Plus>
                  : fold_left_to_right<float, scalar::Times>;
    case TypeCode::FP64:
      return adds ? fold_left_to_right<double, scalar::Plus>
                  : fold_left_to_right<double, scalar::Times>;
    default: return fold_one_by_one;
  }
}

// Adds batches of a matrix's values to a sum. The first value starts it, so ANY needs no identity.
class Summer {
 public:
  Summer(const Monoid& monoid, FoldLoop loop, const Content& a)
      : monoid_(monoid),
        loop_(loop),
        capacity_(capacity(monoid, a)),
        reader_(values_of(a), &monoid.type()) {}

  // Values in a row need no scratch unless they are cast.
  static size_t capacity(const Monoid& monoid, const Content& a) {
    const bool direct = a.type == &monoid.type() && !a.pattern->is_bitmap();
    return direct ? SIZE_MAX : batch_capacity({a.type, &monoid.type()});
  }

  void add(void* sum, Places places, size_t count, bool starts) {
    const size_t size = monoid_.type().size;
    const auto* values = static_cast<const std::byte*>(reader_.read(places, count));
    if (starts) std::memcpy(sum, values, size);
    const size_t skipped = starts ? 1 : 0;
    if (count > skipped) loop_(monoid_, sum, values + skipped * size, count - skipped);
  }

  void sum_of(void* sum, Extent run) {
    for (Index at = run.begin, count = 0; at < run.end; at += count) {
      count = std::min(capacity_, run.end - at);
      add(sum, {at}, count, at == run.begin);
    }
  }

 private:
  const Monoid& monoid_;
  FoldLoop loop_;
  size_t capacity_;
  Reader reader_;
};

Buffer repeated(const Monoid& monoid, const Content& a, std::initializer_list<Index> counts) {
  Buffer sum = cast_value(monoid.type(), {a.type, a.values.data()});
  for (const Index count : counts) repeat(monoid, sum.edit(), sum.data(), &count, 1);
  return sum;
}

// Place k holds the sum of k + 1 copies of the value, added one at a time.
Buffer running_sums(const Monoid& monoid, const Buffer& value, Index longest) {
  const size_t size = monoid.type().size;
  const FoldLoop loop = loop_in_order(monoid);
  Buffer sums(array_bytes(longest, size));
  std::byte* sum = sums.edit();
  std::memcpy(sum, value.data(), size);
  for (Index k = 1; k < longest; ++k, sum += size)
    loop(monoid, std::memcpy(sum + size, sum, size), value.data(), 1);
  return sums;
}

// Sums `count` runs of entries, where run k begins at start_of(k).
template <class StartOf>
Buffer fold_runs(const Monoid& monoid, const Content& a, Index count, const StartOf& start_of) {
  const size_t size = monoid.type().size;
  Buffer sums(array_bytes(count, size));
  std::byte* to = sums.edit();
  if (!a.iso) {
    parallel_ranges(count, a.nvals(), [&](Index begin, Index end) {
      Summer summer(monoid, loop_in_order(monoid), a);
      for (Index k = begin; k < end; ++k) {
        summer.sum_of(to + k * size, {start_of(k), start_of(k + 1)});
      }
    });
    return sums;
  }
  const Buffer value = repeated(monoid, a, {});
  Buffer by_length;
  if (is_rounded(monoid)) {
    Index longest = 0;
    for (Index k = 0; k < count; ++k) longest = std::max(longest, start_of(k + 1) - start_of(k));
    by_length = running_sums(monoid, value, longest);
  }
  parallel_ranges(count, count, [&](Index begin, Index end) {
    if (is_rounded(monoid)) {
      return with_value_mover(size, [&](auto move) {
        for (Index k = begin; k < end; ++k)
          move(to, k, by_length.data(), start_of(k + 1) - start_of(k) - 1);
      });
    }
    Index lengths[kBatchEntries];
    for (Index first = begin; first < end; first += kBatchEntries) {
      const size_t n = std::min(kBatchEntries, end - first);
      for (size_t k = 0; k < n; ++k) lengths[k] = start_of(first + k + 1) - start_of(first + k);
      fill_values(to + first * size, value.data(), n, size);
      repeat(monoid, to + first * size, to + first * size, lengths, n);
    }
  });
  return sums;
}

// The sums of `count` lines, whose indices are `ids` and whose entries begin at `offsets`.
template <class I, class Offset>
Content reduce_lines(const Monoid& monoid, const Content& a, Index length, Array<I> ids,
                     const Offset* offsets, Index count) {
  const PatternRef pattern = count == length
                                 ? Pattern::full(1, length)
                                 : Pattern::sparse(1, length, CsrArrays::single(std::move(ids)));
  if (a.iso && monoid.is_idempotent())
    return {&monoid.type(), pattern, repeated(monoid, a, {}), true, true};
  const auto start_of = [offsets](Index k) -> Index { return offsets[k]; };
  return {&monoid.type(), pattern, fold_runs(monoid, a, count, start_of), false, true};
}

Content reduce_sparse_rows(const Monoid& monoid, const Content& a) {
  const CsrArrays rows = a.pattern->compressed().without_empty_rows();
  return rows.visit([&]<class I>(CsrView<I> view) {
    return reduce_lines(monoid, a, a.pattern->rows(), Array<I>(rows.ids), view.offsets,
                        view.stored_rows);
  });
}

}  // namespace

Buffer reduce_all(const Monoid& monoid, const Content& a) {
  const Pattern& pattern = *a.pattern;
  if (a.iso && pattern.is_full()) return repeated(monoid, a, {pattern.rows(), pattern.cols()});
  if (a.iso) return repeated(monoid, a, {pattern.entries()});
  const size_t size = monoid.type().size;
  const Needs needs{Summer::capacity(monoid, a)};
  const int threads = threads_for(walk_work(pattern, needs));
  const size_t parts = tasks_for(threads);
  Buffer partial(parts * (size + 1));
  std::byte* sums = partial.edit();
  bool* started = reinterpret_cast<bool*>(sums + parts * size);
  std::fill_n(started, parts, false);
  run_tasks(parts, threads, [&](size_t part, int /*thread*/) {
    const Index slots = pattern.value_slots();
    const Extent range{part_begin(slots, part, parts), part_begin(slots, part + 1, parts)};
    if (range.size() == 0) return;
    Summer summer(monoid, monoid.fold_loop, a);
    walk(pattern, range, needs, [&](const Batch& batch) {
      summer.add(sums + part * size, batch.positions, batch.count, !started[part]);
      started[part] = true;
    });
  });
  const size_t first = std::find(started, started + parts, true) - started;
  std::memmove(sums, sums + first * size, size);
  for (size_t part = first + 1; part < parts; ++part) {
    if (started[part]) monoid.fold(sums, sums + part * size, 1);
  }
  partial.truncate(size);
  return partial;
}

Content reduce_rows(const Monoid& monoid, const Content& a) {
  const Type& type = monoid.type();
  const Index height = a.pattern->rows();
  const Index width = a.pattern->cols();
  if (a.nvals() == 0) return Content::empty(type, height, 1, true);
  if (!a.pattern->is_full()) return reduce_sparse_rows(monoid, as_sparse(a));
  Buffer sums = a.iso ? repeated(monoid, a, {width})
                      : fold_runs(monoid, a, height, [width](Index k) { return k * width; });
  return {&type, Pattern::full(1, height), std::move(sums), a.iso, true};
}

Content reduce_tiled_rows(const Monoid& monoid, const Content& a) {
  const Tiles& tiles = *held_tiles(*a.pattern);
  const Array<uint32_t> lengths = a.by_col ? column_lengths(tiles) : row_lengths(tiles);
  const Index count = lengths.size() - std::ranges::count(lengths, 0);
  Array<uint32_t> ids(count);
  Array<Index> offsets(count + 1);
  uint32_t* id = ids.edit();
  Index* offset = offsets.edit();
  offset[0] = 0;
  for (Index row = 0, at = 0; at < count; ++row) {
    id[at] = static_cast<uint32_t>(row);
    offset[at + 1] = offset[at] + lengths[row];
    at += lengths[row] != 0 ? 1 : 0;
  }
  return reduce_lines(monoid, a, a.nrows(), std::move(ids), offset, count);
}

Content reduce_columns(const Monoid& monoid, const Content& a) {
  const Type& type = monoid.type();
  const Index width = a.pattern->cols();
  Buffer sums(array_bytes(width, type.size));
  std::byte* to = sums.edit();
  parallel_ranges(width, a.nvals(), [&](Index begin, Index end) {
    cast(to + begin * type.size, type, a.value(begin), *a.type, end - begin);
    Combiner combiner(*monoid.op, {to, &type}, values_of(a), to, type);
    for (Index col = begin; col < end; col += combiner.capacity()) {
      const size_t count = std::min(combiner.capacity(), end - col);
      for (Index row = 1; row < a.pattern->rows(); ++row) {
        combiner.run({col}, {row * width + col}, {col}, count);
      }
    }
  });
  return {&type, Pattern::full(1, width), std::move(sums), false, true};
}

Content scatter_columns(const Monoid& monoid, const Content& a) {
  const Type& type = monoid.type();
  const Content terms = as_type(as_sparse(a), type);
  const Index width = terms.pattern->cols();
  const CsrArrays rows = terms.pattern->compressed().with_width(false);
  spgemm::SparseAccumulator sums(monoid, width);
  sums.add({rows.view<uint32_t>().columns, terms.values.data(), terms.nvals()});
  EntryBuffer entries({false, type.size});
  sums.drain(entries);
  return {&type,
          Pattern::sparse(1, width, CsrArrays::single(Array<uint32_t>(entries.take_columns()))),
          entries.take_values(), false, true};
}

}  // namespace bitgb
