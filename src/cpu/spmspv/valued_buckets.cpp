// SpMSpV with values by buckets (Azad and Buluç, 2017). Each task multiplies a run of edges and
// sorts its terms by bucket, a range of outputs. Then each bucket is summed by one thread, in the
// order of the edges, so the sums are those of a serial push whatever the threads.
#include <numeric>

#include "cpu/spgemm/sparse_accumulator.hpp"
#include "cpu/spmspv/edge_list.hpp"
#include "cpu/spmspv/kernels.hpp"

namespace bitgb::spmspv {
namespace {

// A task's terms stay in the second-level cache until they are sorted.
constexpr Index kMostEdgesPerTask = Index{8} << 10;
constexpr Index kBucketsPerThread = 4;

class Buckets {
 public:
  explicit Buckets(const spgemm::ValuedProduct& product)
      : size_(product.add->type().size),
        shift_(std::bit_width((product.cols() - 1) / (kBucketsPerThread * product.threads))),
        count_(ceil_div(product.cols(), width())) {
    const EdgeList frontier(product, true);
    const Index edges = frontier.edges();
    task_edges_ = std::clamp<Index>(edges / tasks_for(product.threads), 1, kMostEdgesPerTask);
    tasks_ = ceil_div(edges, task_edges_);
    columns_ = Workspace(array_bytes(edges + 1, sizeof(uint32_t)), Workspace::Fill::Anything);
    values_ = Workspace(array_bytes(edges + 1, size_), Workspace::Fill::Anything);
    bounds_ = Array<uint32_t>(tasks_ * (count_ + 2));
    PerThread<TermStream> streams(product.threads);
    run_tasks(tasks_, product.threads, [&, bounds = bounds_.edit()](size_t task, int thread) {
      const Index first = task * task_edges_;
      streams.get(thread, [&] { return make_owned<TermStream>(product, task_edges_); })
          .run(frontier, {first, std::min(first + task_edges_, edges)},
               [&](ScatteredTerms terms) { sort(terms, first, bounds + task * (count_ + 2)); });
    });
  }

  Index count() const { return count_; }
  Index width() const { return Index{1} << shift_; }

  // Calls visit(terms) for a bucket's terms in order. Their columns count from its first output.
  template <class Visit>
  void for_terms(size_t bucket, const Visit& visit) const {
    for (Index task = 0; task < tasks_; ++task) {
      const uint32_t* bounds = bounds_.data() + task * (count_ + 2) + bucket;
      const Index first = task * task_edges_ + bounds[0];
      visit(ScatteredTerms{columns_.as<uint32_t>() + first, values_.as<std::byte>() + first * size_,
                           bounds[1] - bounds[0]});
    }
  }

 private:
  // A counting sort, which leaves bucket b between bounds[b] and bounds[b + 1].
  void sort(ScatteredTerms terms, Index first, uint32_t* bounds) const {
    const unsigned shift = shift_;
    const auto within = static_cast<uint32_t>(width() - 1);
    std::fill_n(bounds, count_ + 2, 0);
    for (size_t k = 0; k < terms.count; ++k) ++bounds[(terms.columns[k] >> shift) + 2];
    std::partial_sum(bounds, bounds + count_ + 2, bounds);
    uint32_t* columns = columns_.as<uint32_t>() + first;
    std::byte* values = values_.as<std::byte>() + first * size_;
    with_value_mover(size_, [=](auto move) {
      for (size_t k = 0; k < terms.count; ++k) {
        const uint32_t col = terms.columns[k];
        const uint32_t place = bounds[(col >> shift) + 1]++;
        columns[place] = col & within;
        move(values, place, terms.values, k);
      }
    });
  }

  size_t size_;
  unsigned shift_;
  Index count_;
  Index task_edges_;
  Index tasks_;
  Workspace columns_;
  Workspace values_;
  Array<uint32_t> bounds_;
};

void add_in_place(const spgemm::ValuedProduct& product, const Buckets& buckets, std::byte* sums) {
  const ScatterAdd scatter(*product.add);
  const size_t size = product.add->type().size;
  run_tasks(buckets.count(), product.threads, [&](size_t bucket, int /*thread*/) {
    std::array<uint32_t, kMostEdgesPerTask> reached;
    const SumArray range{sums + bucket * buckets.width() * size};
    buckets.for_terms(bucket, [&](ScatteredTerms terms) { scatter(range, terms, reached.data()); });
  });
}

}  // namespace

Content valued_buckets(const spgemm::ValuedProduct& product, std::byte* sums) {
  const Buckets buckets(product);
  if (sums != nullptr) {
    add_in_place(product, buckets, sums);
    return {};
  }
  const Type& type = product.add->type();
  List<EntryBuffer> pieces(buckets.count(), EntryBuffer({false, type.size}));
  PerThread<spgemm::SparseAccumulator> accumulators(product.threads);
  run_tasks(buckets.count(), product.threads, [&](size_t bucket, int thread) {
    spgemm::SparseAccumulator& accumulator = accumulators.get(thread, [&] {
      return make_owned<spgemm::SparseAccumulator>(*product.add, buckets.width());
    });
    buckets.for_terms(bucket, [&](ScatteredTerms terms) { accumulator.add(terms); });
    EntryBuffer& piece = pieces[bucket];
    accumulator.drain(piece);
    const auto first = static_cast<uint32_t>(bucket * buckets.width());
    for (uint32_t& col : std::span(piece.columns<uint32_t>(0), piece.size())) col += first;
  });

  List<Index> starts{0};
  for (const EntryBuffer& piece : pieces) starts.push_back(starts.back() + piece.size());
  if (starts.back() == 0) return Content::empty(type, 1, product.cols(), false);
  EntryBuffer entries({false, type.size});
  entries.extend(starts.back());
  entries.resize(starts.back());
  run_tasks(pieces.size(), product.threads, [&](size_t bucket, int /*thread*/) {
    pieces[bucket].copy_to(entries, starts[bucket]);
  });
  const CsrArrays row = CsrArrays::single(Array<uint32_t>(entries.take_columns()));
  return with_mask({&type, Pattern::sparse(1, product.cols(), row), entries.take_values()},
                   product.mask);
}

}  // namespace bitgb::spmspv
