// No size is trusted before it is checked, since a line of a few bytes can declare any.
#include "graphs/formats/declared.hpp"

#include "graphs/numbers.hpp"

namespace demo {

uint64_t declared_size(const Source& source, std::string_view field) {
  const std::optional<uint64_t> size = parse_whole(field);
  if (!size) source.lines.fail("the size " + quote(field) + " is not a 64-bit whole number");
  return *size;
}

uint64_t declared_vertices(const Source& source, std::string_view field) {
  // About what the algorithms' vectors take, however few edges there are.
  constexpr uint64_t kBytesAVertex = 64;
  const uint64_t count = declared_size(source, field);
  if (count > source.options.memory / kBytesAVertex) {
    source.lines.fail(std::to_string(count) + " vertices are too many for this machine's memory");
  }
  return count;
}

uint64_t numbered_vertex(const Source& source, std::string_view field, uint64_t count,
                         const char* what) {
  const std::optional<uint64_t> number = parse_whole(field);
  if (!number || *number == 0 || *number > count) {
    source.lines.fail(std::string("the ") + what + ' ' + quote(field) +
                      " is not a whole number from 1 to " + std::to_string(count));
  }
  return *number - 1;
}

void fail_as_cut_off(const Lines& lines, uint64_t found, uint64_t declared, const char* what) {
  lines.fail("the file is cut off: it ends after " + std::to_string(found) + " of " +
             std::to_string(declared) + ' ' + what);
}

void refuse_table_options(const Source& source, const char* format) {
  if (!source.options.names && source.options.columns.empty()) return;
  source.lines.fail_file(std::string("--names and --columns are for edge lists, and this is ") +
                         format);
}

}  // namespace demo
