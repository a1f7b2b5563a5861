// Reading a vector in a kernel, and visiting only the part of it that has work.
//
// A warp takes a span of up to 32 words of presence bits, and its lanes test one word each. Then it
// takes in turn the words that have work, with a lane for each entry. The spans cover all words, or
// only those of a list.
#pragma once

#include <algorithm>

#include "kernels/cells.cuh"

namespace bitgb::gpu {

struct Entry {
  bool present = false;
  Cell value = 0;
};

__device__ inline Entry entry_of(const Vector& x, uint64_t at) {
  if (x.presence == Presence::None) return {};
  if (x.presence == Presence::Bits && !test_bit(x.bits, at)) return {};
  if (x.form == Values::Array) return {true, load_cell(x.values, at, x.kind)};
  return {true, canonical(x.scalar + (x.form == Values::Ramp ? at : 0), x.kind)};
}

// A full vector has ones past its end.
__device__ inline uint32_t word_of(const Vector& x, uint64_t word) {
  if (x.presence != Presence::Bits) return x.presence == Presence::All ? kAllLanes : 0;
  return load(x.bits + word);
}

// Writes the arrays that are not null. All lanes must call, for the indices of one word.
__device__ inline void store_entry(const Vector& out, uint64_t at, Entry entry) {
  const bool inside = at < out.size;
  if (inside && out.values != nullptr) {
    store_cell(out.values, at, out.kind, entry.present ? entry.value : 0);
  }
  if (out.bits == nullptr) return;
  const uint32_t word = vote(entry.present);
  if (inside && lane_id() == 0) store(out.bits + at / kLanes, word);
}

// The calling warp's words, as one lane sees them.
struct Span {
  uint32_t place;  // of its word, among all that the spans cover
  bool has_word;
  uint32_t word;

  __device__ uint32_t bits_of(const Vector& x) const { return has_word ? word_of(x, word) : 0; }

  // Calls visit(index) on all lanes, for each word whose lane gives true. An index may be past the
  // vector's end. All lanes must call.
  template <class Visit>
  __device__ void for_each_word(bool has_work, Visit visit) const {
    for (uint32_t left = vote(has_work && has_word); left != 0; left &= left - 1) {
      visit(uint64_t{broadcast(word, lowest_bit(left))} * kLanes + lane_id());
    }
  }
};

// A vector's words, cut into spans that are as long as leaves a large device busy.
class Spans {
 public:
  static constexpr uint32_t kBusyWarps = 4096;

  Spans(uint32_t size, const WordList& list, uint32_t shortest = 1)
      : list_(list.words),
        words_(list.id != 0 ? list.count : static_cast<uint32_t>(ceil_div(size, kLanes))),
        length_(std::clamp(words_ / kBusyWarps, shortest, kLanes)) {}

  __host__ __device__ uint32_t count() const { return (words_ + length_ - 1) / length_; }
  // Empty from count() on.
  __device__ Span operator[](uint32_t span) const {
    const uint32_t place = smaller(span, count()) * length_ + lane_id();
    const bool has_word = lane_id() < length_ && place < words_;
    return {place, has_word, has_word && list_ != nullptr ? load(list_ + place) : place};
  }

 private:
  const uint32_t* list_;
  uint32_t words_;
  uint32_t length_;
};

}  // namespace bitgb::gpu
