#include "device/thin.hpp"

namespace bitgb::gpu {

DeviceWords DeviceWords::allocate(const DeviceRef& device, Index vertices, Index width) {
  DeviceWords words{{static_cast<uint32_t>(vertices), static_cast<uint32_t>(width),
                     static_cast<uint32_t>(spmm::words_a_vertex(width))}};
  words.block = borrow(device, {words.view.size() * sizeof(Word)});
  words.view.words = static_cast<Word*>(words.block->raw.data);
  return words;
}

DeviceWords DeviceWords::upload(const DeviceRef& device, const spmm::VertexWords& words,
                                Index entries) {
  if (entries == 0) return {};
  DeviceWords copy = allocate(device, words.vertices(), words.width());
  device->call(&Plugin::upload, copy.view.words, words.data(), words.size() * sizeof(Word));
  copy.entries = entries;
  return copy;
}

PatternRef DeviceWords::download(bool by_vertex) const {
  spmm::VertexWords words(view.vertices, view.width);
  if (entries != 0) {
    block->device->call(&Plugin::download, words.edit(), view.words, view.size() * sizeof(Word));
  }
  return words.to_pattern(by_vertex);
}

std::shared_ptr<const ThinResult> ThinResult::in(const Matrix& matrix) {
  return std::dynamic_pointer_cast<const ThinResult>(matrix.deferred());
}

Content ThinResult::Value::download() const {
  return Content::iso_on(words.download(by_vertex != by_col), iso.ref(), by_col);
}

}  // namespace bitgb::gpu
