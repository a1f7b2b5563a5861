// Random extract, assign and subassign calls.
#include <algorithm>

#include "sequences/calls.hpp"

namespace sequences {
namespace {

// Indices, and the arguments that pass them: GrB_ALL, a range, a stride or a list.
struct List {
  model::Indices indices;
  model::Indices argument;  // empty for GrB_ALL
  Index count;
  std::string text;

  Index size() const { return indices.size(); }
  const GrB_Index* data() const { return argument.empty() ? GrB_ALL : argument.data(); }
};

List progression(World& world, Index bound, Index size) {
  const Index step = size == 1 ? 1 : world.random.between(1, (bound - 1) / (size - 1));
  const Index first = world.random.below(bound - (size - 1) * step);
  const Index last = first + (size - 1) * step;
  List list{{}, {first, last, step}, step == 1 ? Index{GxB_RANGE} : Index{GxB_STRIDE}, ""};
  for (Index k = 0; k < size; ++k) list.indices.push_back(first + k * step);
  if (world.random.chance(0.3)) {
    std::reverse(list.indices.begin(), list.indices.end());
    list.argument = {last, first, step};
    list.count = GxB_BACKWARDS;
  }
  list.text = std::to_string(list.argument[0]) + ":" + std::to_string(step) + ":" +
              std::to_string(list.argument[1]);
  return list;
}

List explicit_list(World& world, Index bound, Index size) {
  model::Indices indices = model::all_indices(bound);
  world.random.shuffle(indices);
  indices.resize(size);
  if (size > bound || world.random.chance(0.25)) {
    for (Index& index : indices) index = world.random.below(bound);
  }
  if (world.random.chance(0.4)) std::sort(indices.begin(), indices.end());
  List list{indices, indices, size, "["};
  if (size == 0) list.argument = {0};
  for (const Index index : indices) list.text += " " + std::to_string(index);
  list.text += " ]";
  return list;
}

// `counted` allows GrB_ALL with a count less than the bound.
List draw_list(World& world, Index bound, bool counted = true) {
  if (world.random.chance(0.4)) return {model::all_indices(bound), {}, bound, ":"};
  Index size = world.random.chance(0.6) ? world.dimension() : world.random.below(bound + 1);
  if (bound == 0) size = 0;
  if (size > 0 && size < bound && world.random.chance(0.1)) {
    // SuiteSparse ignores the count that comes with GrB_ALL, so it gets the indices as a list.
    const model::Indices first = model::all_indices(size);
    counted = counted && model::linked_library() == model::Library::ours;
    return {first, counted ? model::Indices{} : first, size, "first " + std::to_string(size)};
  }
  const bool regular = size > 0 && size <= bound && world.random.chance(0.3);
  return regular ? progression(world, bound, size) : explicit_list(world, bound, size);
}

// A part of a matrix or a vector.
struct Region {
  Region(World& world, const Shape& shape, bool counted = true)
      : whole(shape),
        rows(draw_list(world, shape.rows, counted)),
        cols(shape.kind == Kind::matrix ? draw_list(world, shape.cols, counted)
                                        : List{{0}, {0}, 1, "0"}) {
    // Assigning to everything has the most special cases.
    if (world.random.chance(0.25)) {
      rows = {model::all_indices(shape.rows), {}, shape.rows, ":"};
      cols = {model::all_indices(shape.cols), {}, shape.cols, ":"};
    }
  }

  Shape part() const { return affordable({whole.kind, rows.size(), cols.size()}); }
  bool is_matrix() const { return whole.kind == Kind::matrix; }
  std::string text() const { return "(" + rows.text + ", " + cols.text + ")"; }

  Shape whole;
  List rows, cols;
};

Dense assigned(const Target& to, const Dense& a, const Region& region, bool sub) {
  return (sub ? model::subassign : model::assign)(to.c->model, a, region.rows.indices,
                                                  region.cols.indices, to.how);
}

std::string verb(bool sub) { return sub ? "subassign " : "assign "; }

}  // namespace

#define MATRIX(to) to.c->matrix, to.matrix_mask(), to.accum
#define VECTOR(to) to.c->vector, to.vector_mask(), to.accum
#define LIST(list) list.data(), list.count

Call extract(World& world) {
  const Region r(world, world.shape(world.collection_kind()));
  const Input a = world.input(r.whole, {});
  const Target to = world.target(r.part(), a.object->model.type);
  return write(
      to, "extract " + a.text() + r.text(), extract(a.model(), r.rows.indices, r.cols.indices),
      [=, desc = model::descriptor(to.how, a.transposed)] {
        return r.is_matrix() ? GrB_Matrix_extract(MATRIX(to), a.object->matrix, LIST(r.rows),
                                                  LIST(r.cols), desc)
                             : GrB_Vector_extract(VECTOR(to), a.object->vector, LIST(r.rows), desc);
      });
}

Call extract_column(World& world) {
  const Shape shape = world.shape(Kind::matrix);
  if (shape.cols == 0) return extract(world);
  const List rows = draw_list(world, shape.rows);
  const Index col = world.random.below(shape.cols);
  const Input a = world.input(shape, {});
  const Target to = world.target({Kind::vector, rows.size()}, a.object->model.type);
  return write(to, "Col_extract " + a.text() + "(" + rows.text + ", " + std::to_string(col) + ")",
               extract(a.model(), rows.indices, {col}),
               [=, desc = model::descriptor(to.how, a.transposed)] {
                 return GrB_Col_extract(VECTOR(to), a.object->matrix, LIST(rows), col, desc);
               });
}

Call assign(World& world) {
  const bool sub = world.random.chance(0.3);
  const Region r(world, world.shape(world.collection_kind()));
  const Input a = world.input(r.part(), {});
  const Target to = world.target(r.whole, a.object->model.type, sub ? r.part() : r.whole);
  return finish(
      to, verb(sub) + a.text() + " to " + r.text(), assigned(to, a.model(), r, sub),
      [=, desc = model::descriptor(to.how, a.transposed)] {
        if (r.is_matrix()) {
          const GrB_Matrix A = a.object->matrix;
          return sub ? GxB_Matrix_subassign(MATRIX(to), A, LIST(r.rows), LIST(r.cols), desc)
                     : GrB_Matrix_assign(MATRIX(to), A, LIST(r.rows), LIST(r.cols), desc);
        }
        return sub ? GxB_Vector_subassign(VECTOR(to), a.object->vector, LIST(r.rows), desc)
                   : GrB_Vector_assign(VECTOR(to), a.object->vector, LIST(r.rows), desc);
      },
      {a.object});
}

Call assign_scalar(World& world) {
  const bool sub = world.random.chance(0.3);
  const Region r(world, world.shape(world.collection_kind()), false);
  Bound x{world.value(world.type()), nullptr};
  if (world.random.chance(0.3)) x.object = world.object({Kind::scalar});
  const Type type = x.object ? x.object->model.type : x.value.type;
  const Dense a =
      filled(x.object ? x.object->model.at(0) : x.value, type, r.part().rows, r.part().cols);
  const Target to = world.target(r.whole, type, sub ? r.part() : r.whole);
  // When it fills an object, SuiteSparse goes on counting the pending removals.
  if (!to.mask) wait_on_reference(*to.c);
  const auto run = [=, desc = model::descriptor(to.how)] {
    if (r.is_matrix()) {
      return sub ? BITGB_BY_BOUND(GxB_Matrix_subassign, x, MATRIX(to), scalar, LIST(r.rows),
                                  LIST(r.cols), desc)
                 : BITGB_BY_BOUND(GrB_Matrix_assign, x, MATRIX(to), scalar, LIST(r.rows),
                                  LIST(r.cols), desc);
    }
    return sub ? BITGB_BY_BOUND(GxB_Vector_subassign, x, VECTOR(to), scalar, LIST(r.rows), desc)
               : BITGB_BY_BOUND(GrB_Vector_assign, x, VECTOR(to), scalar, LIST(r.rows), desc);
  };
  return finish(to, verb(sub) + x.text() + " to " + r.text(), assigned(to, a, r, sub), run);
}

Call assign_line(World& world) {
  const bool sub = world.random.chance(0.3);
  const bool is_row = world.random.chance(0.5);
  const Shape shape = world.shape(Kind::matrix);
  const Index length = is_row ? shape.cols : shape.rows, lines = is_row ? shape.rows : shape.cols;
  if (lines == 0) return assign(world);
  const Index line = world.random.below(lines);
  const List list = draw_list(world, length);
  const Ref u = world.object({Kind::vector, list.size()});
  const Target to = world.target(shape, u->model.type, {Kind::vector, sub ? list.size() : length});

  const Dense c = is_row ? transpose(to.c->model) : to.c->model;
  const Dense result = sub ? subassign(c, u->model, list.indices, {line}, to.how)
                           : assign_column(c, u->model, list.indices, line, to.how);
  const auto run = [=, desc = model::descriptor(to.how)] {
    const GrB_Matrix C = to.c->matrix;
    const GrB_Vector mask = to.vector_mask();
    if (is_row) {
      return sub ? GxB_Row_subassign(C, mask, to.accum, u->vector, line, LIST(list), desc)
                 : GrB_Row_assign(C, mask, to.accum, u->vector, line, LIST(list), desc);
    }
    return sub ? GxB_Col_subassign(C, mask, to.accum, u->vector, LIST(list), line, desc)
               : GrB_Col_assign(C, mask, to.accum, u->vector, LIST(list), line, desc);
  };
  return finish(to,
                verb(sub) + u->name + " to " + list.text + (is_row ? " of row " : " of column ") +
                    std::to_string(line),
                is_row ? transpose(result) : result, run, {u});
}

}  // namespace sequences
