#include "cpu/csr/column_set.hpp"

namespace bitgb::csr {
namespace {

// Listing the words in use by a scan costs less than sorting them, if one in so many is.
constexpr Index kScannedPerSorted = 4;

constexpr uint32_t kHole = INT32_MAX;

// Sorts at most kMostRanked indices and drops repeats, which share a rank and so leave holes.
// May write one place beyond the end that it returns.
uint32_t* sort_by_rank(RankKernel rank, uint32_t* list, size_t count, uint32_t* out) {
  std::array<uint32_t, ColumnSet::kMostRanked + kRankSlack> ranks;
  if (rank(list, count, ranks.data()) == count * (count - 1) / 2) {
    for (size_t at = 0; at < count; ++at) out[ranks[at]] = list[at];
    return out + count;
  }
  std::array<uint32_t, ColumnSet::kMostRanked> placed;
  std::fill_n(placed.data(), count, kHole);
  for (size_t at = 0; at < count; ++at) placed[ranks[at]] = list[at];
  for (const uint32_t index : std::span(placed.data(), count)) {
    *out = index;
    out += index != kHole;
  }
  return out;
}

// Writes the indices of the next `Count` set bits, or of as many as there are, without a branch.
template <int Count>
void take_bits(Word& bits, uint32_t base, uint32_t*& out) {
  for (int step = 0; step < Count; ++step) {
    *out = base + std::countr_zero(bits | bit_of(63));
    out += bits != 0;
    bits &= bits - 1;
  }
}

template <int First, int Later>
uint32_t* flatten_words(Word* words, std::span<const uint32_t> used, uint32_t* out) {
  for (const uint32_t word : used) {
    Word bits = std::exchange(words[word], 0);
    take_bits<First>(bits, 64 * word, out);
    while (bits != 0) take_bits<Later>(bits, 64 * word, out);
  }
  return out;
}

}  // namespace

// Sets bits_of(k) in word word_of(k) for each k below `count`.
template <class WordOf, class BitsOf>
void ColumnSet::Level::set(Index count, WordOf word_of, BitsOf bits_of) {
  Word* const bitmap = words;
  if ((used_count + count) * kScannedPerSorted >= word_count) {
    used_count = std::min(used_count + count, word_count);
    is_listed = false;
    for (Index at = 0; at < count; ++at) bitmap[word_of(at)] |= bits_of(at);
    return;
  }
  uint32_t* next = used + used_count;
  for (Index at = 0; at < count; ++at) {
    const uint32_t word = word_of(at);
    const Word before = bitmap[word];
    bitmap[word] = before | bits_of(at);
    *next = word;
    next += before == 0;
  }
  used_count = next - used;
}

void ColumnSet::Level::insert(std::span<const uint32_t> indices) {
  set(
      indices.size(), [=](Index at) { return indices[at] / 64; },
      [=](Index at) { return bit_of(indices[at]); });
}

void ColumnSet::Level::list_by_scan() {
  uint32_t* next = used;
  const Word* const bitmap = words;
#pragma GCC unroll 4
  for (uint32_t word = 0, end = word_count; word < end; ++word) {
    *next = word;
    next += bitmap[word] != 0;
  }
  used_count = next - used;
  is_listed = true;
}

uint32_t* ColumnSet::Level::flatten(uint32_t* out, bool is_dense) {
  const std::span<const uint32_t> listed(used, std::exchange(used_count, 0));
  return is_dense ? flatten_words<4, 4>(words, listed, out)
                  : flatten_words<1, 2>(words, listed, out);
}

ColumnSet::ColumnSet(Index cols) : cols_(cols) {
  Index words = 0;
  for (Index bound = cols; Level & level : levels_)
    words += bound = level.word_count = words_for(bound);
  zeroed_ = Workspace(words * sizeof(Word), Workspace::Fill::Zeroed);
  lists_ = Workspace((words + kMostLevels * kSlack) * sizeof(uint32_t), Workspace::Fill::Anything);
  Index before = 0;
  for (size_t depth = 0; depth < kMostLevels; ++depth) {
    levels_[depth].words = zeroed_.as<Word>() + before;
    levels_[depth].used = lists_.as<uint32_t>() + before + depth * kSlack;
    before += levels_[depth].word_count;
  }
}

ColumnSet::~ColumnSet() { zeroed_.mark_zeroed(inserted_ == 0); }

void ColumnSet::insert(std::span<const uint32_t> columns) {
  inserted_ += columns.size();
  levels_[0].insert(columns);
}

void ColumnSet::insert_words(std::span<const uint32_t> words, const Word* bits) {
  levels_[0].set(
      words.size(), [=](Index at) { return words[at]; }, [=](Index at) { return bits[at]; });
  inserted_ += 64 * words.size();
}

void ColumnSet::sort_used_words(size_t depth) {
  Level& level = levels_[depth];
  const Index count = level.used_count;
  if (!level.is_listed) {
    level.list_by_scan();
  } else if (count <= kMostRanked) {
    std::array<uint32_t, kMostRanked + kSlack> unsorted;
    std::copy_n(level.used, count, unsorted.data());
    sort_by_rank(rank_, unsorted.data(), count, level.used);
  } else {
    Level& above = levels_[depth + 1];
    above.insert({level.used, count});
    sort_used_words(depth + 1);
    above.flatten(level.used, 4 * count > 5 * above.used_count);
  }
}

void ColumnSet::drain(std::span<uint32_t> listed, Piece& piece) {
  uint32_t* end = nullptr;
  if (inserted_ == 0 && listed.size() <= kMostRanked) {
    piece.make_room(listed.size() + 1);
    end = sort_by_rank(rank_, listed.data(), listed.size(), piece.columns<uint32_t>(piece.size()));
  } else {
    insert(listed);
    Level& level = levels_[0];
    sort_used_words(0);
    piece.make_room(std::min({inserted_, 64 * level.used_count, cols_}) + 1);
    const bool is_dense = 4 * std::exchange(inserted_, 0) > 5 * level.used_count;
    end = level.flatten(piece.columns<uint32_t>(piece.size()), is_dense);
  }
  piece.resize(end - piece.columns<uint32_t>(0));
}

}  // namespace bitgb::csr
