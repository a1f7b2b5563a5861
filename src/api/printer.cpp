#include "api/printer.hpp"

#include <algorithm>
#include <cstdarg>

#include "algebra/loops.hpp"
#include "support/buffer.hpp"

namespace bitgb {
namespace {

constexpr size_t kLongestPiece = 512;
constexpr size_t kMostBytesShown = 32;  // of a user's value, unless verbose
constexpr int kBriefDigits = 6;

void require_written(int status) {
  if (status < 0) fail(GrB_INVALID_VALUE, "the output cannot be written");
}

}  // namespace

Printer::Printer(int level, FILE* file)
    : level_(std::clamp<int>(level, GxB_SILENT, GxB_COMPLETE_VERBOSE)),
      file_(file != nullptr ? file : stdout) {
  one_based_ = global().one_based;
  print_ = file == nullptr ? global().print : nullptr;
  flush_ = file == nullptr ? global().flush : nullptr;
}

void Printer::print(const char* format, ...) const {
  char piece[kLongestPiece];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(piece, sizeof piece, format, arguments);
  va_end(arguments);
  put(piece);
}

void Printer::put(const char* text) const {
  if (level_ == GxB_SILENT) return;
  require_written(print_ != nullptr ? print_("%s", text) : std::fputs(text, file_));
}

void Printer::flush() const {
  if (level_ == GxB_SILENT) return;
  if (flush_ != nullptr) {
    flush_();
  } else {
    require_written(std::fflush(file_));
  }
}

void Printer::print_value(const Type& type, const void* value) const {
  if (type.code == TypeCode::User) return print_user_value(type, value);
  const bool single = type.code == TypeCode::FP32 || type.code == TypeCode::FC32;
  const int exact_digits =
      single ? std::numeric_limits<float>::max_digits10 : std::numeric_limits<double>::max_digits10;
  const int digits = is_verbose() ? exact_digits : kBriefDigits;
  with_value_type(type.code, [&]<class T>(T) {
    const T number = load<T>(value);
    if constexpr (kIsComplex<T>) {
      print("%.*g%+.*gi", digits, double{number.re}, digits, double{number.im});
    } else if constexpr (kIsFloat<T>) {
      print("%.*g", digits, double{number});
    } else if constexpr (std::is_signed_v<T>) {
      print("%" PRId64, convert<int64_t>(number));
    } else {
      print("%" PRIu64, convert<uint64_t>(number));
    }
  });
}

void Printer::print_user_value(const Type& type, const void* value) const {
  if (type.print == nullptr) {
    const size_t shown = is_verbose() ? type.size : std::min(type.size, kMostBytesShown);
    for (size_t at = 0; at < shown; ++at) print("%02x", static_cast<const uint8_t*>(value)[at]);
    if (shown < type.size) put("...");
    return;
  }
  // The function says how much room it needs, as snprintf does.
  for (size_t capacity = kLongestPiece;;) {
    Array<char> text = Array<char>::zeroed(capacity + 1);
    const int64_t length = type.print(text.edit(), capacity, value, is_verbose() ? 1 : 0);
    if (length < 0) fail(GrB_INVALID_VALUE, "the print function of %s failed", type_name(type));
    if (static_cast<size_t>(length) < capacity) return put(text.data());
    capacity = static_cast<size_t>(length) + 1;
  }
}

}  // namespace bitgb
