// Each rank words the lines of its own vertices. Rank 0 takes them a batch at a time, so it never
// holds a whole vector, and puts the chunks back in order.
#include "mpi/tool/output.hpp"

namespace demo::mpi {
namespace {

constexpr uint64_t kLinesABatch = 1 << 18;

// For values that are vertices, what the file calls them.
Integers ids_of(Grid& grid, const Labels& labels, const Entries& values) {
  Integers vertices(values.values.begin(), values.values.end());
  if (!labels.are_numbered) return gather(grid, labels.partition, labels.ids, vertices);
  for (uint64_t& vertex : vertices) ++vertex;
  return vertices;
}

void write_in_order(OutputFile& file, const Partition& partition, Received<char> lines,
                    uint64_t begin, uint64_t end) {
  std::string text;
  for (uint64_t vertex = begin; vertex < end; ++vertex) {
    std::span<const char>& rest = lines[partition.place(vertex).rank];
    const size_t length = std::ranges::find(rest, '\n') - rest.begin() + 1;
    text.append(rest.data(), length);
    rest = rest.subspan(length);
  }
  file.write(text);
}

}  // namespace

void write_csv(Grid& grid, OutputFile* file, const Labels& labels, const Algorithm& algorithm,
               const Entries& values) {
  const Partition& partition = labels.partition;
  const bool are_vertices = algorithm.column == Column::kVertex;
  const Integers ids = are_vertices ? ids_of(grid, labels, values) : Integers();
  if (file != nullptr) file->write(csv_header(algorithm));

  const uint64_t ranks = grid.size(), size = partition.size(grid.rank());
  const uint64_t step = (kLinesABatch / ranks / Partition::kChunk + 1) * Partition::kChunk;
  size_t next = 0;
  for (uint64_t start = 0; start < partition.stride(); start += step) {
    std::vector<std::vector<char>> messages(ranks);
    for (uint64_t index = start; index < std::min(start + step, size); ++index) {
      std::string cell = csv_absent(algorithm);
      if (next < values.size() && values.indices[next] == index) {
        cell = are_vertices ? std::to_string(ids[next]) : Value(values.values[next]).text;
        ++next;
      }
      const std::string line = std::to_string(labels.id(index)) + ',' + cell + '\n';
      messages[0].insert(messages[0].end(), line.begin(), line.end());
    }
    Received<char> lines = grid.all_to_all(Among::kAll, messages);
    if (file == nullptr) continue;
    write_in_order(*file, partition, std::move(lines), start * ranks,
                   std::min((start + step) * ranks, partition.vertices()));
  }
}

}  // namespace demo::mpi
