// Vectors are unpacked and packed, which works for any type, and leaves no tuples to sort.
#include "mpi/distributed/wire.hpp"

#include <bit>
#include <cstring>

#include "mpi/distributed/library_array.hpp"

namespace demo::mpi {
namespace {

enum class Positions { kList, kBits, kFull };

// Where the parts of a message lie, in words.
struct Shape {
  Shape(uint64_t entry_count, uint64_t size, size_t value_size)
      : entries(entry_count),
        form(entries == size           ? Positions::kFull
             : is_dense(entries, size) ? Positions::kBits
                                       : Positions::kList),
        positions(kValues + (entries * value_size + 7) / 8),
        end(positions + (form == Positions::kFull   ? 0
                         : form == Positions::kBits ? (size + 63) / 64
                                                    : (entries + 1) / 2)) {}

  static constexpr uint64_t kValues = 1;
  uint64_t entries;
  Positions form;
  uint64_t positions, end;
};

size_t bytes_a_value(GrB_Type type, Send send) {
  size_t size = 0;
  if (send == Send::kValues) check(GrB_Type_get_SIZE(type, &size, GrB_SIZE));
  return size;
}

// The indices are ascending, and `origin` is the piece's first.
void write_positions(const Shape& shape, const GrB_Index* indices, GrB_Index origin,
                     uint64_t* words) {
  if (shape.form == Positions::kList) {
    for (uint64_t k = 0; k < shape.entries; ++k)
      words[k / 2] |= (indices[k] - origin) << k % 2 * 32;
  } else if (shape.form == Positions::kBits) {
    for (uint64_t k = 0; k < shape.entries; ++k) {
      const uint64_t index = indices[k] - origin;
      words[index / 64] |= uint64_t{1} << index % 64;
    }
  }
}

// Calls visit(k, index) for the k-th entry of a message.
template <typename Visit>
void read_positions(const Shape& shape, const uint64_t* message, Visit visit) {
  const uint64_t* words = message + shape.positions;
  const uint64_t entries = shape.entries;
  if (shape.form == Positions::kFull) {
    for (uint64_t k = 0; k < entries; ++k) visit(k, k);
  } else if (shape.form == Positions::kList) {
    for (uint64_t k = 0; k < entries; ++k) visit(k, words[k / 2] >> k % 2 * 32 & UINT32_MAX);
  } else {
    for (uint64_t k = 0, word = 0; k < entries; ++word) {
      for (uint64_t bits = words[word]; bits != 0; bits &= bits - 1) {
        visit(k++, word * 64 + std::countr_zero(bits));
      }
    }
  }
}

// Puts a band together from its messages, in the format that suits its number of entries.
class Decoder {
 public:
  Decoder(std::span<const std::span<const uint64_t>> messages, const Band& band, size_t value_size)
      : messages_(messages), band_(band), value_size_(value_size) {
    for (size_t piece = 0; piece < messages.size(); ++piece) {
      entries_ += shape(piece).entries;
      is_full_ &= shape(piece).form == Positions::kFull;
    }
  }

  void pack_into(GrB_Vector vector) const {
    if (entries_ == 0) return;
    if (is_full_ && !is_pattern()) return pack_full(vector);
    is_dense(entries_, band_.length()) ? pack_bitmap(vector) : pack_list(vector);
  }

 private:
  bool is_pattern() const { return value_size_ == 0; }

  Shape shape(size_t piece) const {
    return {messages_[piece].empty() ? 0 : messages_[piece][0], band_.sizes[piece], value_size_};
  }

  // Calls visit(shape, message, its values, the piece's first index) for each piece with entries.
  template <typename Visit>
  void for_each_piece(Visit visit) const {
    for (size_t piece = 0; piece < messages_.size(); ++piece) {
      const uint64_t* message = messages_[piece].data();
      if (messages_[piece].empty()) continue;
      visit(shape(piece), message, reinterpret_cast<const char*>(message + Shape::kValues),
            piece * band_.stride);
    }
  }

  void pack_full(GrB_Vector vector) const {
    LibraryArray<char> values(band_.length() * value_size_);
    char* end = values.data;
    for_each_piece([&](const Shape& shape, const uint64_t*, const char* from, uint64_t origin) {
      char* start = values.data + origin * value_size_;
      std::fill(end, start, 0);
      end = std::copy_n(from, shape.entries * value_size_, start);
    });
    std::fill(end, values.data + values.bytes, 0);
    check(GxB_Vector_pack_Full(vector, values.untyped(), values.bytes, false, nullptr));
  }

  void pack_bitmap(GrB_Vector vector) const {
    LibraryArray<int8_t> present(band_.length());
    LibraryArray<char> values(band_.length() * value_size_);
    std::fill_n(present.data, present.bytes, 0);
    std::fill_n(values.data, values.bytes, is_pattern());
    for_each_piece(
        [&](const Shape& shape, const uint64_t* message, const char* from, uint64_t origin) {
          read_positions(shape, message, [flags = present.data + origin](uint64_t, uint64_t index) {
            flags[index] = 1;
          });
          if (is_pattern()) return;
          read_positions(shape, message, [&](uint64_t k, uint64_t index) {
            std::memcpy(values.data + (origin + index) * value_size_, from + k * value_size_,
                        value_size_);
          });
        });
    check(GxB_Vector_pack_Bitmap(vector, &present.data, values.untyped(), present.bytes,
                                 values.bytes, is_pattern(), entries_, nullptr));
  }

  void pack_list(GrB_Vector vector) const {
    LibraryArray<GrB_Index> indices(entries_);
    LibraryArray<char> values(entries_ * value_size_);
    values.data[0] = is_pattern() ? 1 : 0;
    uint64_t done = 0;
    for_each_piece(
        [&](const Shape& shape, const uint64_t* message, const char* from, uint64_t origin) {
          read_positions(shape, message,
                         [to = indices.data + done, origin](uint64_t k, uint64_t index) {
                           to[k] = origin + index;
                         });
          std::copy_n(from, shape.entries * value_size_, values.data + done * value_size_);
          done += shape.entries;
        });
    check(GxB_Vector_pack_CSC(vector, &indices.data, values.untyped(), indices.bytes, values.bytes,
                              is_pattern(), entries_, false, nullptr));
  }

  std::span<const std::span<const uint64_t>> messages_;
  const Band& band_;
  size_t value_size_;
  uint64_t entries_ = 0;
  bool is_full_ = true;
};

}  // namespace

GrB_Type type_of(GrB_Vector vector) {
  GrB_Type type = nullptr;
  check(GxB_Vector_type(&type, vector));
  return type;
}

std::vector<Message> encode(GrB_Vector vector, const Band& band, Send send) {
  std::vector<Message> messages(band.sizes.size());
  GrB_Index entries = entry_count(vector);
  if (entries == 0) return messages;

  const size_t value_size = bytes_a_value(type_of(vector), send);
  const bool is_full = entries == band.length();
  LibraryArray<GrB_Index> indices;
  LibraryArray<char> values;
  if (send == Send::kValues) {
    Vector copy;
    check(GrB_Vector_dup(copy.out(), vector));
    check(is_full ? GxB_Vector_unpack_Full(copy, values.untyped(), &values.bytes, nullptr, nullptr)
                  : GxB_Vector_unpack_CSC(copy, &indices.data, values.untyped(), &indices.bytes,
                                          &values.bytes, nullptr, &entries, nullptr, nullptr));
  } else if (!is_full) {
    indices.allocate(entries);
    check(GrB_Vector_extractTuples_BOOL(indices.data, nullptr, &entries, vector));
  }

  const auto entries_before = [&](uint64_t index) -> uint64_t {
    if (is_full) return index;
    return std::lower_bound(indices.data, indices.data + entries, index) - indices.data;
  };
  for (size_t piece = 0; piece < messages.size(); ++piece) {
    const uint64_t origin = piece * band.stride, first = entries_before(origin);
    const Shape shape(entries_before(origin + band.sizes[piece]) - first, band.sizes[piece],
                      value_size);
    if (shape.entries == 0) continue;
    Message& message = messages[piece];
    message.resize(shape.end);
    message[0] = shape.entries;
    std::copy_n(values.data + first * value_size, shape.entries * value_size,
                reinterpret_cast<char*>(message.data() + Shape::kValues));
    if (!is_full)
      write_positions(shape, indices.data + first, origin, message.data() + shape.positions);
  }
  return messages;
}

Vector decode(std::span<const std::span<const uint64_t>> messages, const Band& band, GrB_Type type,
              Send send) {
  Vector vector = new_vector(send == Send::kValues ? type : GrB_BOOL, band.length());
  Decoder(messages, band, bytes_a_value(type, send)).pack_into(vector);
  return vector;
}

}  // namespace demo::mpi
