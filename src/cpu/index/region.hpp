// The part of a matrix that two index lists address, for writing into it.
#pragma once

#include "cpu/index/index_list.hpp"
#include "storage/content.hpp"

namespace bitgb {

class Region {
 public:
  // A list that has been through IndexList::within, and its dimension.
  struct Side {
    IndexList list;
    Index dimension;
  };

  // Patterns given and returned have this orientation.
  Region(const Side& rows, const Side& cols, bool by_col);

  bool is_everything() const { return major_.targets.is_all() && minor_.targets.is_all(); }
  PatternRef cells() const;
  // The entries of a pattern of the whole matrix that lie in the region.
  PatternRef entries_of(const PatternRef& pattern) const;
  // A sparse matrix without those entries.
  Content cleared_in(Content sparse) const;

  // From the region's size and indices to the matrix's. Of a repeated index the last use counts.
  Content place(Content content) const;
  PatternRef place(PatternRef pattern) const;

 private:
  // A list as a sorted one: its place sources[k] goes to index targets[k].
  struct Axis {
    explicit Axis(const Side& side);

    Index dimension;
    IndexList targets;
    IndexList sources = IndexList::all();
    Buffer target_array;
    Array<Index> source_array;
  };

  PatternRef relabelled(const Pattern& sparse) const;
  // Whether a pass over the pattern's entries beats looking up the region's cells.
  bool is_worth_marking(const Pattern& pattern) const;
  // A bit for each entry that lies in the region.
  Array<Word> marks_in(const Pattern& sparse) const;

  Axis major_;
  Axis minor_;
  bool by_col_;
};

}  // namespace bitgb
