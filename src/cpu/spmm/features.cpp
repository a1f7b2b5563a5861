// A graph times a dense matrix of terms. The result's pattern is a product of bits. Its values are
// sums of whole rows, for which the gaps of a bitmap are filled with the monoid's neutral value.
#include <cstring>

#include "cpu/spmm/kernels.hpp"
#include "cpu/spmm/row_sums.hpp"
#include "cpu/spmm/slabs.hpp"
#include "support/parallel.hpp"

namespace bitgb::spmm {
namespace {

// ANY has no neutral value. The greatest of its terms, read as unsigned, is one of them, and has 0.
LaneMonoid with_neutral(LaneMonoid add) {
  if (add.opcode != Opcode::Any) return add;
  const TypeCode bits = add.lane->size == 4 ? TypeCode::UInt32 : TypeCode::UInt64;
  return {add.monoid, &builtin_type(bits), Opcode::Max};
}

// A bit for each vertex that has an entry.
Array<Word> vertices_in_use(const VertexWords& words) {
  auto in_use = Array<Word>::zeroed(words_for(words.vertices()));
  parallel_ranges(
      words.vertices(), words.size(), [&, bits = in_use.edit()](Index begin, Index end) {
        const Word* all = words.data();
        const Index stride = words.stride();
        for (Index vertex = begin; vertex < end; ++vertex)
          bits[vertex / 64] |= Word{has_bits(all + vertex * stride, stride)} << vertex % 64;
      });
  return in_use;
}

// The rows of the vertices in use, without gaps.
Buffer filled_rows(const Content& terms, const VertexWords& present, const Word* in_use,
                   const void* neutral) {
  const Index width = present.width();
  const Index cells = present.vertices() * width;
  Buffer filled(array_bytes(cells, terms.type->size));
  with_index_type(terms.type->size == 8, [&]<class Lane>(Lane gap) {
    std::memcpy(&gap, neutral, sizeof gap);
    parallel_ranges(present.vertices(), cells,
                    [&, to = filled.edit_as<Lane>()](Index begin, Index end) {
                      const Lane* from = terms.values.as<Lane>();
                      for_each_bit(in_use, begin, end, [&](Index vertex) {
                        const Word* bits = present.data() + vertex * present.stride();
                        for (Index k = 0, at = vertex * width; k < width; ++k, ++at) {
                          const Lane keep = -Lane{test_bit(bits, k)};
                          to[at] = (from[at] & keep) | (gap & ~keep);
                        }
                      });
                    });
  });
  return filled;
}

}  // namespace

Content features(const FeatureProduct& product) {
  const BitsProduct& structure = product.structure;
  const Content& terms = product.terms;
  const LaneMonoid add = with_neutral(product.add);
  const Index vertices = structure.graph->rows();
  const Index width = terms.pattern->cols();

  PatternRef pattern = Pattern::full(vertices, width);
  Array<Word> sources;
  Array<Word> targets;
  Buffer x = terms.values;
  if (!product.is_complete) {
    const VertexWords reached = bits_pull(structure);
    pattern = reached.to_pattern(true);
    targets = vertices_in_use(reached);
  }
  if (pattern->entries() == 0) return Content::empty(*terms.type, vertices, width, false);
  if (!terms.pattern->is_full()) {
    sources = vertices_in_use(structure.x);
    if (count_bits(sources.data(), sources.size()) * width != terms.nvals())
      x = filled_rows(terms, structure.x, sources.data(), neutral_lane(add));
  }

  Buffer y(array_bytes(saturated_area(vertices, width), terms.type->size));
  const SumRows sum_rows = row_summer(add, width);
  const int threads =
      threads_for(saturated_area(structure.graph->entries() + vertices, 1 + width / 8));
  const size_t tasks = tasks_for(threads);
  for_slabs_of(*structure.graph, threads, [&](const CsrArrays& slab) {
    const CsrArrays rows = slab.with_width(false);
    const RowSums sums{rows.view<uint32_t>(), width,          x.data(),      y.edit(),
                       neutral_lane(add),     sources.data(), targets.data()};
    run_tasks(tasks, threads, [&](size_t task, int /*thread*/) {
      sum_rows(sums, {sums.graph.split(task, tasks), sums.graph.split(task + 1, tasks)});
    });
  });
  return {terms.type, std::move(pattern), std::move(y)};
}

}  // namespace bitgb::spmm
