// A counting product that stays on the device, as in the rounds of a k-truss: there it can be
// selected from by value, and used as the structure of an operand or a mask.
#pragma once

#include "device/algebra.hpp"
#include "device/result.hpp"

namespace bitgb::gpu {

class Counts final : public Result {
 public:
  struct Value {
    Shared<BmmResult> made;
    Kind kind;           // of the matrix; the device holds the counts as UInt32
    bool transposed;     // the matrix is the transpose of what was made
    PatternRef history;  // the host's pattern whose history judges products with this one
  };

  explicit Counts(Value counted) : value(std::move(counted)) {}
  ~Counts() override { withdraw(); }

  // Null unless that is the matrix's value.
  static std::shared_ptr<const Counts> in(const Matrix& matrix);
  static void store(Matrix& matrix, Value counted);

  bool is_on(const Device& device) const { return value.made->device->shares_memory_with(device); }
  // The matrix by row, or its transpose. They live as long as this does.
  Tiles tiles(bool of_transpose) const;

  const Value value;

 private:
  Content download() const override;
  Index entries() const override { return value.made->raw.entries; }

  mutable Lazy<Shared<Tiles>> transpose_;
};

// The pattern by row, with the counts as UINT32 if there are any.
Content download_product(const Device& device, const BmmResult& made);

}  // namespace bitgb::gpu
