// Collections ship a graph with notes, labels and coordinates. Each name gets a rank, by how surely
// it is the graph's, and the best must stand alone.
#include "graphs/packing/members.hpp"

#include <algorithm>

#include "graphs/lines.hpp"
#include "graphs/reader.hpp"

namespace demo {
namespace {

constexpr size_t kMostListed = 8;

constexpr std::string_view kPackedEndings[] = {".gz", ".bz2", ".xz", ".zst"};
constexpr std::string_view kGraphEndings[] = {".mtx",   ".graph", ".metis", ".gr",
                                              ".col",   ".clq",   ".net",   ".paj",
                                              ".edges", ".el",    ".e",     ".edgelist"};
constexpr std::string_view kNoteStarts[] = {"readme", "licen", "copying", "citing", "meta."};

enum class Rank { kUnwanted, kNote, kOther, kNamedForEdges, kGraph, kMainMatrix, kWanted };

Rank rank_as_graph(const std::string& member) {
  const std::string path = lower_case(unpacked_name(member));
  const std::string_view file = base_name(path);
  const auto starts = [&](std::string_view start) { return file.starts_with(start); };
  const auto ends = [&](std::string_view ending) { return file.ends_with(ending); };

  // The SuiteSparse Matrix Collection has NAME/NAME.mtx beside such as NAME/NAME_coord.mtx.
  const std::string_view folder = std::string_view(path).substr(0, path.rfind('/'));
  if (file == std::string(base_name(folder)) + ".mtx") return Rank::kMainMatrix;
  if (std::ranges::any_of(kNoteStarts, starts) || ends(".md")) return Rank::kNote;
  if (starts("out.") || std::ranges::any_of(kGraphEndings, ends)) return Rank::kGraph;
  return file.find("edges") != file.npos ? Rank::kNamedForEdges : Rank::kOther;
}

Rank rank_of(const std::string& member, const std::string& wanted) {
  if (wanted.empty()) return rank_as_graph(member);
  if (member == wanted) return Rank::kWanted;
  return base_name(member) == wanted ? Rank::kGraph : Rank::kUnwanted;
}

}  // namespace

std::string_view base_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string_view unpacked_name(std::string_view path) {
  for (const std::string_view ending : kPackedEndings) {
    if (path.ends_with(ending)) return path.substr(0, path.size() - ending.size());
  }
  return path;
}

size_t choose_member(const std::vector<std::string>& members, const std::string& archive,
                     const std::string& wanted) {
  if (members.empty()) throw ReadError(archive + ": the archive holds no file");
  std::vector<Rank> ranks;
  ranks.reserve(members.size());
  for (const std::string& member : members) ranks.push_back(rank_of(member, wanted));
  const auto best = std::ranges::max_element(ranks);
  if (*best != Rank::kUnwanted && std::ranges::count(ranks, *best) == 1) {
    return best - ranks.begin();
  }

  std::string list;
  for (size_t at = 0, listed = 0; at < members.size() && listed <= kMostListed; ++at) {
    if (ranks[at] != *best) continue;
    list.append(listed > 0 ? ", " : "").append(listed < kMostListed ? members[at] : "...");
    ++listed;
  }
  const std::string cause = *best == Rank::kUnwanted ? "it holds no " + quote(wanted)
                                                     : "several of its files could be the graph";
  throw ReadError(archive + ": " + cause + "; pass --member with one of: " + list);
}

}  // namespace demo
