// bitgb profile: what each tile size would make of a graph, and what the planner would choose.
#include "tool/adjacency.hpp"
#include "tool/library.hpp"
#include "tool/output_file.hpp"
#include "tool/plot.hpp"
#include "tool/progress.hpp"

namespace demo {
namespace {

constexpr int kRatioDigits = 3;

std::string format_name(int32_t tile_size) {
  return tile_size == 0 ? "csr" : "b2sr-" + std::to_string(tile_size);
}

Value ratio(uint64_t part, uint64_t whole) {
  return {whole == 0 ? 0 : static_cast<double>(part) / whole, kRatioDigits};
}

Table size_table(const BitGB_Profile& profile) {
  Table table{{"tile_size", "tiles", "entries_a_tile", "bytes", "share_of_csr"}};
  for (const BitGB_TileEstimate& size : profile.sizes) {
    table.rows.push_back({size.tile_size, size.tiles, ratio(profile.entries, size.tiles),
                          size.bytes, ratio(size.bytes, profile.csr_bytes)});
  }
  return table;
}

std::string verdict(const BitGB_Profile& profile) {
  if (profile.entries == 0) return "Tiles will not help: the matrix has no entries.";
  const bool with_vectors = profile.mxv_tile_size != 0, with_matrices = profile.mxm_tile_size != 0;
  const std::string fill = "a 4x4 tile holds " +
                           ratio(profile.entries, profile.sizes[0].tiles).text +
                           " entries on average.";
  if (with_vectors && with_matrices) return "Tiles will help: " + fill;
  if (with_vectors) return "Tiles will help products with vectors, but not with matrices: " + fill;
  if (with_matrices) return "Tiles will help products with matrices, but not with vectors: " + fill;
  return "Tiles will not help, so products will run on CSR: " + fill;
}

}  // namespace

Report profile_command(const ProfileOptions& options) {
  const Library library;
  std::optional<OutputFile> plot;
  if (!options.plot.empty()) plot.emplace(options.plot, options.input.path);

  Graph graph = read_input(options.input, /*weights=*/false);
  const Matrix A = adjacency_matrix(graph, {});
  BitGB_Profile profile{};
  {
    const Progress progress("profiling");
    check(BitGB_Matrix_profile(&profile, A, options.exact));
  }
  if (plot) {
    plot->write(profile_svg(graph, profile, options.input.path));
    plot->commit();
  }

  Report report;
  report.add("file", options.input.path);
  report.add("format", graph.format);
  report.add("rows", graph.rows);
  report.add("columns", graph.columns);
  report.add("entries", profile.entries);
  report.add_list("notes", graph.notes);
  report.add("method", options.exact ? "exact" : "sampled");
  report.add("csr_bytes", profile.csr_bytes);
  report.add("sizes", size_table(profile));
  report.add("choice_for_mxv", format_name(profile.mxv_tile_size));
  report.add("choice_for_mxm", format_name(profile.mxm_tile_size));
  report.add("verdict", verdict(profile));
  return report;
}

}  // namespace demo
