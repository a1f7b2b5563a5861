// Vectors on the device: a bit for each index, and a dense array of values. The result of a small
// push also lists its words of bits that are not zero, as do the vectors that are made within it,
// and work on those touches only the listed words.
//
// Arrays change only while nothing else shares them, so an output may be any input.
// A result lives only on the device until the host reads it. A host vector keeps its uploaded copy
// until it changes, or until the memory is needed.
#pragma once

#include <atomic>

#include "device/algebra.hpp"
#include "device/residency.hpp"
#include "storage/matrix.hpp"

namespace bitgb::gpu {

// Presence bits, which remember their count because asking for it waits for the device.
struct Bits {
  static constexpr uint32_t kUncounted = UINT32_MAX;

  Bits(Shared<Loan> words, uint32_t count) : block(std::move(words)), entries(count) {}

  Shared<Loan> block;
  mutable std::atomic<uint32_t> entries;
  mutable bool has_census = false;  // from the product that wrote them
};

// Copying one shares its arrays.
struct DeviceVector {
  static DeviceVector empty(Index size, Kind kind);
  static DeviceVector full(Index size, Kind kind, Cell value);
  // With uninitialised arrays, for a kernel to fill.
  static DeviceVector allocate(const DeviceRef& device, Index size, Kind kind, Presence presence,
                               Values form, bool wants_zeros = false);

  // The same entries with values that need no array: Values::Iso or Values::Ramp.
  DeviceVector with_values(Values form, Kind kind, Cell scalar) const;

  // Of bits that are yet to be written: see kAnyWords.
  uint32_t dirty_words() const { return bits->block->raw.dirty_when_taken; }
  // Says that the bits list their words, as a copy of that list.
  void note_list(const WordList& list);
  // Waits for the sparse push that wrote it, and takes its count and its list.
  void note_census();

  bool is_iso() const { return view.form == Values::Iso; }
  bool is_empty() const { return view.presence == Presence::None; }
  bool is_full() const { return view.presence == Presence::All; }
  uint32_t entries() const;
  Cell scalar_as(Kind kind) const {
    return cell_of({&type_of(view.kind), &view.scalar}, type_of(kind));
  }

  Vector view;
  std::shared_ptr<const Bits> bits{};
  Shared<Loan> values{};
};

// Whether the device can hold the matrix as a vector.
inline bool is_vector(const Matrix& matrix) {
  return matrix.ncols() == 1 && matrix.nrows() > 1 && matrix.nrows() <= kLargest;
}
// Whether its value is a result that has not left the device.
bool is_on_device(const Matrix& matrix);

// Reads it, and keeps what was on the device as its copy there.
Content read_keeping_copy(const Matrix& matrix);

// Uploads it if need be. Of a type that the device lacks, only the pattern goes.
DeviceVector fetch_vector(const DeviceRef& device, const Matrix& vector);
// The vector must not be a ramp.
Content download_vector(const DeviceVector& vector);
// Makes it the matrix's value. It has the matrix's type, and is no ramp.
void store_vector(Matrix& matrix, DeviceVector value);
// Calls `change` on the vector's own arrays, if they are on the device alone and nothing shares
// them but `old`, as fetch_vector gave it. If `change` throws, it must have changed nothing.
bool change_in_place(Matrix& matrix, const DeviceVector& old, FunctionRef<void()> change);

}  // namespace bitgb::gpu
