// Building a sparse vector does the sorting, and merges the requests for one vertex.
#include "mpi/tool/lookup.hpp"

namespace demo::mpi {
namespace {

Vector built(uint64_t size, std::span<const uint64_t> indices, std::span<const uint64_t> values,
             GrB_BinaryOp dup) {
  Vector vector = new_vector(GrB_UINT64, size);
  if (indices.empty()) return vector;
  check(GrB_Vector_build_UINT64(vector, indices.data(), values.data(), indices.size(), dup));
  return vector;
}

}  // namespace

Integers indices_of(GrB_Vector vector) {
  GrB_Index count = entry_count(vector);
  Integers indices(count);
  if (count > 0) check(GrB_Vector_extractTuples_UINT64(indices.data(), nullptr, &count, vector));
  return indices;
}

Integers values_of(GrB_Vector vector) {
  GrB_Index count = entry_count(vector);
  Integers values(count);
  if (count > 0) check(GrB_Vector_extractTuples_UINT64(nullptr, values.data(), &count, vector));
  return values;
}

Integers gather(Grid& grid, const Partition& partition, const Integers& piece,
                std::span<const uint64_t> vertices) {
  const Integers distinct =
      indices_of(built(partition.vertices(), vertices, vertices, GrB_FIRST_UINT64));
  std::vector<Integers> questions(grid.size()), answers(grid.size());
  for (const uint64_t vertex : distinct) {
    const Partition::Place place = partition.place(vertex);
    questions[place.rank].push_back(place.index);
  }
  const Received<uint64_t> asked = grid.all_to_all(Among::kAll, questions);
  for (int from = 0; from < grid.size(); ++from) {
    for (const uint64_t index : asked[from]) answers[from].push_back(piece[index]);
  }

  Received<uint64_t> told = grid.all_to_all(Among::kAll, answers);
  Integers values(distinct.size());
  for (size_t at = 0; at < distinct.size(); ++at) {
    std::span<const uint64_t>& rest = told[partition.place(distinct[at]).rank];
    values[at] = rest.front();
    rest = rest.subspan(1);
  }
  if (vertices.empty()) return values;
  const Vector found = new_vector(GrB_UINT64, vertices.size());
  check(GrB_Vector_extract(found, nullptr, nullptr,
                           built(partition.vertices(), distinct, values, GrB_FIRST_UINT64),
                           vertices.data(), vertices.size(), nullptr));
  return values_of(found);
}

void scatter(Grid& grid, const Partition& partition, GrB_Vector piece, GrB_BinaryOp op,
             std::span<const uint64_t> vertices, std::span<const uint64_t> values) {
  struct Update {
    uint64_t index, value;
  };
  const Vector merged = built(partition.vertices(), vertices, values, op);
  Integers indices = indices_of(merged), operands = values_of(merged);
  std::vector<std::vector<Update>> updates(grid.size());
  for (size_t at = 0; at < indices.size(); ++at) {
    const Partition::Place place = partition.place(indices[at]);
    updates[place.rank].push_back({place.index, operands[at]});
  }

  indices.clear();
  operands.clear();
  for (const std::span<const Update> message : grid.all_to_all(Among::kAll, updates)) {
    for (const Update& update : message) {
      indices.push_back(update.index);
      operands.push_back(update.value);
    }
  }
  const uint64_t size = partition.size(grid.rank());
  check(GrB_Vector_assign(piece, nullptr, op, built(size, indices, operands, op), GrB_ALL, size,
                          nullptr));
}

void count_into(Grid& grid, const Partition& partition, GrB_Vector piece,
                std::span<const uint64_t> vertices) {
  constexpr uint64_t kCountedAtOnce = 1 << 18;
  const Integers ones(std::min<uint64_t>(vertices.size(), kCountedAtOnce), 1);
  for (uint64_t done = 0, most = grid.max(vertices.size()); done < most; done += kCountedAtOnce) {
    const auto batch = vertices.first(std::min<uint64_t>(vertices.size(), kCountedAtOnce));
    scatter(grid, partition, piece, GrB_PLUS_UINT64, batch, ones);
    vertices = vertices.subspan(batch.size());
  }
}

}  // namespace demo::mpi
