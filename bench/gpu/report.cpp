// bitgb-gpu-kernels times the plug-in's kernels, and textbook CSR kernels, on one graph. It checks
// every result. docs/gpu.md has the method.
#include <algorithm>
#include <cstdio>
#include <iterator>
#include <stdexcept>
#include <string>

#include "context.hpp"
#include "graphs/generators.hpp"
#include "graphs/reader.hpp"
#include "host_pattern.hpp"
#include "operations.hpp"
#include "stopwatch.hpp"
#include "textbook.hpp"

namespace bench {
namespace {

using namespace bitgb::gpu;

constexpr const char* kUsage =
    "usage: bitgb-gpu-kernels GRAPH [RUNS [KERNEL...]]\n"
    "  GRAPH   a file, or FAMILY:SIZE as in solid:17\n"
    "  RUNS    of which the median is printed; 21 by default\n"
    "  KERNEL  a name from the full report, as in bin-full-full/8, where size 1 is CSR\n";

// The bit vector holds one entry in this many.
constexpr uint32_t kSpacing = 16;
// The widths of the thin matrices. A search's frontier holds one vertex in 64.
constexpr uint32_t kFeatures = 32;
constexpr uint32_t kSearches = 64;

struct Trial {
  const HostPattern& pattern;
  uint32_t tile_size;
  int runs;

  double time(const std::function<void()>& work) const {
    std::vector<double> times(runs);
    for (double& time : times) time = time_on_device(work);
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
  }
};

void require(bool right) {
  if (!right) throw std::runtime_error("a kernel gave a wrong result");
}

// Small whole numbers, so that a sum is exact in any order.
std::vector<float> numbers(uint32_t size) {
  std::vector<float> x(value_capacity(size, 1));
  for (uint32_t j = 0; j < size; ++j) x[j] = static_cast<float>(j % 7 + 1);
  return x;
}

std::vector<uint32_t> scattered_bits(uint32_t size) {
  std::vector<uint32_t> words(ceil_div(size, 32));
  for (uint32_t j = 0; j < size; ++j) {
    if (j * 2654435761U < UINT32_MAX / kSpacing) words[j / 32] |= 1U << j % 32;
  }
  return words;
}

bool has_bit(const std::vector<uint32_t>& words, uint32_t at) {
  return (words[at / 32] >> at % 32 & 1) != 0;
}

template <class Term>
auto row_sum(const std::vector<uint32_t>& row, Term term) {
  decltype(term(0)) sum = 0;
  for (const uint32_t j : row) sum += term(j);
  return sum;
}

double time_textbook_spmv(const Trial& trial) {
  const HostPattern& pattern = trial.pattern;
  const OwnedTiles a = pattern.upload_as(1);
  const auto values = upload(std::vector<float>(a.view.count, 1));
  const std::vector<float> x = numbers(pattern.size());
  const auto device_x = upload(x);
  const DeviceArray<float> y(pattern.size());
  const double time =
      trial.time([&] { textbook_spmv(a.view, values.get(), device_x.get(), y.get()); });
  const std::vector<float> sums = download(y, pattern.size());
  for (uint32_t i = 0; i < pattern.size(); ++i) {
    require(sums[i] == row_sum(pattern.rows[i], [&](uint32_t j) { return x[j]; }));
  }
  return time;
}

// The time includes the launch that clears the output.
template <Scheme kScheme>
double time_pull(const Trial& trial) {
  constexpr bool kFull = kScheme == Scheme::BinFullFull;
  using Value = std::conditional_t<kFull, float, uint32_t>;
  const uint32_t size = trial.pattern.size();
  const OwnedTiles a = trial.pattern.upload_as(trial.tile_size);
  const OwnedSchedule plan = schedule(a.view);
  const std::vector<float> x = numbers(size);
  const std::vector<uint32_t> x_bits = scattered_bits(size);
  const auto device_x = upload(x);
  const auto device_x_bits = upload(x_bits);
  const DeviceArray<Value> y(value_capacity(size, 1));
  const DeviceArray<uint32_t> y_bits(bit_capacity(size) / sizeof(uint32_t));
  const Bmv product{.a = a.view,
                    .schedule = plan.view,
                    .scheme = kScheme,
                    .monoid = Op::Plus,
                    .x = {size, Kind::FP32, kFull ? Presence::All : Presence::Bits, Values::Array,
                          device_x_bits.get(), device_x.get()},
                    .y = {size, Kind::FP32, Presence::Bits, Values::Array, y_bits.get(), y.get()}};
  const double time = trial.time([&] { bmv(product); });

  const std::vector<Value> sums = download(y, size);
  const std::vector<uint32_t> present = download(y_bits, ceil_div(size, 32));
  for (uint32_t i = 0; i < size; ++i) {
    const Value sum = row_sum(trial.pattern.rows[i], [&](uint32_t j) {
      return kFull ? static_cast<Value>(x[j]) : static_cast<Value>(has_bit(x_bits, j));
    });
    require(has_bit(present, i) == (sum != 0));
    require(kScheme == Scheme::BinBinBin || sum == 0 || sums[i] == sum);
  }
  return time;
}

// Times multiply(a, schedule, x, y), whose dense operands have `length` cells for each vertex.
template <class T, class Add, class Multiply>
double time_spmm(const Trial& trial, const std::vector<T>& x, uint32_t length, Add add,
                 Multiply multiply) {
  const uint32_t size = trial.pattern.size();
  const OwnedTiles a = trial.pattern.upload_as(trial.tile_size);
  const OwnedSchedule plan = schedule(a.view);
  const auto device_x = upload(x);
  const DeviceArray<T> y(value_capacity(size_t{size} * length, 1));
  const double time = trial.time([&] { multiply(a.view, plan.view, device_x.get(), y.get()); });
  const std::vector<T> sums = download(y, size_t{size} * length);
  for (size_t at = 0; at < sums.size(); ++at) {
    const std::vector<uint32_t>& row = trial.pattern.rows[at / length];
    T sum = 0;
    for (const size_t j : row) sum = add(sum, x[j * length + at % length]);
    require(row.empty() || sums[at] == sum);
  }
  return time;
}

enum class Spmm { Textbook, Pull, Push };

template <Spmm kKernel>
double time_features(const Trial& trial) {
  return time_spmm(trial, numbers(trial.pattern.size() * kFeatures), kFeatures, std::plus(),
                   [](const Tiles& a, const Schedule& plan, float* x, float* y) {
                     if (kKernel == Spmm::Textbook) return textbook_spmm(a, kFeatures, x, y);
                     spmm_values({a, plan, {Op::Plus, Kind::FP32}, kFeatures, x, {}, {}, y});
                   });
}

// The graph is its own transpose.
template <Spmm kKernel>
double time_searches(const Trial& trial) {
  std::vector<uint64_t> frontiers(trial.pattern.size());
  for (uint32_t j = 0; j < frontiers.size(); ++j)
    frontiers[j] = uint64_t{1} << (j * 2654435761U >> 26);
  return time_spmm(trial, frontiers, 1, std::bit_or(),
                   [](const Tiles& a, const Schedule& plan, uint64_t* x, uint64_t* y) {
                     if (kKernel == Spmm::Textbook) return textbook_spmm(a, 1, x, y);
                     spmm_bits({a,
                                plan,
                                kKernel == Spmm::Push,
                                {a.cols, kSearches, 1, x},
                                {},
                                {a.rows, kSearches, 1, y}});
                   });
}

uint64_t triangles_of(const HostPattern& lower) {
  uint64_t count = 0;
  std::vector<bool> in_row(lower.size());
  for (const auto& row : lower.rows) {
    for (const uint32_t j : row) in_row[j] = true;
    for (const uint32_t j : row) {
      count += row_sum(lower.rows[j], [&](uint32_t k) { return uint64_t{in_row[k]}; });
    }
    for (const uint32_t j : row) in_row[j] = false;
  }
  return count;
}

double time_textbook_sum(const Trial& trial) {
  const HostPattern lower = trial.pattern.lower_triangle();
  const OwnedTiles a = lower.upload_as(1);
  std::vector<uint32_t> rows;
  for (uint32_t i = 0; i < lower.size(); ++i) rows.insert(rows.end(), lower.rows[i].size(), i);
  const auto device_rows = upload(rows);
  const auto total = DeviceArray<uint64_t>::zeroed(1);
  uint64_t sum = 0;
  const double time = trial.time([&] {
    textbook_masked_sum(a.view, device_rows.get(), total.get());
    sum = total.fetch(0);
  });
  require(sum == trial.runs * triangles_of(lower));
  return time;
}

double time_masked_sum(const Trial& trial) {
  const HostPattern lower = trial.pattern.lower_triangle();
  const OwnedTiles a = lower.upload_as(trial.tile_size);
  uint64_t sum = 0;
  const double time = trial.time([&] { sum = bmm_sum({a.view, {}, a.view, a.view}); });
  require(sum == triangles_of(lower));
  return time;
}

struct Row {
  std::string name;
  double (*measure)(const Trial&);
  uint32_t tile_size;
};

std::vector<Row> all_rows() {
  std::vector<Row> rows;
  const auto add_sizes = [&](const std::string& name, auto measure) {
    for (const uint32_t size : {1, 4, 8, 16, 32}) {
      rows.push_back({name + "/" + std::to_string(size), measure, size});
    }
  };
  rows.push_back({"textbook-spmv", time_textbook_spmv, 1});
  add_sizes("bin-full-full", time_pull<Scheme::BinFullFull>);
  add_sizes("bin-bin-full", time_pull<Scheme::BinBinFull>);
  add_sizes("bin-bin-bin", time_pull<Scheme::BinBinBin>);
  rows.push_back({"textbook-masked-sum", time_textbook_sum, 1});
  add_sizes("bin-bin-sum", time_masked_sum);
  rows.push_back({"textbook-features", time_features<Spmm::Textbook>, 1});
  add_sizes("features", time_features<Spmm::Pull>);
  rows.push_back({"textbook-bits", time_searches<Spmm::Textbook>, 1});
  add_sizes("bits-pull", time_searches<Spmm::Pull>);
  add_sizes("bits-push", time_searches<Spmm::Push>);
  return rows;
}

std::vector<Row> rows_named(const std::vector<std::string>& names) {
  std::vector<Row> all = all_rows();
  if (names.empty()) return all;
  std::vector<Row> rows;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(all, name, &Row::name);
    if (found == all.end()) throw std::runtime_error("there is no kernel " + name);
    rows.push_back(*found);
  }
  return rows;
}

int positive_number(const std::string& text) {
  const bool digits = text.find_first_not_of("0123456789") == std::string::npos;
  const int number = digits && !text.empty() && text.size() < 10 ? std::stoi(text) : 0;
  if (number == 0) throw std::runtime_error("\"" + text + "\" is no positive number");
  return number;
}

demo::Graph graph_named(const std::string& name) {
  const size_t colon = name.find(':');
  if (colon == std::string::npos) return demo::read_graph(name);
  return demo::generate(name.substr(0, colon), positive_number(name.substr(colon + 1)));
}

void report(const std::vector<std::string>& arguments) {
  const int runs = arguments.size() > 1 ? positive_number(arguments[1]) : 21;
  const std::vector<Row> rows =
      rows_named({arguments.begin() + (arguments.size() > 1 ? 2 : 1), arguments.end()});
  const HostPattern pattern(graph_named(arguments[0]));
  char device[256];
  platform::require_driver();
  const int ordinal = context::create();
  const context::Scope scope;
  platform::open(ordinal, device, sizeof device);
  std::printf("%s: %u vertices, %zu entries, on %s\n", arguments[0].c_str(), pattern.size(),
              pattern.entries(), device);
  for (const Row& row : rows) {
    const double time = row.measure({pattern, row.tile_size, runs});
    std::printf("%-20s %12.0f %s\n", row.name.c_str(), time, kTimeUnit);
    std::fflush(stdout);
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  if (argc < 2 || argv[1][0] == '-') {
    std::fputs(bench::kUsage, stderr);
    return 2;
  }
  try {
    bench::report({argv + 1, argv + argc});
    return 0;
  } catch (const bitgb::gpu::Stop& failure) {
    std::fprintf(stderr, "bitgb-gpu-kernels: %s\n", failure.text);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bitgb-gpu-kernels: %s\n", error.what());
  }
  return 1;
}
