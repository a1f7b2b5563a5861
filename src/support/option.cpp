#include "support/option.hpp"

#include <cstdio>
#include <cstring>

#include "support/memory.hpp"

namespace bitgb {

// A node of a list that only grows at its head. The characters follow it in the same block.
struct TextOption::Copy {
  Copy* next;
  char* text() { return reinterpret_cast<char*>(this + 1); }
};

const char* TextOption::find(const char* text) const {
  if (std::strcmp(text, initial_) == 0) return initial_;
  for (Copy* copy = copies_; copy != nullptr; copy = copy->next) {
    if (std::strcmp(text, copy->text()) == 0) return copy->text();
  }
  return nullptr;
}

void TextOption::set(const char* text) {
  const char* kept = find(text);
  if (kept == nullptr) {
    const size_t bytes = std::strlen(text) + 1;
    auto* copy = new (allocate(sizeof(Copy) + bytes)) Copy{copies_};
    kept = static_cast<char*>(std::memcpy(copy->text(), text, bytes));
    while (!copies_.compare_exchange_weak(copy->next, copy)) {
    }
  }
  current_ = kept;
}

void TextOption::reset() noexcept {
  current_ = initial_;
  for (Copy* copy = copies_.exchange(nullptr); copy != nullptr;) {
    deallocate(std::exchange(copy, copy->next));
  }
}

void PathOption::reset(const char* head, const char* tail) noexcept {
  const int length = std::snprintf(initial_path_, kCapacity, "%s%s", head, tail);
  if (static_cast<size_t>(length) >= kCapacity) initial_path_[0] = '\0';
  TextOption::reset();
}

}  // namespace bitgb
