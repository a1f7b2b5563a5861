// The fields of matrices, vectors and scalars.
#include "api/fields.hpp"
#include "ops/tiling.hpp"
#include "storage/convert.hpp"
#include "storage/io/handover.hpp"

namespace bitgb {
namespace {

// The fields that need no look at the value, which may be deferred or on the GPU.
StorageFacts settings_of(const Collection& matrix) {
  return {matrix.by_col(), 0, false, matrix.policy(), matrix.index_hints(), {}};
}

StorageFacts facts_of(const Collection& matrix, int field) {
  StorageFacts facts = settings_of(matrix);
  const Content content = matrix.base().first;
  facts.sparsity = sparsity_status(*content.pattern);
  facts.iso = content.iso;
  if (field != GxB_SPARSITY_STATUS && field != GxB_IS_HYPER && field != GxB_ISO)
    facts.index_bits = index_bits(matrix, matrix.held());
  return facts;
}

void set_policy_field(Matrix& matrix, int field, const Argument& value) {
  FormatPolicy policy = matrix.policy();
  if (field == GxB_HYPER_SWITCH) {
    policy.hyper_switch = static_cast<float>(value.real());
  } else if (field == GxB_BITMAP_SWITCH) {
    policy.bitmap_switch = static_cast<float>(value.real());
  } else {
    const int formats = value.integer() & GxB_ANY_SPARSITY;
    policy.allowed = formats != 0 ? formats : GxB_AUTO_SPARSITY;
  }
  matrix.set_policy(policy);
}

void set_iso(Matrix& matrix, bool iso) {
  Content& content = matrix.edit();
  content = matrix.claimed(iso ? with_iso_detected(content) : without_iso(content));
}

uint8_t index_hint(int32_t bits) {
  if (bits != 0 && bits != 32 && bits != 64) {
    fail(GrB_INVALID_VALUE, "indices have 32 or 64 bits, or 0 for the default; not %d", bits);
  }
  return static_cast<uint8_t>(bits);
}

// What vectors and matrices share. Only a matrix can change its orientation.
void set_shared_field(Collection& matrix, int field, const Argument& value, const char* owner) {
  switch (field) {
    case GxB_BITMAP_SWITCH:
    case GxB_SPARSITY_CONTROL: set_policy_field(matrix, field, value); break;
    case GxB_ISO: set_iso(matrix, value.integer() != 0); break;
    case GxB_HYPER_HASH: matrix.hyper_hash = value.integer() != 0; break;
    case GxB_OFFSET_INTEGER_HINT:
    case GxB_ROWINDEX_INTEGER_HINT:
    case GxB_COLINDEX_INTEGER_HINT:
      matrix.set_index_hint(index_kind(field), index_hint(value.integer()));
      break;
    case GxB_ARENA_DATA: matrix.set_data_arena(value.integer()); break;
    case GrB_STORAGE_ORIENTATION_HINT:
    case GxB_FORMAT: value.integer(); break;
    default: fail_field(field, "set", owner);
  }
}

bool is_by_col(int32_t format) {
  if (format != GxB_BY_ROW && format != GxB_BY_COL) {
    fail(GrB_INVALID_VALUE, "%d is neither GxB_BY_ROW nor GxB_BY_COL", format);
  }
  return format == GxB_BY_COL;
}

}  // namespace

size_t index_kind(int field) {
  if (field == GxB_OFFSET_INTEGER_HINT || field == GxB_OFFSET_INTEGER_BITS) return 0;
  return field == GxB_ROWINDEX_INTEGER_HINT || field == GxB_ROWINDEX_INTEGER_BITS ? 1 : 2;
}

Property storage_field(const StorageFacts& facts, int field) {
  switch (field) {
    case GrB_STORAGE_ORIENTATION_HINT:
      return Property::integer(facts.by_col ? GrB_COLMAJOR : GrB_ROWMAJOR);
    case GxB_FORMAT: return Property::integer(facts.by_col ? GxB_BY_COL : GxB_BY_ROW);
    case GxB_SPARSITY_CONTROL: return Property::integer(facts.policy.allowed);
    case GxB_HYPER_SWITCH: return Property::number<double>(facts.policy.hyper_switch);
    case GxB_BITMAP_SWITCH: return Property::number<double>(facts.policy.bitmap_switch);
    case GxB_SPARSITY_STATUS: return Property::integer(facts.sparsity);
    case GxB_IS_HYPER: return Property::number(facts.sparsity == GxB_HYPERSPARSE);
    case GxB_ISO: return Property::integer(facts.iso ? 1 : 0);
    case GxB_OFFSET_INTEGER_HINT:
    case GxB_ROWINDEX_INTEGER_HINT:
    case GxB_COLINDEX_INTEGER_HINT: return Property::integer(facts.index_hints[index_kind(field)]);
    case GxB_OFFSET_INTEGER_BITS:
    case GxB_ROWINDEX_INTEGER_BITS:
    case GxB_COLINDEX_INTEGER_BITS: return Property::integer(facts.index_bits[index_kind(field)]);
    default: fail_field(field, "read", "a matrix");
  }
}

Property get_field(const Collection& collection, int field) {
  switch (field) {
    case GrB_NAME: return Property::text(collection.name);
    case GrB_EL_TYPE_CODE:
    case GrB_EL_TYPE_STRING:
    case GxB_JIT_C_NAME: return get_field(collection.type(), field);
    case GxB_IS_READONLY: return Property::integer(collection.is_read_only() ? 1 : 0);
    case GxB_WILL_WAIT: return Property::integer(collection.is_unfinished() ? 1 : 0);
    case GxB_HYPER_HASH: return Property::integer(collection.hyper_hash ? 1 : 0);
    case GxB_ARENA_DATA: return Property::integer(collection.data_arena());
    case BitGB_TILE_SIZE:
      return Property::integer(static_cast<int32_t>(held_tile_size(collection)));
    case BitGB_TILES_ONLY: return Property::integer(is_tiles_only(collection) ? 1 : 0);
    case GxB_SPARSITY_STATUS:
    case GxB_IS_HYPER:
    case GxB_ISO:
    case GxB_OFFSET_INTEGER_BITS:
    case GxB_ROWINDEX_INTEGER_BITS:
    case GxB_COLINDEX_INTEGER_BITS: return storage_field(facts_of(collection, field), field);
    default: return storage_field(settings_of(collection), field);
  }
}

void set_field(GrB_Scalar scalar, int field, const Argument& value) {
  if (field == GrB_NAME) return replace_text(required(scalar, "the scalar").name, value.text());
  if (field != GrB_STORAGE_ORIENTATION_HINT) fail_field(field, "set", "a scalar");
  value.integer();
}

void set_field(GrB_Vector vector, int field, const Argument& value) {
  if (field == GrB_NAME) return replace_text(required(vector, "the vector").name, value.text());
  set_shared_field(writable(vector, "the vector"), field, value, "a vector");
}

void set_field(GrB_Matrix matrix, int field, const Argument& value) {
  if (field == GrB_NAME) return replace_text(required(matrix, "the matrix").name, value.text());
  // Packing tiles changes nothing that a reader sees.
  if (field == BitGB_TILE_SIZE)
    return request_tiles(required(matrix, "the matrix"), value.integer());
  Collection& target = writable(matrix, "the matrix");
  switch (field) {
    case GrB_STORAGE_ORIENTATION_HINT: target.set_by_col(value.integer() == GrB_COLMAJOR); break;
    case GxB_FORMAT: target.set_by_col(is_by_col(value.integer())); break;
    case GxB_HYPER_SWITCH: set_policy_field(target, field, value); break;
    case BitGB_TILES_ONLY: set_tiles_only(target, value.integer() != 0); break;
    default: set_shared_field(target, field, value, "a matrix");
  }
}

}  // namespace bitgb
