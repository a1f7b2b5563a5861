// Blobs pass between libraries, each loaded by a blob_peer process of its own.
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "harness/catch.hpp"

namespace {

bool peer(const std::string& library, const std::string& arguments, const std::string& file) {
  const std::string command = "'" PEER "' '" + library + "' " + arguments + " '" + file + "'";
  return std::system(command.c_str()) == 0;
}

void pass_blobs(const std::string& writer, const std::string& reader, const std::string& list) {
  CAPTURE(writer, reader, list);
  const std::string file = SCRATCH "/exchanged.blobs";
  REQUIRE(peer(writer, "write " + list, file));
  CHECK(peer(reader, "check " + list, file));
  std::remove(file.c_str());
}

}  // namespace

TEST_CASE("every type, format and compression survives a round trip") {
  pass_blobs(OUR_LIBRARY, OUR_LIBRARY, "all");
}

TEST_CASE("blobs of earlier releases, ours and SuiteSparse's, are read") {
  size_t releases = 0;
  for (const auto& file : std::filesystem::directory_iterator(FIXTURES)) {
    CAPTURE(file.path());
    CHECK(peer(OUR_LIBRARY, "check small", file.path()));
    ++releases;
  }
  CHECK(releases != 0);
}

TEST_CASE("SuiteSparse and this library read each other's blobs", "[.exchange]") {
  const std::vector<std::string> references{REFERENCE_LIBRARIES};
  if (references.empty()) FAIL("no SuiteSparse:GraphBLAS was found");  // CTest shows this as a skip
  for (const std::string& reference : references) {
    pass_blobs(reference, OUR_LIBRARY, "all");
    pass_blobs(OUR_LIBRARY, reference, "wide");
    // Version 7 knows no 32-bit indices.
    if (reference.find(".so.7") == std::string::npos) pass_blobs(OUR_LIBRARY, reference, "all");
  }
}
