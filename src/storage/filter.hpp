// Stream compaction: keeps the entries of a pattern whose positions are marked. GrB_select, masks
// and removals all end here.
#pragma once

#include "storage/content.hpp"

namespace bitgb {

class Filter {
 public:
  // Only positions that hold an entry are marked.
  Filter(PatternRef source, Array<Word> marks);

  // The source itself if every entry is marked. Of a bitmap or full source, a bitmap.
  const PatternRef& pattern() const { return kept_; }
  // Puts content that stands on the source onto the kept pattern.
  Content operator()(Content content) const;

 private:
  Index rank(Index position) const;
  Buffer compact(const void* items, size_t size) const;
  CsrArrays kept_rows() const;

  PatternRef source_;
  Array<Word> marks_;
  Array<Index> ranks_;  // the marks before each word, and their total
  PatternRef kept_;
};

}  // namespace bitgb
