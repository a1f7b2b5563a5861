// Building a block from entries that start on any rank, and selecting by place in the whole matrix.
#include <bit>

#include "mpi/distributed.hpp"
#include "mpi/distributed/band.hpp"

namespace demo::mpi {
namespace {

// The entries that a rank sends in one exchange.
constexpr uint64_t kBatch = 1 << 17;

// An empty matrix of the same type, shape and orientation.
Matrix empty_like(GrB_Matrix model) {
  GrB_Type type = nullptr;
  GrB_Index rows = 0, columns = 0;
  int32_t orientation = 0;
  check(GxB_Matrix_type(&type, model));
  check(GrB_Matrix_nrows(&rows, model));
  check(GrB_Matrix_ncols(&columns, model));
  check(GrB_Matrix_get_INT32(model, &orientation, GrB_STORAGE_ORIENTATION_HINT));
  Matrix matrix = new_matrix(type, rows, columns);
  check(GrB_Matrix_set_INT32(matrix, orientation, GrB_STORAGE_ORIENTATION_HINT));
  return matrix;
}

// Tuples take seven times the memory of entries while they are sorted. So they are merged into the
// block whenever they number an eighth of it, which copies each entry about nine times.
class BlockBuilder {
 public:
  BlockBuilder(Matrix& block, GrB_BinaryOp dup, bool has_values)
      : block_(block), dup_(dup), has_values_(has_values) {}

  // A row, a column and perhaps a value for each tuple.
  void add(std::span<const uint64_t> words) {
    for (size_t at = 0; at < words.size(); at += has_values_ ? 3 : 2) {
      rows_.push_back(words[at]);
      columns_.push_back(words[at + 1]);
      if (has_values_) values_.push_back(std::bit_cast<double>(words[at + 2]));
    }
    if (rows_.size() > std::max(4 * kBatch, entry_count(block_) / 8)) merge();
  }

  void merge() {
    if (rows_.empty()) return;
    const Matrix more = empty_like(block_);
    // Building from one value is the leaner way, but it applies no operator to repeats.
    if (!has_values_ && keeps_one()) {
      Scalar one;
      check(GrB_Scalar_new(one.out(), GrB_BOOL));
      check(GrB_Scalar_setElement_BOOL(one, true));
      check(GxB_Matrix_build_Scalar(more, rows_.data(), columns_.data(), one, rows_.size()));
    } else {
      values_.resize(rows_.size(), 1);
      check(GrB_Matrix_build_FP64(more, rows_.data(), columns_.data(), values_.data(), rows_.size(),
                                  dup_));
    }
    rows_.clear();
    columns_.clear();
    values_.clear();
    check(GrB_Matrix_eWiseAdd_BinaryOp(block_, nullptr, nullptr, dup_, block_, more, nullptr));
    check(GrB_Matrix_wait(block_, GrB_MATERIALIZE));
  }

 private:
  bool keeps_one() const { return dup_ == GrB_LOR; }

  Matrix& block_;
  GrB_BinaryOp dup_;
  bool has_values_;
  std::vector<GrB_Index> rows_, columns_;
  std::vector<double> values_;
};

// The vertices that a block's rows or columns stand for, without a division for each.
class BandVertices {
 public:
  BandVertices(const Grid& grid, const Partition& partition, Among among) {
    for (int at = 0; at < grid.size(among); ++at) {
      const int rank = grid.member(among, at);
      for (uint64_t index = 0; index < partition.stride(); index += Partition::kChunk) {
        const uint64_t first = partition.vertex({rank, index});
        chunks_.push_back({first, partition.vertex({rank, index + 1}) - first});
      }
    }
  }

  uint64_t operator[](uint64_t place) const {
    const Chunk& chunk = chunks_[place / Partition::kChunk];
    return chunk.first + place % Partition::kChunk * chunk.step;
  }

 private:
  struct Chunk {
    uint64_t first, step;
  };
  std::vector<Chunk> chunks_;
};

struct BlockVertices {
  BandVertices rows, columns;
};

// An index-unary operator whose scalar is the address of a BlockVertices.
template <typename Compare>
void compare_vertices(void* result, const void* /*value*/, GrB_Index i, GrB_Index j,
                      const void* scalar) {
  const BlockVertices& block = **static_cast<const BlockVertices* const*>(scalar);
  *static_cast<bool*>(result) = Compare()(block.rows[i], block.columns[j]);
}

}  // namespace

DistributedMatrix::DistributedMatrix(Grid& grid, GrB_Type type, Partition partition,
                                     GrB_Orientation orientation)
    : grid_(&grid), partition_(std::move(partition)) {
  if (partition_.ranks() != grid.size())
    throw std::invalid_argument("the partition is for another number of ranks");
  const GrB_Index n = partition_.vertices();
  if (n > GrB_INDEX_MAX || partition_.stride() > UINT32_MAX) {
    throw std::invalid_argument(std::to_string(n) +
                                " vertices need more ranks: each takes under 2^32");
  }
  block_ = new_matrix(type, Band(grid, partition_, Among::kRow).length(),
                      Band(grid, partition_, Among::kColumn).length());
  check(GrB_Matrix_set_INT32(block_, orientation, GrB_STORAGE_ORIENTATION_HINT));
}

void DistributedMatrix::insert(std::span<const GrB_Index> rows, std::span<const GrB_Index> columns,
                               std::span<const double> values, GrB_BinaryOp dup) {
  const bool has_values = grid_->max(values.size()) > 0;
  if (columns.size() != rows.size() || (has_values && values.size() != rows.size())) {
    throw std::invalid_argument("the lists of rows, columns and values differ in length");
  }
  const int width = grid_->columns();
  const uint64_t n = partition_.vertices(), stride = partition_.stride(),
                 most = grid_->max(rows.size());
  BlockBuilder builder(block_, dup, has_values);
  std::vector<std::vector<uint64_t>> messages(grid_->size());
  for (uint64_t start = 0; start < most; start += kBatch) {
    for (uint64_t at = start; at < std::min<uint64_t>(start + kBatch, rows.size()); ++at) {
      if (rows[at] >= n || columns[at] >= n) {
        throw std::out_of_range("the entry (" + std::to_string(rows[at]) + ", " +
                                std::to_string(columns[at]) + ") lies outside a matrix of order " +
                                std::to_string(n));
      }
      const Partition::Place i = partition_.place(rows[at]), j = partition_.place(columns[at]);
      std::vector<uint64_t>& message = messages[i.rank / width * width + j.rank % width];
      message.push_back(i.rank % width * stride + i.index);
      message.push_back(j.rank / width * stride + j.index);
      if (has_values) message.push_back(std::bit_cast<uint64_t>(values[at]));
    }
    for (const auto words : grid_->all_to_all(Among::kAll, messages)) builder.add(words);
    for (std::vector<uint64_t>& message : messages) message.clear();
  }
  builder.merge();
}

GrB_Index DistributedMatrix::vertex_at(Among band, GrB_Index place) const {
  const uint64_t stride = partition_.stride();
  return partition_.vertex({grid_->member(band, static_cast<int>(place / stride)), place % stride});
}

DistributedMatrix DistributedMatrix::select(GxB_index_unary_function keeps) const {
  const BlockVertices vertices{{*grid_, partition_, Among::kRow},
                               {*grid_, partition_, Among::kColumn}};
  const BlockVertices* address = &vertices;
  GrB_Type type = nullptr;
  check(GxB_Matrix_type(&type, block_));
  Owned<GrB_Type, GrB_Type_free> address_type;
  check(GrB_Type_new(address_type.out(), sizeof(void*)));
  Owned<GrB_IndexUnaryOp, GrB_IndexUnaryOp_free> op;
  check(GrB_IndexUnaryOp_new(op.out(), keeps, GrB_BOOL, type, address_type));

  DistributedMatrix kept(*grid_, type, partition_);
  kept.block_ = empty_like(block_);
  check(GrB_Matrix_select_UDT(kept.block_, nullptr, nullptr, op, block_,
                              static_cast<const void*>(&address), nullptr));
  check(GrB_Matrix_wait(kept.block_, GrB_MATERIALIZE));
  return kept;
}

DistributedMatrix DistributedMatrix::without_diagonal() const {
  return select(compare_vertices<std::not_equal_to<>>);
}

DistributedMatrix DistributedMatrix::below_diagonal() const {
  return select(compare_vertices<std::greater<>>);
}

}  // namespace demo::mpi
