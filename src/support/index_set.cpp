#include "support/index_set.hpp"

#include "support/wide_loop.hpp"

namespace bitgb {
namespace {

// Listing the words in use by a scan costs less than sorting them, if one in so many is.
constexpr Index kScannedPerSorted = 4;
// Rank sort is quadratic, and beyond this many keys it loses to the bitmap.
constexpr size_t kMostRanked = 96;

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
void IndexSet::Level::set(Index count, WordOf word_of, BitsOf bits_of) {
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

void IndexSet::Level::insert(std::span<const uint32_t> indices) {
  set(
      indices.size(), [=](Index at) { return indices[at] / 64; },
      [=](Index at) { return bit_of(indices[at]); });
}

void IndexSet::Level::list_by_scan() {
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

uint32_t* IndexSet::Level::flatten(uint32_t* out, bool is_dense) {
  const std::span<const uint32_t> listed(used, std::exchange(used_count, 0));
  return is_dense ? flatten_words<4, 4>(words, listed, out)
                  : flatten_words<1, 2>(words, listed, out);
}

IndexSet::IndexSet(Index bound) : bound_(bound) {
  Index words = 0;
  for (Level& level : levels_) words += bound = level.word_count = words_for(bound);
  zeroed_ = Workspace(words * sizeof(Word), Workspace::Fill::Zeroed);
  lists_ = Workspace((words + kMostLevels * kSlack) * sizeof(uint32_t), Workspace::Fill::Anything);
  Index before = 0;
  for (size_t depth = 0; depth < kMostLevels; ++depth) {
    levels_[depth].words = zeroed_.as<Word>() + before;
    levels_[depth].used = lists_.as<uint32_t>() + before + depth * kSlack;
    before += levels_[depth].word_count;
  }
}

IndexSet::~IndexSet() {
  if (zeroed_.as<Word>() == nullptr) return;  // moved from
  clear();
  zeroed_.mark_zeroed();
}

Index IndexSet::size() const {
  return run_wide(64, [used = used_words(), bitmap = words()] {
    Index members = 0;
    for (const uint32_t word : used) members += count_bits(bitmap[word]);
    return members;
  });
}

void IndexSet::clear() {
  Level& level = levels_[0];
  if (!level.is_listed) level.list_by_scan();
  for (const uint32_t word : used_words()) level.words[word] = 0;
  level.used_count = inserted_ = 0;
}

void IndexSet::insert_all(std::span<const uint32_t> indices) {
  inserted_ += indices.size();
  levels_[0].insert(indices);
}

void IndexSet::insert_words(std::span<const uint32_t> words, const Word* bits) {
  levels_[0].set(
      words.size(), [=](Index at) { return words[at]; }, [=](Index at) { return bits[at]; });
  inserted_ += 64 * words.size();
}

void IndexSet::sort_used_words(size_t depth) {
  Level& level = levels_[depth];
  const Index count = level.used_count;
  if (!level.is_listed) {
    level.list_by_scan();
  } else if (count <= kMostRanked) {
    if (count < 2) return;
    std::array<uint32_t, kMostRanked + kSlack> unsorted;
    std::copy_n(level.used, count, unsorted.data());
    sorter_.sort(unsorted.data(), count, level.used);
  } else {
    Level& above = levels_[depth + 1];
    above.insert({level.used, count});
    sort_used_words(depth + 1);
    above.flatten(level.used, 4 * count > 5 * above.used_count);
  }
}

void IndexSet::drain_into(std::span<uint32_t> members) {
  sort_used_words(0);
  inserted_ = 0;
  levels_[0].flatten(members.data(), members.size() > 2 * levels_[0].used_count);
}

void IndexSet::drain(std::span<uint32_t> listed, EntryBuffer& out) {
  uint32_t* end = nullptr;
  if (inserted_ == 0 && listed.size() <= kMostRanked) {
    out.make_room(listed.size() + 1);
    end = sorter_.sort(listed.data(), listed.size(), out.columns<uint32_t>(out.size()));
  } else {
    insert_all(listed);
    Level& level = levels_[0];
    sort_used_words(0);
    out.make_room(std::min({inserted_, 64 * level.used_count, bound_}) + 1);
    const bool is_dense = 4 * std::exchange(inserted_, 0) > 5 * level.used_count;
    end = level.flatten(out.columns<uint32_t>(out.size()), is_dense);
  }
  out.resize(end - out.columns<uint32_t>(0));
}

}  // namespace bitgb
