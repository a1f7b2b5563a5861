// The fprint functions: a line that says what an object is, and then its parts or its entries.
#include "api/fields.hpp"
#include "api/printer.hpp"
#include "ops/tiling.hpp"
#include "storage/io/exchange.hpp"
#include "storage/kept_tiles.hpp"
#include "storage/views.hpp"

using namespace bitgb;

namespace {

constexpr Index kEntriesInShort = 30;

void describe(const Printer& out, const Type& type) {
  out.print("%s, %zu byte%s\n", type_name(type), type.size, type.size == 1 ? "" : "s");
}

void describe(const Printer& out, const Operator& op) {
  const auto name = [](const Type* type) { return type != nullptr ? type_name(*type) : "any"; };
  out.print("%s: z is %s, x is %s", operator_name(op), name(op.z_type), name(op.x_type));
  if (op.y_type != nullptr) out.print(", y is %s", name(op.y_type));
  if (op.theta_type != nullptr) out.print(", theta is %s", name(op.theta_type));
  if (op.theta != nullptr) {
    out.put(" ");
    out.print_value(*op.theta_type, op.theta);
  }
  out.put("\n");
}

void describe(const Printer& out, const Monoid& monoid) {
  out.print("%s, identity ", monoid.name != nullptr ? monoid.name : "a user-defined monoid");
  out.print_value(monoid.type(), monoid.identity);
  if (monoid.terminal != nullptr) {
    out.put(", terminal ");
    out.print_value(monoid.type(), monoid.terminal);
  }
  out.put("\n  operator ");
  describe(out, *monoid.op);
}

void describe(const Printer& out, const Semiring& semiring) {
  out.print("%s\n  add ", semiring.name != nullptr ? semiring.name : "a user-defined semiring");
  describe(out, *semiring.add);
  out.put("  multiply ");
  describe(out, *semiring.multiply);
}

void describe(const Printer& out, const Descriptor& descriptor) {
  out.print("output %s, mask %s%s, first input %s, second input %s, compression %d\n",
            descriptor.replace ? "replaced" : "merged",
            descriptor.complement ? "complemented " : "",
            descriptor.structural ? "structure" : "values",
            descriptor.transpose0 ? "transposed" : "as is",
            descriptor.transpose1 ? "transposed" : "as is", descriptor.compression);
}

void describe(const Printer& out, const Context& context) {
  out.print("threads %d, chunk %g\n", context.limits().threads.load(),
            context.limits().chunk.load());
}

// Calls visit(line, index, position) for the first `limit` entries.
template <class Visit>
void for_first_entries(const Pattern& pattern, Index limit, Visit visit) {
  if (pattern.is_sparse()) {
    return pattern.compressed().visit([&](auto rows) {
      for (Index at = 0; at < limit; ++at)
        visit(rows.row_of(rows.stored_row_at(at)), rows.columns[at], at);
    });
  }
  for (Index at = 0; limit != 0; ++at) {
    if (pattern.is_bitmap() && !test_bit(pattern.bits(), at)) continue;
    visit(at / pattern.cols(), at % pattern.cols(), at);
    --limit;
  }
}

// Of a pattern that is kept as tiles, only enough rows for its first `limit` entries.
PatternRef first_rows(const PatternRef& pattern, Index limit) {
  if (!pattern->is_kept_as_tiles()) return pattern;
  List<Index> rows;
  for_each_bit(held_tiles(*pattern)->occupied.data(), 0, pattern->rows(), [&](Index row) {
    if (rows.size() < limit) rows.push_back(row);
  });
  return kept_rows(*pattern, rows);
}

void print_entries(const Printer& out, const Content& content) {
  const Index entries = content.nvals();
  const Index shown = out.shows_all_entries() ? entries : std::min(entries, kEntriesInShort);
  const PatternRef pattern = first_rows(content.pattern, shown);
  for_first_entries(*pattern, shown, [&](Index line, Index index, Index position) {
    out.print("  (%" PRIu64 ",%" PRIu64 ")  ", (content.by_col ? index : line) + out.first_index(),
              (content.by_col ? line : index) + out.first_index());
    out.print_value(*content.type, content.value(position));
    out.put("\n");
  });
  if (shown < entries) out.print("  ... and %" PRIu64 " more\n", entries - shown);
}

const char* format_name(const Pattern& pattern) {
  if (pattern.is_tiles_only()) return "tiled";
  if (pattern.is_sparse()) return pattern.is_hyper() ? "hypersparse" : "sparse";
  return pattern.is_bitmap() ? "bitmap" : "full";
}

void describe(const Printer& out, const Collection& matrix) {
  const Content content = matrix.read();
  const Pattern& pattern = *content.pattern;
  out.print("%" PRIu64 "x%" PRIu64 " %s, %" PRIu64 " %s, %s by %s%s", matrix.nrows(),
            matrix.ncols(), type_name(matrix.type()), content.nvals(),
            content.nvals() == 1 ? "entry" : "entries", format_name(pattern),
            content.by_col ? "column" : "row", content.iso ? ", iso" : "");
  if (const unsigned size = held_tile_size(matrix)) out.print(", %ux%u tiles", size, size);
  out.put("\n");
  // Only indices that a program packed in can be wrong.
  if (pattern.is_sparse() && !pattern.is_tiles_only()) assembled(parts_of(content), Trust::Nothing);
  if (out.shows_entries()) print_entries(out, content);
}

template <class Handle>
GrB_Info print(Handle handle, const char* name, int level, FILE* file, Caller caller = {}) {
  const auto body = [&] {
    const Behind<Handle>* object = nullptr;
    if constexpr (std::is_same_v<Handle, GrB_Descriptor>) {
      object = &descriptor(handle);
    } else {
      object = &required(handle, "the object");
    }
    const Printer out(level, file);
    if (name == nullptr || *name == '\0') name = object->predefined ? nullptr : object->name;
    out.put(HandleTraits<Handle>::kName);
    if (name != nullptr) {
      out.put(" ");
      out.put(name);
    }
    out.put(": ");
    describe(out, *object);
    out.flush();
  };
  return guarded(body, caller);
}

}  // namespace

#define BITGB_FPRINT(Kind, Handle)                                                       \
  GrB_Info GxB_##Kind##_fprint(Handle object, const char* name, int level, FILE* file) { \
    return print(object, name, level, file);                                             \
  }

BITGB_FPRINT(Type, GrB_Type)
BITGB_FPRINT(UnaryOp, GrB_UnaryOp)
BITGB_FPRINT(BinaryOp, GrB_BinaryOp)
BITGB_FPRINT(IndexUnaryOp, GrB_IndexUnaryOp)
BITGB_FPRINT(IndexBinaryOp, GxB_IndexBinaryOp)
BITGB_FPRINT(Monoid, GrB_Monoid)
BITGB_FPRINT(Semiring, GrB_Semiring)
BITGB_FPRINT(Descriptor, GrB_Descriptor)
BITGB_FPRINT(Context, GxB_Context)
BITGB_FPRINT(Scalar, GrB_Scalar)
BITGB_FPRINT(Vector, GrB_Vector)
BITGB_FPRINT(Matrix, GrB_Matrix)
