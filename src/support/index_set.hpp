// A set of indices below a bound: the pattern of a sparse accumulator (SPA; Gilbert, Moler and
// Schreiber, 1992). Filling it, reading it in order and emptying it cost its members, not the
// bound.
//
// It is a bitmap, with a list of the words in use. To be put in order, a short list is rank-sorted,
// and a long one is inserted in a second such set, 64 times smaller, and so on.
#pragma once

#include <array>
#include <span>

#include "support/bits.hpp"
#include "support/entry_buffer.hpp"
#include "support/rank_sort.hpp"
#include "support/workspace.hpp"

namespace bitgb {

class IndexSet {
 public:
  static constexpr size_t kSlack = RankSorter::kSlack;

  // The bound is below 2^31.
  explicit IndexSet(Index bound);
  IndexSet(IndexSet&&) = default;
  ~IndexSet();

  bool contains(Index index) const { return test_bit(words(), index); }

  // Inserts with the set's state in registers, where a loop's stores cannot alias it. The set is
  // not to be used otherwise while one lives.
  class Inserter {
   public:
    explicit Inserter(IndexSet& set)
        : set_(set),
          words_(set.levels_[0].words),
          next_(set.levels_[0].used + set.levels_[0].used_count) {}
    Inserter(const Inserter&) = delete;
    ~Inserter() { set_.levels_[0].used_count = next_ - set_.levels_[0].used; }

    // Whether the index is new.
    bool insert(Index index) {
      const Word before = words_[index / 64];
      *next_ = static_cast<uint32_t>(index / 64);
      next_ += before == 0 ? 1 : 0;
      words_[index / 64] = before | bit_of(index);
      return (before & bit_of(index)) == 0;
    }

    // Inserts 64 * word + b for each set bit b.
    void insert_word(Index word, Word bits) {
      const Word before = words_[word];
      *next_ = static_cast<uint32_t>(word);
      next_ += static_cast<size_t>(before == 0) & static_cast<size_t>(bits != 0);
      words_[word] = before | bits;
    }

   private:
    IndexSet& set_;
    Word* words_;
    uint32_t* next_;
  };

  bool insert(Index index) { return Inserter(*this).insert(index); }
  void insert_word(Index word, Word bits) { Inserter(*this).insert_word(word, bits); }

  // These two stop listing words once most are in use. Only they, a drain or clear() may follow.
  void insert_all(std::span<const uint32_t> indices);
  // Inserts 64 * words[k] + b for each set bit b of bits[k], which is not zero.
  void insert_words(std::span<const uint32_t> words, const Word* bits);

  // Keeps the members that keep(word) has a bit for.
  template <class Keep>
  void intersect(Keep&& keep) {
    Level& level = levels_[0];
    Index kept = 0;
    for (const uint32_t word : used_words()) {
      level.used[kept] = word;
      kept += (level.words[word] &= keep(word)) != 0 ? 1 : 0;
    }
    level.used_count = kept;
  }

  const Word* words() const { return levels_[0].words; }
  // The words that hold a member, in no order.
  std::span<const uint32_t> used_words() const { return {levels_[0].used, levels_[0].used_count}; }
  Index size() const;
  void clear();

  // Calls visit(word, bits) for each word in use, in rising order, and leaves the set empty.
  template <class Visit>
  void drain_words(Visit&& visit) {
    sort_used_words(0);
    Word* const bitmap = levels_[0].words;
    for (const uint32_t word : used_words()) visit(Index{word}, std::exchange(bitmap[word], 0));
    levels_[0].used_count = inserted_ = 0;
  }
  // The same with visit(index) for each member.
  template <class Visit>
  void drain(Visit&& visit) {
    drain_words([&](Index word, Word bits) { for_each_bit(bits, 64 * word, visit); });
  }
  // The same into an array that has a place for each of the size() members, and one more.
  void drain_into(std::span<uint32_t> members);
  // The same for a set filled by insert_all and insert_words: appends its members and the listed
  // indices, which may repeat, to 32-bit columns. The list is scratch, with kSlack spare places.
  void drain(std::span<uint32_t> listed, EntryBuffer& out);

 private:
  struct Level {
    Word* words;
    uint32_t* used;  // the words that are not zero
    Index word_count;
    Index used_count = 0;  // if they are not listed, at least their number
    bool is_listed = true;

    template <class WordOf, class BitsOf>
    void set(Index count, WordOf word_of, BitsOf bits_of);
    void list_by_scan();
    void insert(std::span<const uint32_t> indices);
    uint32_t* flatten(uint32_t* out, bool is_dense);
  };
  static constexpr size_t kMostLevels = 5;

  void sort_used_words(size_t depth);

  std::array<Level, kMostLevels> levels_;
  Index inserted_ = 0;  // by insert_all and insert_words, repeats included
  Index bound_;
  RankSorter sorter_;
  Workspace zeroed_;
  Workspace lists_;
};

}  // namespace bitgb
