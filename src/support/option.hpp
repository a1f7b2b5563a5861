// Process-wide options. Any thread may read or set one at any time, and none takes a lock: a
// child of fork would inherit a lock that is held, without the thread that would release it.
#pragma once

#include <atomic>
#include <climits>
#include <cstddef>

namespace bitgb {

// A number or a pointer. Unlike std::atomic it can be copied, so that assigning a fresh struct of
// options restores their defaults.
template <class T>
class Option {
 public:
  constexpr Option() = default;
  constexpr Option(T value) : value_(value) {}
  Option(const Option& other) : value_(other.get()) {}
  Option& operator=(const Option& other) {
    *this = other.get();
    return *this;
  }

  T get() const { return value_.load(std::memory_order_acquire); }
  operator T() const { return get(); }
  Option& operator=(T value) {
    value_.store(value, std::memory_order_release);
    return *this;
  }

 private:
  static_assert(std::atomic<T>::is_always_lock_free);
  std::atomic<T> value_{};
};

// A string. Nothing tells when a reader is done with the pointer that it took, so each distinct
// value is kept, unchanged, until reset().
class TextOption {
 public:
  constexpr explicit TextOption(const char* initial = "") : initial_(initial), current_(initial) {}

  const char* get() const { return current_; }
  operator const char*() const { return get(); }
  // Publishes a copy of the text. On failure the old value stays.
  void set(const char* text);
  // Returns to the initial value, and frees the others. For init and finalize, which run alone.
  void reset() noexcept;

 private:
  struct Copy;
  const char* find(const char* text) const;

  const char* initial_;
  Option<const char*> current_;
  std::atomic<Copy*> copies_{nullptr};
};

// A string whose initial value is known only at init, which allocates nothing.
class PathOption : public TextOption {
 public:
  static constexpr size_t kCapacity = PATH_MAX;

  constexpr PathOption() : TextOption(initial_path_) {}
  // The initial value becomes `head` followed by `tail`, or empty if that is too long for a path.
  void reset(const char* head = "", const char* tail = "") noexcept;

 private:
  char initial_path_[kCapacity] = {};
};

}  // namespace bitgb
