// The steps from a path to a graph: load, decompress, take the graph out of an archive, decode,
// and parse in the format found.
#include "graphs/reader.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "graphs/formats/formats.hpp"
#include "graphs/packing/archive.hpp"
#include "graphs/packing/decompress.hpp"
#include "graphs/packing/members.hpp"

namespace demo {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

std::string load(std::FILE* file, const std::string& name, const ReadOptions& options) {
  BoundedText bytes(name, {.bytes = text_limit(options)});
  struct stat status {};
  if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode)) bytes.reserve(status.st_size);
  char block[kBlockSize];
  while (const size_t size = std::fread(block, 1, sizeof block, file)) bytes.append({block, size});
  if (std::ferror(file)) throw ReadError(name + ": " + std::strerror(errno));
  return bytes.take();
}

std::string load(const std::string& path, const ReadOptions& options) {
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) throw ReadError(path + ": " + std::strerror(errno));
  return load(file.get(), path, options);
}

Graph parse_file(std::string bytes, const std::string& name, const ReadOptions& options,
                 const OpenFile& open) {
  std::string text = to_text(std::move(bytes), name);
  if (options.skip) blank_out_skipped_lines(text, name, *options.skip);
  const Source source{Lines(text, name, options.on_progress), options, open};
  const Format& format = find_format(source);
  Graph graph = format.parse(source);
  graph.format = format.name;
  return graph;
}

// A member is called "ARCHIVE/MEMBER", as if the archive were a folder.
Graph parse_archive(const Archive& archive, const std::string& name, const ReadOptions& options,
                    Allowance allowance) {
  const std::vector<std::string>& members = archive.members();
  const auto path_of = [&](const std::string& member) { return name + '/' + member; };
  const auto extract = [&](size_t at) {
    const std::string path = path_of(members[at]);
    return decompress(archive.extract(at, path, allowance), path, allowance);
  };
  const OpenFile open = [&](const std::string& path) -> std::optional<std::string> {
    const auto found = std::ranges::find(members, path, path_of);
    if (found == members.end()) return std::nullopt;
    return to_text(extract(found - members.begin()), path);
  };

  refuse_zipped_formats(members, name);
  const size_t chosen = choose_member(members, name, options.member);
  const std::string path = path_of(members[chosen]);
  std::string bytes = extract(chosen);
  if (is_archive(bytes)) throw ReadError(path + ": an archive in an archive; unpack the outer one");
  Graph graph = parse_file(std::move(bytes), path, options, open);
  if (members.size() > 1 && options.member.empty()) {
    graph.notes.push_back("read from the archive: " + members[chosen] +
                          "; --member can choose another file");
  }
  return graph;
}

Graph parse_packed(std::string bytes, const std::string& name, const ReadOptions& options,
                   const OpenFile& open) {
  const Allowance allowance{text_limit(options), bytes.size()};
  bytes = decompress(std::move(bytes), name, allowance);
  if (is_archive(bytes)) return parse_archive(Archive(bytes, name), name, options, allowance);
  if (!options.member.empty()) throw ReadError(name + ": --member is for a tar or zip archive");
  return parse_file(std::move(bytes), name, options, open);
}

}  // namespace

Graph read_graph(const std::string& path, const ReadOptions& options) {
  if (path == "-") {
    const std::string name = "standard input";
    return parse_graph(load(stdin, name, options), name, options);
  }
  const OpenFile open = [&](const std::string& other) -> std::optional<std::string> {
    if (access(other.c_str(), F_OK) != 0) return std::nullopt;
    return to_text(decompress(load(other, options), other, {.bytes = text_limit(options)}), other);
  };
  return parse_packed(load(path, options), path, options, open);
}

Graph parse_graph(std::string bytes, const std::string& name, const ReadOptions& options) {
  const OpenFile nothing = [](const std::string&) { return std::optional<std::string>(); };
  return parse_packed(std::move(bytes), name, options, nothing);
}

}  // namespace demo
