// Random calls of the extensions that move entries without computing on them.
#include <algorithm>

#include "harness/allocator.hpp"
#include "sequences/calls.hpp"

namespace sequences {
namespace {

// Cuts 0..size into consecutive runs, some of which may be empty.
std::vector<model::Indices> cut(World& world, Index size) {
  std::vector<model::Indices> runs(world.random.between(1, 3));
  Index next = 0;
  for (model::Indices& run : runs) {
    Index length = &run == &runs.back() ? size - next : world.random.below(size - next + 1);
    for (; length > 0; --length) run.push_back(next++);
  }
  return runs;
}

model::Indices lengths(const std::vector<model::Indices>& runs) {
  model::Indices result;
  for (const model::Indices& run : runs) result.push_back(run.size());
  return result;
}

Dense reshaped(const Dense& a, Index rows, Index cols, bool by_column) {
  if (by_column) return transpose(reshaped(transpose(a), cols, rows, false));
  Dense result(a.type, rows, cols);
  result.cells = a.cells;
  return result;
}

// The arrays of an unpacked matrix.
struct Unpacked {
  ~Unpacked() {
    test::release(pointers);
    test::release(indices);
    test::release(values);
  }

  GrB_Index *pointers = nullptr, *indices = nullptr;
  void* values = nullptr;
  GrB_Index bytes[3] = {};
  bool iso = false, jumbled = false;
};

}  // namespace

Call concat(World& world) {
  const Shape shape = world.shape(Kind::matrix);
  const Ref c = world.object(shape);
  const auto rows = cut(world, shape.rows), cols = cut(world, shape.cols);
  Dense expected = c->model;
  std::vector<GrB_Matrix> blocks;
  std::string text = c->name + " = concat";
  for (const model::Indices& i : rows) {
    for (const model::Indices& j : cols) {
      const Ref block = world.object({Kind::matrix, i.size(), j.size()}, expected.type);
      expected = subassign(expected, block->model, i, j);
      blocks.push_back(block->matrix);
      text += " " + block->name;
    }
    text += ";";
  }
  Call call{text,
            [=] {
              return GxB_Matrix_concat(c->matrix, blocks.data(), rows.size(), cols.size(), nullptr);
            },
            c, expected};
  if (c->model.nvals() != 0) call.reference_differs = "its concat can keep a bitmap's old entries";
  if (std::find(blocks.begin(), blocks.end(), c->matrix.get()) != blocks.end()) {
    call.reference_differs = "it does not promise a concat into one of the blocks";
  }
  return call;
}

Call split(World& world) {
  const Ref a = world.object(world.shape(Kind::matrix));
  const auto rows = cut(world, a->model.rows), cols = cut(world, a->model.cols);
  const auto blocks = std::make_shared<std::vector<test::Matrix>>();
  Call call{"split " + a->name, [=] {
              std::vector<GrB_Matrix> raw(rows.size() * cols.size());
              const GrB_Info info =
                  GxB_Matrix_split(raw.data(), rows.size(), cols.size(), lengths(rows).data(),
                                   lengths(cols).data(), a->matrix, nullptr);
              *blocks = std::vector<test::Matrix>(raw.begin(), raw.end());
              return info;
            }};
  call.verify = [=] {
    for (Index k = 0; k < blocks->size(); ++k) {
      model::expect((*blocks)[k], extract(a->model, rows[k / cols.size()], cols[k % cols.size()]));
    }
  };
  return call;
}

Call reshape(World& world) {
  const Ref a = world.object(world.shape(Kind::matrix));
  const Index area = a->model.cells.size();
  if (area == 0) return wait(world);
  Index rows = world.random.chance(0.5) ? a->model.cols : world.random.between(1, area);
  while (area % rows != 0) --rows;
  const Index cols = area / rows;
  const bool by_column = world.random.chance(0.5);
  const Ref c =
      world.random.chance(0.5) ? a : world.blank({Kind::matrix, rows, cols}, a->model.type);
  return {c->name + " = reshape " + a->name + " to " + std::to_string(rows) + " rows" +
              (by_column ? " by column" : ""),
          [=] {
            return c == a ? GxB_Matrix_reshape(a->matrix, by_column, rows, cols, nullptr)
                          : GxB_Matrix_reshapeDup(c->matrix.out(), a->matrix, by_column, rows, cols,
                                                  nullptr);
          },
          c, reshaped(a->model, rows, cols, by_column)};
}

Call sort(World& world) {
  const Shape shape = world.shape(world.collection_kind());
  const Ref a = world.object(shape, Type::Int32);
  // In an integer type, since NaN has no place in an order.
  const Type type = a->model.type;
  const Operator& before =
      model::binary(world.random.pick({"LT", "GT"}), is_float(type) ? Type::Int16 : type);
  const bool permutation = world.random.chance(0.4);
  const bool columns = shape.kind == Kind::vector || world.random.chance(0.4);
  const Ref c = !permutation && world.random.chance(0.5)
                    ? a
                    : world.make(shape, permutation ? Type::Int64 : type);
  const Dense sorted = sorted_rows(columns ? transpose(a->model) : a->model, before, permutation);
  // SuiteSparse leaves pending updates out of a sort.
  wait_on_reference(*a);
  return {c->name + " = " + (permutation ? "permutation" : "values") + " of " + a->name +
              (columns ? "'" : "") + " sorted by " + before.name(),
          [=, op = handle(before)] {
            if (shape.kind == Kind::vector) {
              return permutation ? GxB_Vector_sort(nullptr, c->vector, op, a->vector, nullptr)
                                 : GxB_Vector_sort(c->vector, nullptr, op, a->vector, nullptr);
            }
            const GrB_Descriptor desc = columns ? GrB_DESC_T0 : nullptr;
            return permutation ? GxB_Matrix_sort(nullptr, c->matrix, op, a->matrix, desc)
                               : GxB_Matrix_sort(c->matrix, nullptr, op, a->matrix, desc);
          },
          c, columns ? transpose(sorted) : sorted};
}

Call extract_diagonal(World& world) {
  const Ref a = world.object(world.shape(Kind::matrix));
  const Dense& dense = a->model;
  const std::int64_t k = world.random.between(-static_cast<std::int64_t>(dense.rows), dense.cols);
  const Index first_row = std::max<std::int64_t>(-k, 0), first_col = std::max<std::int64_t>(k, 0);
  Dense diagonal(dense.type, std::min(dense.rows - first_row, dense.cols - first_col), 1);
  for (Index i = 0; i < diagonal.rows; ++i) diagonal.at(i) = dense.at(first_row + i, first_col + i);
  const Ref v = world.object({Kind::vector, diagonal.rows}, dense.type);
  return {v->name + " = diagonal " + std::to_string(k) + " of " + a->name,
          [=] { return GxB_Vector_diag(v->vector, a->matrix, k, nullptr); }, v,
          cast(diagonal, v->model.type)};
}

// Leaves the matrix on adopted 64-bit arrays. A square one comes back transposed.
Call repack(World& world) {
  const Ref a = world.object(world.shape(Kind::matrix));
  const auto in = std::make_shared<Unpacked>();
  OK(GxB_Matrix_unpack_CSR(a->matrix, &in->pointers, &in->indices, &in->values, &in->bytes[0],
                           &in->bytes[1], &in->bytes[2], &in->iso, &in->jumbled, nullptr));
  const Dense before = std::exchange(a->model, Dense(a->model.type, a->model.rows, a->model.cols));
  const bool square = before.rows == before.cols;
  return {"unpack and pack " + a->name,
          [=] {
            return (square ? GxB_Matrix_pack_CSC : GxB_Matrix_pack_CSR)(
                a->matrix, &in->pointers, &in->indices, &in->values, in->bytes[0], in->bytes[1],
                in->bytes[2], in->iso, in->jumbled, nullptr);
          },
          a, square ? transpose(before) : before};
}

}  // namespace sequences
