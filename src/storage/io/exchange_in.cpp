// From a program's arrays to a matrix: first the checks, which allocate nothing, then the assembly.
#include "storage/csr/assemble.hpp"
#include "storage/io/exchange.hpp"
#include "support/parallel.hpp"

namespace bitgb {
namespace {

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
  const Index stored_rows = slot_count(parts);
  if (stored_rows > parts.line_count()) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " lines are listed, but the matrix has %" PRIu64,
         stored_rows, parts.line_count());
  }
  require_length(parts.offsets, stored_rows + 1, "offsets");
  if (parts.offsets.index_at(0) != 0) {
    fail(GrB_INVALID_OBJECT, "the first offset is %" PRIu64 ", not 0", parts.offsets.index_at(0));
  }
  const Index entries = parts.offsets.index_at(stored_rows);
  require_length(parts.indices, entries, "indices");
  return entries;
}

// Checks that array[begin, end) stays below a limit, and if asked that it rises strictly.
void check_run(const TypedArray& array, Extent run, Index limit, bool rising, const char* what) {
  for (Index at = run.begin; at < run.end; ++at) {
    const Index index = array.index_at(at);
    if (index >= limit) {
      fail(GrB_INDEX_OUT_OF_BOUNDS, "%s %" PRIu64 " at position %" PRIu64 " is not below %" PRIu64,
           what, index, at, limit);
    }
    if (rising && at > run.begin && index <= array.index_at(at - 1)) {
      fail(GrB_INVALID_OBJECT, "%s %" PRIu64 " at position %" PRIu64 " follows %" PRIu64, what,
           index, at, array.index_at(at - 1));
    }
  }
}

void check_compressed_contents(const Parts& parts, Index entries) {
  const Index stored_rows = slot_count(parts);
  if (is_hyper(parts)) check_run(parts.lines, {0, stored_rows}, parts.line_count(), true, "line");
  parallel_ranges(stored_rows, stored_rows + entries, [&](Index begin, Index end) {
    for (Index stored = begin; stored < end; ++stored) {
      const Extent line{parts.offsets.index_at(stored), parts.offsets.index_at(stored + 1)};
      if (line.begin > line.end || line.end > entries) {
        fail(line.end > entries ? GrB_INDEX_OUT_OF_BOUNDS : GrB_INVALID_OBJECT,
             "line %" PRIu64 " runs from offset %" PRIu64 " to %" PRIu64 " in %" PRIu64 " entries",
             stored, line.begin, line.end, entries);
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
  const Index stored_rows =
      compressed ? check_compressed_sizes(parts) : saturated_area(parts.nrows, parts.ncols);
  require_length(parts.values, parts.iso ? 1 : stored_rows, "values");
  if (compressed && trust == Trust::Nothing) check_compressed_contents(parts, stored_rows);
  if (parts.layout.sparsity != GxB_BITMAP) return;
  require_length(parts.present, stored_rows, "bitmap bytes");
  if (parts.entries > stored_rows) {
    fail(GrB_INVALID_VALUE, "%" PRIu64 " entries cannot fit %" PRIu64 " places", parts.entries,
         stored_rows);
  }
  if (trust == Trust::Nothing) check_bitmap_contents(parts, stored_rows);
}

// The array whose width the others are brought to. A lent one has to be converted again for each
// call, so it comes first; otherwise it is the longest.
const TypedArray& leading_array(const Parts& parts) {
  for (const TypedArray* array : {&parts.indices, &parts.offsets, &parts.lines}) {
    if (array->buffer.is_borrowed() && (array != &parts.lines || is_hyper(parts))) return *array;
  }
  return parts.indices;
}

PatternRef compressed_pattern(const Parts& parts) {
  CsrArrays rows;
  rows.hyper = is_hyper(parts);
  rows.stored_rows = slot_count(parts);
  const Index entries = parts.offsets.index_at(rows.stored_rows);
  rows.wide = needs_wide(parts.nrows, parts.ncols, entries) || leading_array(parts).is_wide();
  if (rows.hyper) rows.ids = parts.lines.with_width(rows.wide, rows.stored_rows);
  rows.offsets = parts.offsets.with_width(rows.wide, rows.stored_rows + 1);
  rows.columns = parts.indices.with_width(rows.wide, entries);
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

// Puts sorted lines back in the jumbled arrays, whose addresses the program may have kept.
void copy_back(const Content& sorted, const Content& jumbled) {
  const CsrArrays& to = jumbled.pattern->compressed();
  const CsrArrays from = sorted.pattern->compressed().with_width(to.wide);
  const auto overwrite = [&](const Buffer& array, const Buffer& source, size_t size) {
    if (array.same_as(source)) return;
    std::copy_n(source.data(), jumbled.nvals() * size, const_cast<std::byte*>(array.data()));
  };
  overwrite(to.columns, from.columns, to.wide ? sizeof(uint64_t) : sizeof(uint32_t));
  if (!jumbled.iso) overwrite(jumbled.values, sorted.values, jumbled.type->size);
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
  if (!parts.given_up || sorted.nvals() != content.nvals()) return sorted;
  copy_back(sorted, content);
  return content;
}

}  // namespace bitgb
