// From a program's arrays to a matrix: first the checks, which allocate nothing, then the assembly.
#include "storage/assemble.hpp"
#include "storage/exchange.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

bool is_wide(const TypedArray& array) { return array.type->size == sizeof(uint64_t); }

Index index_at(const TypedArray& array, Index at) {
  return is_wide(array) ? array.buffer.as<uint64_t>()[at] : array.buffer.as<uint32_t>()[at];
}

bool is_hyper(const Parts& parts) { return parts.layout.sparsity == GxB_HYPERSPARSE; }
Index slot_count(const Parts& parts) {
  return is_hyper(parts) ? parts.lines.count : parts.line_count();
}

void require_length(const TypedArray& array, Index needed, const char* what) {
  if (array.count < needed) {
    fail(GrB_INVALID_VALUE, "the array of %s holds %" PRIu64 ", but %" PRIu64 " are needed", what,
         array.count, needed);
  }
}

void require_index_type(const TypedArray& array, const char* what) {
  const TypeCode code = array.type->code;
  if (code != TypeCode::Int32 && code != TypeCode::UInt32 && code != TypeCode::Int64 &&
      code != TypeCode::UInt64) {
    fail(GrB_INVALID_VALUE, "the %s are %s, not 32-bit or 64-bit integers", what,
         type_name(*array.type));
  }
}

// Returns the number of entries.
Index check_compressed_sizes(const Parts& parts) {
  if (is_hyper(parts)) require_index_type(parts.lines, "listed lines");
  require_index_type(parts.offsets, "offsets");
  require_index_type(parts.indices, "indices");
  const Index slots = slot_count(parts);
  if (slots > parts.line_count()) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " lines are listed, but the matrix has %" PRIu64, slots,
         parts.line_count());
  }
  require_length(parts.offsets, slots + 1, "offsets");
  if (index_at(parts.offsets, 0) != 0) {
    fail(GrB_INVALID_OBJECT, "the first offset is %" PRIu64 ", not 0", index_at(parts.offsets, 0));
  }
  const Index entries = index_at(parts.offsets, slots);
  require_length(parts.indices, entries, "indices");
  return entries;
}

// Checks that array[begin, end) stays below a limit, and if asked that it rises strictly.
void check_run(const TypedArray& array, Extent run, Index limit, bool rising, const char* what) {
  for (Index at = run.begin; at < run.end; ++at) {
    const Index index = index_at(array, at);
    if (index >= limit) {
      fail(GrB_INDEX_OUT_OF_BOUNDS, "%s %" PRIu64 " at position %" PRIu64 " is not below %" PRIu64,
           what, index, at, limit);
    }
    if (rising && at > run.begin && index <= index_at(array, at - 1)) {
      fail(GrB_INVALID_OBJECT, "%s %" PRIu64 " at position %" PRIu64 " follows %" PRIu64, what,
           index, at, index_at(array, at - 1));
    }
  }
}

void check_compressed_contents(const Parts& parts, Index entries) {
  const Index slots = slot_count(parts);
  if (is_hyper(parts)) check_run(parts.lines, {0, slots}, parts.line_count(), true, "line");
  parallel_ranges(slots, slots + entries, [&](Index begin, Index end) {
    for (Index slot = begin; slot < end; ++slot) {
      const Extent line{index_at(parts.offsets, slot), index_at(parts.offsets, slot + 1)};
      if (line.begin > line.end || line.end > entries) {
        fail(line.end > entries ? GrB_INDEX_OUT_OF_BOUNDS : GrB_INVALID_OBJECT,
             "line %" PRIu64 " runs from offset %" PRIu64 " to %" PRIu64 " in %" PRIu64 " entries",
             slot, line.begin, line.end, entries);
      }
      check_run(parts.indices, line, parts.line_length(), !parts.jumbled, "index");
    }
  });
}

void check_bitmap_contents(const Parts& parts, Index places) {
  const auto* present = parts.present.buffer.as<uint8_t>();
  Index entries = 0;
  for (Index at = 0; at < places; ++at) {
    if (present[at] > 1) {
      fail(GrB_INVALID_OBJECT, "byte %" PRIu64 " of the bitmap is %d, not 0 or 1", at, present[at]);
    }
    entries += present[at];
  }
  if (entries != parts.entries) {
    fail(GrB_INVALID_OBJECT, "the bitmap has %" PRIu64 " entries, not %" PRIu64, entries,
         parts.entries);
  }
}

void check(const Parts& parts, Trust trust) {
  const bool compressed = parts.layout.is_compressed();
  const Index slots =
      compressed ? check_compressed_sizes(parts) : saturated_area(parts.nrows, parts.ncols);
  require_length(parts.values, parts.iso ? 1 : slots, "values");
  if (compressed && trust == Trust::Nothing) check_compressed_contents(parts, slots);
  if (parts.layout.sparsity != GxB_BITMAP) return;
  require_length(parts.present, slots, "bitmap bytes");
  if (parts.entries > slots) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " entries cannot fit %" PRIu64 " places", parts.entries,
         slots);
  }
  if (trust == Trust::Nothing) check_bitmap_contents(parts, slots);
}

// The first `count` indices of an array, with 64 bits if `wide`.
Buffer with_width(const TypedArray& array, Index count, bool wide) {
  if (is_wide(array) == wide) return array.buffer;
  return TypedArray{array.buffer, &builtin_type(TypeCode::UInt32), count}.as_indices("").buffer;
}

PatternRef compressed_pattern(const Parts& parts) {
  Rows rows;
  rows.hyper = is_hyper(parts);
  rows.slots = slot_count(parts);
  const Index entries = index_at(parts.offsets, rows.slots);
  rows.wide = needs_wide(parts.nrows, parts.ncols, entries) || is_wide(parts.offsets) ||
              is_wide(parts.indices) || (rows.hyper && is_wide(parts.lines));
  if (rows.hyper) {
    // A null array of ids would read as "not hypersparse".
    rows.ids = parts.lines.buffer.data() != nullptr ? with_width(parts.lines, rows.slots, rows.wide)
                                                    : Buffer(0);
  }
  rows.offsets = with_width(parts.offsets, rows.slots + 1, rows.wide);
  rows.columns = with_width(parts.indices, entries, rows.wide);
  return Pattern::sparse(parts.line_count(), parts.line_length(), std::move(rows));
}

PatternRef bitmap_pattern(const Parts& parts) {
  const Index places = parts.nrows * parts.ncols;
  const auto* present = parts.present.buffer.as<uint8_t>();
  Array<Word> bits(words_for(places));
  Word* words = bits.edit();
  parallel_ranges(places, places, [&](Index begin, Index end) {
    for (Index base = begin; base < end; base += 64) {
      Word word = 0;
      for (Index at = base; at < std::min(base + 64, end); ++at) {
        word |= Word{present[at] != 0} << (at - base);
      }
      words[base / 64] = word;
    }
  });
  const Index entries = count_bits(words, bits.size());
  return Pattern::bitmap(parts.line_count(), parts.line_length(), std::move(bits), entries);
}

PatternRef pattern_of(const Parts& parts) {
  switch (parts.layout.sparsity) {
    case GxB_BITMAP: return bitmap_pattern(parts);
    case GxB_FULL: return Pattern::full(parts.line_count(), parts.line_length());
    default: return compressed_pattern(parts);
  }
}

}  // namespace

Content assembled(const Parts& parts, Trust trust) {
  check(parts, trust);
  Content content{parts.values.type, pattern_of(parts), parts.values.buffer, parts.iso,
                  parts.layout.by_col};
  if (!parts.jumbled || !parts.layout.is_compressed()) return content;
  const bool may_sort = parts.given_up && trust == Trust::Sizes;
  Content sorted = with_sorted_rows(content, may_sort ? Columns::MaySort : Columns::ReadOnly);
  if (trust == Trust::Nothing && sorted.nvals() != content.nvals()) {
    fail(GrB_INVALID_OBJECT, "%" PRIu64 " indices repeat within their lines",
         content.nvals() - sorted.nvals());
  }
  return sorted;
}

}  // namespace bitgb
