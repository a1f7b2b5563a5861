// u * A has three steps (Buluc and Madduri, "Parallel breadth-first search on distributed memory
// systems", 2011). The ranks of each row of the grid *expand* their pieces of u into a band. Each
// multiplies that by its block. The ranks of each column *fold* their partial results onto the
// owners. For A * u, rows and columns swap their parts. A group of one rank has nothing to fold.
#include "mpi/distributed.hpp"
#include "mpi/distributed/wire.hpp"

namespace demo::mpi {
namespace {

GrB_Monoid monoid_of(GrB_Semiring semiring) {
  GrB_Monoid monoid = nullptr;
  check(GrB_Semiring_get_VOID(semiring, static_cast<void*>(&monoid), GxB_SEMIRING_MONOID));
  return monoid;
}

GrB_BinaryOp operator_of(GrB_Monoid monoid) {
  GrB_BinaryOp op = nullptr;
  check(GrB_Monoid_get_VOID(monoid, static_cast<void*>(&op), GxB_MONOID_OPERATOR));
  return op;
}

// Partial results keep the monoid's type, so that only the whole is cast to the output's.
GrB_Type sum_type(GrB_Monoid monoid) {
  GrB_Type type = nullptr;
  check(GxB_BinaryOp_ztype(&type, operator_of(monoid)));
  return type;
}

class Product {
 public:
  // `input` is the group that expands: kRow for u * A.
  Product(const DistributedMatrix& A, Among input, GrB_Semiring semiring)
      : A_(A),
        input_(input),
        output_(input == Among::kRow ? Among::kColumn : Among::kRow),
        semiring_(semiring) {}

  void assign(GrB_Vector w, GrB_Vector u) {
    require_piece(w);
    const Vector x = expand(u, input_, Send::kValues);
    if (!folds()) return multiply(w, nullptr, nullptr, x);
    const Vector partial = new_partial();
    multiply(partial, nullptr, nullptr, x);
    check(GrB_Vector_assign(w, nullptr, nullptr, fold(partial, Send::kValues), GrB_ALL,
                            piece_.length(), nullptr));
  }

  // A full partial result needs no positions, and lets the kernel add in place.
  void add(GrB_Vector w, GrB_Vector u) {
    require_piece(w);
    if (entry_count(w) != piece_.length())
      throw std::invalid_argument("a product can only be added to a full vector");
    GrB_BinaryOp plus = operator_of(monoid_);
    const Vector x = expand(u, input_, Send::kValues);
    if (!folds()) return multiply(w, nullptr, plus, x);
    const Vector partial = new_partial();
    Scalar identity;
    check(GrB_Scalar_new(identity.out(), sum_type(monoid_)));
    check(GrB_Monoid_get_Scalar(monoid_, identity, GxB_MONOID_IDENTITY));
    check(GrB_Vector_assign_Scalar(partial, nullptr, nullptr, identity, GrB_ALL,
                                   band(output_).length(), nullptr));
    multiply(partial, nullptr, plus, x);
    check(GrB_Vector_assign(w, nullptr, plus, fold(partial, Send::kValues), GrB_ALL,
                            piece_.length(), nullptr));
  }

  // Sharing `visited` costs a bit a vertex, which only a dense frontier repays: its product can
  // then skip the vertices that are done, and leaves fewer to fold. Otherwise the owners drop them.
  bool advance(GrB_Vector frontier, GrB_Vector visited) {
    require_piece(visited);
    const Vector x = expand(frontier, input_, Send::kPattern);
    const uint64_t longest = grid_.longest_message();
    if (longest == 0) return false;
    if (!folds()) {
      multiply(frontier, visited, nullptr, x);
      return true;
    }
    const bool has_travelled_as_bits = 8 * longest > A_.partition().stride();
    const Vector seen = has_travelled_as_bits ? expand(visited, output_, Send::kPattern) : Vector();
    const Vector partial = new_partial();
    multiply(partial, seen, nullptr, x);
    check(GrB_Vector_apply(frontier, visited, nullptr, GrB_IDENTITY_BOOL,
                           fold(partial, Send::kPattern), GrB_DESC_RSC));
    return true;
  }

 private:
  bool folds() const { return grid_.size(output_) > 1; }
  Band band(Among among) const { return {grid_, A_.partition(), among}; }
  Vector new_partial() const { return new_vector(sum_type(monoid_), band(output_).length()); }

  void require_piece(GrB_Vector vector) const {
    GrB_Index size = 0;
    check(GrB_Vector_size(&size, vector));
    if (size == piece_.length()) return;
    throw std::invalid_argument("a vector has size " + std::to_string(size) +
                                ", but this rank's piece has " + std::to_string(piece_.length()));
  }

  Vector expand(GrB_Vector piece, Among among, Send send) {
    require_piece(piece);
    const Message message = std::move(encode(piece, piece_, send)[0]);
    return decode(grid_.all_gather(among, std::span(message)), band(among), type_of(piece), send);
  }

  // y<!unless> += x * block
  void multiply(GrB_Vector y, GrB_Vector unless, GrB_BinaryOp plus, GrB_Vector x) const {
    GrB_Descriptor how = unless != nullptr ? GrB_DESC_RSC : nullptr;
    check(input_ == Among::kRow ? GrB_vxm(y, unless, plus, semiring_, x, A_.block(), how)
                                : GrB_mxv(y, unless, plus, semiring_, A_.block(), x, how));
  }

  Vector fold(GrB_Vector partial, Send send) {
    GrB_Type type = sum_type(monoid_);
    Vector sum;
    for (const auto& message : grid_.all_to_all(output_, encode(partial, band(output_), send))) {
      if (message.empty()) continue;
      Vector term = decode({&message, 1}, piece_, type, send);
      if (sum == nullptr) {
        sum = std::move(term);
      } else {
        check(GrB_Vector_eWiseAdd_Monoid(sum, nullptr, nullptr, monoid_, sum, term, nullptr));
      }
    }
    return sum != nullptr ? std::move(sum) : A_.new_piece(type);
  }

  const DistributedMatrix& A_;
  Among input_, output_;
  GrB_Semiring semiring_;
  GrB_Monoid monoid_ = monoid_of(semiring_);
  Grid& grid_ = A_.grid();
  const Band piece_{A_.partition().size(grid_.rank())};
};

}  // namespace

void vxm(GrB_Vector w, GrB_Semiring semiring, GrB_Vector u, const DistributedMatrix& A) {
  Product(A, Among::kRow, semiring).assign(w, u);
}

void mxv(GrB_Vector w, GrB_Semiring semiring, const DistributedMatrix& A, GrB_Vector u) {
  Product(A, Among::kColumn, semiring).assign(w, u);
}

void vxm_add(GrB_Vector w, GrB_Semiring semiring, GrB_Vector u, const DistributedMatrix& A) {
  Product(A, Among::kRow, semiring).add(w, u);
}

void mxv_add(GrB_Vector w, GrB_Semiring semiring, const DistributedMatrix& A, GrB_Vector u) {
  Product(A, Among::kColumn, semiring).add(w, u);
}

bool advance(GrB_Vector frontier, GrB_Vector visited, const DistributedMatrix& A) {
  return Product(A, Among::kRow, GxB_ANY_PAIR_BOOL).advance(frontier, visited);
}

}  // namespace demo::mpi
