// Each thread pushes its share of the frontier into an accumulator of its own. Then each takes a
// range of the outputs, and merges all the accumulators there. Both steps cost the entries reached.
#include "cpu/spmspv/spa.hpp"

#include "storage/convert.hpp"
#include "storage/values.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmspv {
namespace {

constexpr uint32_t kOne = 1;

// Up to this many entries, a frontier is cut by its edges, since a few hubs may have most of them.
constexpr size_t kMostWeighedEntries = 4096;

struct ReachedWord {
  Index word;
  Word bits;
};

// One thread's accumulator. Its values go to `given`, or else to scratch.
struct Share {
  Share(Index size, const Type* type, void* given) : reached(size), values(given) {
    if (type == nullptr || given != nullptr) return;
    scratch = Workspace(array_bytes(size, type->size), Workspace::Fill::Anything);
    values = scratch.as<void>();
  }
  Spa spa() { return {&reached, values}; }

  IndexSet reached;
  Workspace scratch;
  void* values;
  List<ReachedWord> words;  // what `reached` had once the push was over, in order
};

// Where each part of the frontier begins, and then its end.
List<size_t> cut_frontier(const VectorProduct& product, std::span<const uint32_t> frontier,
                          size_t parts) {
  List<size_t> cuts(parts + 1);
  for (size_t part = 0; part <= parts; ++part) cuts[part] = frontier.size() * part / parts;
  if (frontier.size() > kMostWeighedEntries || product.tiles != nullptr) return cuts;
  List<Index> edges_before(frontier.size() + 1);
  product.matrix->compressed().visit([&](auto rows) {
    for (size_t at = 0; at < frontier.size(); ++at)
      edges_before[at + 1] = edges_before[at] + 1 + rows.find_row(frontier[at]).size();
  });
  for (size_t part = 1; part < parts; ++part)
    cuts[part] = std::ranges::lower_bound(edges_before, edges_before.back() * part / parts) -
                 edges_before.begin();
  return cuts;
}

// A share stays null if its thread took no part. The first is there already.
void push_shares(FrontierKernel kernel, const VectorProduct& product, const Input& input,
                 std::span<Owned<Share>> shares) {
  const int threads = product.threads;
  const size_t parts = tasks_for(threads);
  const Frontier x = input.frontier;
  const List<size_t> cuts = cut_frontier(product, x.indices, parts);
  const auto push_part = [&](size_t part, size_t owner) {
    if (shares[owner] == nullptr)
      shares[owner] = make_owned<Share>(product.matrix->cols(), input.add.lane, nullptr);
    const Frontier some{x.indices.subspan(cuts[part], cuts[part + 1] - cuts[part]),
                        x.value(cuts[part]), x.value_stride};
    kernel(product, some, input.monoid(), shares[owner]->spa());
  };
  if (input.monoid() == nullptr || !input.add.depends_on_order())
    return run_tasks(parts, threads, push_part);
  // The parts are dealt out ahead, so that every run adds the same terms in the same order.
  run_tasks(threads, threads, [&](size_t owner, int /*thread*/) {
    for (size_t part = owner; part < parts; part += threads) push_part(part, owner);
  });
}

// Adds what a share has in a range of words to `into`, whose values may be that share's own.
void merge(const Share& from, Extent range, const LaneMonoid* monoid, Spa into) {
  const auto first = std::ranges::lower_bound(from.words, range.begin, {}, &ReachedWord::word);
  const std::span words(first,
                        std::ranges::lower_bound(from.words, range.end, {}, &ReachedWord::word));
  if (monoid == nullptr || from.values == into.values) {
    for (const auto [word, bits] : words) into.reached->insert_word(word, bits);
    return;
  }
  EdgeSink sink({{}, static_cast<const std::byte*>(from.values), monoid->lane->size}, {}, monoid,
                into);
  for (const auto [word, bits] : words)
    for_each_bit(bits, 64 * word, [&](Index j) {
      sink.add(std::span<const Index>(&j, 1), static_cast<uint32_t>(j));
    });
  sink.flush();
}

// The result, which takes accumulators for ranges of words that follow each other.
class Output {
 public:
  Output(const VectorProduct& product, const Type* type, size_t parts)
      : size_(product.matrix->cols()),
        type_(type),
        bits_(product.bitmap_output ? Array<Word>::zeroed(words_for(size_)) : Array<Word>()),
        words_(bits_.edit()),
        values_(words_ != nullptr && type != nullptr ? Buffer(array_bytes(size_, type->size))
                                                     : Buffer()),
        pieces_(words_ != nullptr ? 0 : parts,
                EntryBuffer({false, type != nullptr ? type->size : 0})) {}

  // Null unless the result is a bitmap with values, where they are then to be summed.
  void* dense_values() { return values_.edit(); }

  // Leaves the accumulator empty.
  void take(size_t part, Spa y) {
    const Index count = y.reached->size();
    entries_ += count;
    if (words_ != nullptr) {
      for (const uint32_t word : y.reached->used_words()) words_[word] = y.reached->words()[word];
      return y.reached->clear();
    }
    EntryBuffer& piece = pieces_[part];
    piece.extend(count + 1);
    piece.resize(count);
    auto* const columns = piece.columns<uint32_t>(0);
    y.reached->drain_into({columns, count + 1});
    if (type_ != nullptr && count != 0)
      gather_values(piece.values(0), y.values, columns, count, type_->size);
  }

  Content finish() {
    if (words_ != nullptr)
      return {type_, Pattern::bitmap(1, size_, std::move(bits_), entries_), std::move(values_)};
    EntryBuffer all = EntryBuffer::join(pieces_);
    const PatternRef pattern =
        Pattern::sparse(1, size_, CsrArrays::single(Array<uint32_t>(all.take_columns())));
    return {type_, pattern, all.take_values()};
  }

 private:
  Index size_;
  const Type* type_;
  Array<Word> bits_;
  Word* words_;  // null if the result is sparse
  Buffer values_;
  List<EntryBuffer> pieces_;
  std::atomic<Index> entries_{0};
};

void merge_shares(std::span<Owned<Share>> shares, const LaneMonoid* monoid, Output& output) {
  Index words = 0;
  for (const Owned<Share>& share : shares) words += share->reached.used_words().size();
  const int threads =
      std::min(threads_for(16 * (monoid != nullptr ? work_per_indexed_entry() : 2) * words),
               static_cast<int>(shares.size()));
  run_tasks(shares.size(), threads, [&](size_t at, int /*thread*/) {
    Share& share = *shares[at];
    share.words.reserve(share.reached.used_words().size());
    share.reached.drain_words([&](Index word, Word bits) { share.words.push_back({word, bits}); });
  });
  // The share that reached most stands for all in where the work lies.
  const List<ReachedWord>& most = (*std::ranges::max_element(shares, {}, [](const auto& share) {
                                    return share->words.size();
                                  }))->words;
  const auto first_word = [&](size_t part) -> Index {
    if (part == 0 || part == static_cast<size_t>(threads)) return part == 0 ? 0 : kMostEntries;
    return most.empty() ? 0 : most[most.size() * part / threads].word;
  };
  run_tasks(threads, threads, [&](size_t part, int /*thread*/) {
    const Spa into{&shares[part]->reached, shares[0]->values};
    for (const Owned<Share>& share : shares)
      merge(*share, {first_word(part), first_word(part + 1)}, monoid, into);
    output.take(part, into);
  });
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
  const Type* type = input.add.lane;
  Output output(product, type, product.threads);
  if (product.threads == 1) {
    Share y(product.matrix->cols(), type, output.dense_values());
    kernel(product, input.frontier, input.monoid(), y.spa());
    output.take(0, y.spa());
    return output.finish();
  }
  List<Owned<Share>> shares(product.threads);
  shares[0] = make_owned<Share>(product.matrix->cols(), type, output.dense_values());
  push_shares(kernel, product, input, shares);
  std::erase(shares, nullptr);
  merge_shares(shares, input.monoid(), output);
  return output.finish();
}

}  // namespace bitgb::spmspv
