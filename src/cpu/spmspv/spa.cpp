// Each thread pushes its share of the frontier into an accumulator of its own. Those are merged
// and read out in order, all at the cost of the entries reached.
#include "cpu/spmspv/spa.hpp"

#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmspv {
namespace {

constexpr uint32_t kOne = 1;

struct Share {
  Share(Index size, size_t value_size) : reached(size) {
    if (value_size != 0)
      scratch = Workspace(array_bytes(size, value_size), Workspace::Fill::Anything);
    values = scratch.as<void>();
  }
  Spa spa() { return {&reached, values}; }

  IndexSet reached;
  Workspace scratch;
  void* values;
};

void merge(Share& from, const LaneMonoid* monoid, Spa into) {
  if (monoid == nullptr) {
    return from.reached.drain_words(
        [&](Index word, Word bits) { into.reached->insert_word(word, bits); });
  }
  EdgeSink sink({{}, static_cast<const std::byte*>(from.values), monoid->lane->size}, {}, monoid,
                into);
  from.reached.drain(
      [&](Index j) { sink.add(std::span<const Index>(&j, 1), static_cast<uint32_t>(j)); });
  sink.flush();
}

void push_in_parallel(FrontierKernel kernel, const VectorProduct& product, Frontier frontier,
                      const LaneMonoid* monoid, Spa y) {
  const int threads = product.threads;
  List<Share> others;
  others.reserve(threads - 1);
  for (int thread = 1; thread < threads; ++thread) {
    others.emplace_back(product.matrix->cols(), monoid != nullptr ? monoid->lane->size : 0);
  }
  const size_t count = frontier.indices.size();
  const size_t parts = tasks_for(threads);
  const auto push_part = [&](size_t part, size_t owner) {
    const size_t begin = count * part / parts;
    const Frontier share{frontier.indices.subspan(begin, count * (part + 1) / parts - begin),
                         frontier.value(begin), frontier.value_stride};
    kernel(product, share, monoid, owner == 0 ? y : others[owner - 1].spa());
  };
  if (monoid == nullptr || !monoid->depends_on_order()) {
    run_tasks(parts, threads, push_part);
  } else {
    // The parts are dealt out ahead, so that every run adds the same terms in the same order.
    run_tasks(threads, threads, [&](size_t owner, int /*thread*/) {
      for (size_t part = owner; part < parts; part += threads) push_part(part, owner);
    });
  }
  for (Share& other : others) merge(other, monoid, y);
}

Content read_out_sparse(Share& y, Index size, const Type* type) {
  Array<uint32_t> columns(y.reached.size());
  y.reached.drain([next = columns.edit()](Index j) mutable { *next++ = static_cast<uint32_t>(j); });
  Buffer values;
  if (type != nullptr) {
    values = Buffer(columns.size() * type->size);
    gather_values(values.edit(), y.values, columns.data(), columns.size(), type->size);
  }
  return {type, Pattern::sparse(1, size, CsrArrays::single(std::move(columns))), std::move(values)};
}

PatternRef read_out_bitmap(const IndexSet& reached, Index size) {
  return Pattern::bitmap(
      1, size, Array<Word>(Buffer::copy_of(reached.words(), words_for(size) * sizeof(Word))),
      reached.size());
}

}  // namespace

Input::Input(const VectorProduct& product, bool lists_full_x)
    : x(product.x), frontier{}, add(product.add) {
  x.iso = x.iso || product.scheme != Scheme::BinFullFull;  // so that unread values are not moved
  if (lists_full_x || !product.x_is_full()) {
    x = as_sparse(std::move(x));
    if (x.pattern->compressed().wide)
      x.pattern = Pattern::sparse(1, x.pattern->cols(), x.pattern->compressed().with_width(false));
    frontier.indices = {x.pattern->compressed().columns.as<uint32_t>(), x.nvals()};
  }
  frontier.values = x.values.data();
  frontier.value_stride = x.iso ? 0 : x.type->size;
  if (product.scheme != Scheme::BinBinFull) return;
  add = lane_monoid(*builtin_monoid(Opcode::Plus, TypeCode::UInt32));
  frontier.values = reinterpret_cast<const std::byte*>(&kOne);
}

Content run_with_spa(FrontierKernel kernel, const VectorProduct& product) {
  const Input input(product, true);
  const Index size = product.matrix->cols();
  const Type* type = input.add.lane;
  const bool as_bitmap = product.bitmap_output;
  Buffer dense_values =
      as_bitmap && type != nullptr ? Buffer(array_bytes(size, type->size)) : Buffer();
  Share y(size, as_bitmap || type == nullptr ? 0 : type->size);
  if (as_bitmap) y.values = dense_values.edit();

  if (product.threads == 1) {
    kernel(product, input.frontier, input.monoid(), y.spa());
  } else {
    push_in_parallel(kernel, product, input.frontier, input.monoid(), y.spa());
  }
  if (!as_bitmap) return read_out_sparse(y, size, type);
  return {type, read_out_bitmap(y.reached, size), std::move(dense_values)};
}

}  // namespace bitgb::spmspv
