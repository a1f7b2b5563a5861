// Titles are compared without their letter case and punctuation.
#include "graphs/tables/titles.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <span>

namespace demo {
namespace {

using Words = std::span<const std::string_view>;

// Each list is in order of preference.
constexpr std::string_view kSourceTitles[] = {"source", "src", "from", "origin", "start",
                                              "tail",   "row", "u",    "1",      "a"};
constexpr std::string_view kTargetTitles[] = {
    "target", "dst", "dest", "destination", "to", "end", "head", "column", "col", "v", "2", "b"};
constexpr std::string_view kSureSourceTitles[] = {"src", "from", "source"};
constexpr std::string_view kSureTargetTitles[] = {"dst", "to", "target"};
constexpr std::string_view kWeightTitles[] = {"weight", "weights", "w",        "cost",
                                              "length", "value",   "distance", "dist"};
constexpr std::string_view kRowNumberTitles[] = {"",     "id",      "index",
                                                 "edge", "edge_id", "unnamed: 0"};

// Pairs that are the ends wherever they occur. "start" and "end" are as often times.
constexpr std::pair<std::string_view, std::string_view> kTitlePairs[] = {
    {"source", "target"},      {"src", "dst"}, {"from", "to"},
    {"origin", "destination"}, {"u", "v"},     {"1", "2"}};

// The words that mark a longer title as one end's, and those that make it no vertex.
constexpr std::string_view kSourceMarks[] = {"source", "src", "from", "origin", "start"};
constexpr std::string_view kTargetMarks[] = {"target", "dst", "dest", "destination", "to", "end"};
constexpr std::string_view kTimeWords[] = {"time", "timestamp", "date", "datetime", "year", "ts"};
constexpr std::string_view kAttributeWords[] = {
    "lat", "latitude", "lon", "lng", "longitude", "x", "y", "z", "type", "port", "valid", "at"};

bool is_among(std::string_view word, Words words) { return std::ranges::count(words, word) > 0; }

// "FromNodeId", "from_id" and "From" are one title, and so are "node1" and "id_1".
std::string plain_title(std::string_view field) {
  std::string title = lower_case(field);
  std::erase_if(title, [](unsigned char letter) { return !std::isalnum(letter); });
  const size_t full_size = title.size();
  for (const std::string_view word : {"node", "vertex", "edge", "id"}) {
    if (const size_t at = title.find(word); at != std::string::npos) title.erase(at, word.size());
  }
  // By themselves, "1" and "a" are vertices.
  const bool could_be_vertex = full_size == 1 && title.find_first_of("12ab") == 0;
  return could_be_vertex ? "" : title;
}

std::vector<size_t> find_columns(const Fields& header, Words titles) {
  std::vector<std::pair<size_t, size_t>> found;  // (the title's place in its list, the column)
  for (size_t column = 0; column < header.size(); ++column) {
    const auto title = std::ranges::find(titles, plain_title(header[column]));
    if (title != titles.end()) found.emplace_back(title - titles.begin(), column);
  }
  std::ranges::sort(found);
  std::vector<size_t> columns(found.size());
  std::ranges::transform(found, columns.begin(), [](const auto& pair) { return pair.second; });
  return columns;
}

std::optional<EndColumns> find_pair(const Fields& header, Words sources, Words targets) {
  const std::vector<size_t> from = find_columns(header, sources);
  if (from.empty()) return std::nullopt;
  const std::vector<size_t> to = find_columns(header, targets);
  return to.empty() ? std::nullopt : std::optional(EndColumns{from[0], to[0]});
}

// "startStation_id" gives "start", "station" and "id".
std::vector<std::string> title_words(std::string_view title) {
  std::vector<std::string> words;
  unsigned char previous = ' ';
  for (const unsigned char letter : title) {
    if (std::isalpha(letter)) {
      if (!std::isalpha(previous) || (std::islower(previous) && std::isupper(letter))) {
        words.emplace_back();
      }
      words.back() += static_cast<char>(std::tolower(letter));
    }
    previous = letter;
  }
  return words;
}

bool has_word_among(const std::vector<std::string>& words, Words wanted) {
  return std::ranges::any_of(words,
                             [&](const std::string& word) { return is_among(word, wanted); });
}

// For each title that starts or ends with a mark: its other words, and its column.
std::map<std::vector<std::string>, size_t> marked_titles(const Fields& header, Words marks) {
  std::map<std::vector<std::string>, size_t> columns;
  for (size_t column = 0; column < header.size(); ++column) {
    std::vector<std::string> words = title_words(header[column]);
    if (words.size() < 2 || has_word_among(words, kTimeWords)) continue;
    if (has_word_among(words, kAttributeWords)) continue;
    const auto mark = is_among(words.front(), marks) ? words.begin() : words.end() - 1;
    if (!is_among(*mark, marks)) continue;
    words.erase(mark);
    columns.emplace(std::move(words), column);
  }
  return columns;
}

}  // namespace

std::optional<EndColumns> find_plain_ends(const Fields& header) {
  return find_pair(header, kSourceTitles, kTargetTitles);
}

bool has_sure_ends(const Fields& header) {
  return find_pair(header, kSureSourceTitles, kSureTargetTitles).has_value();
}

std::vector<EndColumns> find_likely_ends(const Fields& header) {
  std::vector<EndColumns> pairs;
  for (const auto& [source, target] : kTitlePairs) {
    if (const auto pair = find_pair(header, {&source, 1}, {&target, 1})) pairs.push_back(*pair);
  }
  const bool has_plain_ends = find_plain_ends(header).has_value();
  const auto targets = marked_titles(header, kTargetMarks);
  for (const auto& [subject, source] : marked_titles(header, kSourceMarks)) {
    const auto target = targets.find(subject);
    if (target == targets.end() || target->second == source) continue;
    if (subject.back() == "name" || subject.back() == "label") {
      std::vector<std::string> its_id = subject;
      its_id.back() = "id";
      if (has_plain_ends || targets.contains(its_id)) continue;
    }
    pairs.push_back({source, target->second});
  }
  const auto columns = [](EndColumns pair) { return std::pair(pair.source, pair.target); };
  std::ranges::sort(pairs, {}, columns);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

std::vector<size_t> find_weights(const Fields& header) {
  return find_columns(header, kWeightTitles);
}

std::optional<size_t> find_title(const Fields& header, std::string_view title) {
  const auto found = std::ranges::find(header, title, lower_case);
  return found == header.end() ? std::nullopt : std::optional<size_t>(found - header.begin());
}

bool is_source_title(std::string_view title) { return is_among(plain_title(title), kSourceTitles); }

bool is_no_vertex_title(std::string_view title) {
  return is_among(lower_case(title), kRowNumberTitles) ||
         is_among(plain_title(title), kWeightTitles) ||
         has_word_among(title_words(title), kTimeWords);
}

}  // namespace demo
