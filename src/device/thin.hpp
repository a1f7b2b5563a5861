// Thin structures on the device, as words of bits for each vertex: the frontiers and visited sets
// of a many-source search. Words are written once, so an output may be any input.
#pragma once

#include "cpu/spmm/vertex_words.hpp"
#include "device/algebra.hpp"
#include "device/result.hpp"

namespace bitgb::gpu {

// Copying one shares its words.
struct DeviceWords {
  // Uninitialised, for a kernel to fill and count.
  static DeviceWords allocate(const DeviceRef& device, Index vertices, Index width);
  // Uploads nothing if there is no entry.
  static DeviceWords upload(const DeviceRef& device, const spmm::VertexWords& words, Index entries);

  PatternRef download(bool by_vertex) const;

  BitRows view{};
  Index entries = 0;
  Shared<Loan> block{};
};

// As a BitMask. The default allows everything.
struct WordsMask {
  BitMask view() const { return {words.view.words, complement}; }

  DeviceWords words{};
  bool complement = true;
};

// The one value of an iso matrix of a real type.
struct IsoValue {
  static IsoValue of(ScalarRef value) { return {value.type, cell_of(value, *value.type)}; }
  ScalarRef ref() const { return {type, &cell}; }
  IsoValue as(const Type& to) const { return {&to, cell_of(ref(), to)}; }
  bool operator==(const IsoValue&) const = default;

  const Type* type;
  Cell cell;
};

// A thin iso matrix that is only on the device.
class ThinResult final : public Result {
 public:
  struct Value {
    Content download() const;

    DeviceWords words;
    IsoValue iso;    // of the matrix's type
    bool by_vertex;  // the matrix's rows are the vertices
    bool by_col;     // how the host is likely to want it
  };

  explicit ThinResult(Value made) : value(std::move(made)) {}
  ~ThinResult() override { withdraw(); }

  // Null unless that is the matrix's value.
  static std::shared_ptr<const ThinResult> in(const Matrix& matrix);

  const Value value;

 private:
  Content download() const override { return value.download(); }
  Index entries() const override { return value.words.entries; }
};

}  // namespace bitgb::gpu
