// The fuzzer's target, on seeded random edits of its samples, for builds without libFuzzer.
#include <filesystem>
#include <fstream>
#include <random>
#include <set>

#include "reading.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

namespace {

std::set<std::string> samples() {
  std::set<std::string> texts;
  for (const auto& file : std::filesystem::directory_iterator(SAMPLES)) {
    std::ostringstream bytes;
    bytes << std::ifstream(file.path(), std::ios::binary).rdbuf();
    texts.insert(bytes.str());
  }
  return texts;
}

}  // namespace

TEST_CASE("the fuzzer has a sample of every format") {
  std::set<std::string> found;
  for (const std::string& sample : samples()) found.insert(demo::parse_graph(sample, "f").format);
  const std::vector<std::string> formats = demo::format_names();
  CHECK(found == std::set(formats.begin(), formats.end()));
}

TEST_CASE("a damaged file gives a sound graph or a ReadError") {
  const std::string letters = "0123456789 \t\r\n,;|:\"'{}*#%-.e\xc2\xa0";
  std::minstd_rand random(1);
  for (const std::string& sample : samples()) {
    for (int round = 0; round < 1000; ++round) {
      std::string text = sample;
      for (int change = 0; change <= round % 4; ++change) {
        const size_t at = random() % text.size(), removed = random() % 3, added = random() % 3;
        text.replace(at, removed, added, letters[random() % letters.size()]);
      }
      INFO(text);
      REQUIRE_NOTHROW(
          LLVMFuzzerTestOneInput(reinterpret_cast<const uint8_t*>(text.data()), text.size()));
    }
  }
}
