// Pieces of vectors as messages.
//
// A piece with no entries is an empty message. Any other is the number of its entries, their
// values, and their positions, each padded to whole words. The positions are a list of 32-bit
// indices, or a bit for each place if that is shorter, or nothing if the piece is full.
#pragma once

#include "algorithms/handles.hpp"
#include "mpi/distributed/band.hpp"

namespace demo::mpi {

using Message = std::vector<uint64_t>;

// Whether values travel. If not, the receiver gets a BOOL vector of `true`.
enum class Send { kPattern, kValues };

GrB_Type type_of(GrB_Vector vector);

// Whether a piece of this size is worth sending as bits.
inline bool is_dense(uint64_t entries, uint64_t size) { return 32 * entries > size; }

// A message for each piece of the band.
std::vector<Message> encode(GrB_Vector vector, const Band& band, Send send);

// The reverse. If all pieces are full, so is the vector, with zeros between them.
Vector decode(std::span<const std::span<const uint64_t>> messages, const Band& band, GrB_Type type,
              Send send);

}  // namespace demo::mpi
