// Gather and scatter of a vector by a vector of indices, with a thread for each index.
#include "kernels/entries.cuh"
#include "operations.hpp"

namespace bitgb::gpu {
namespace {

__global__ void gather_entries(Gather work) {
  const uint64_t at = thread_id();
  const Entry index = at < work.out.size ? entry_of(work.indices, at) : Entry{};
  store_entry(work.out, at, index.present ? entry_of(work.x, index.value) : Entry{});
}

template <class T>
__global__ void scatter_entries(Scatter work, Monoid<T> monoid) {
  const uint64_t at = thread_id();
  if (at >= work.indices.size) return;
  const uint64_t index = entry_of(work.indices, at).value;
  const Cell value = cast(entry_of(work.values, at).value, work.values.kind, work.monoid.kind);
  monoid.deposit(static_cast<T*>(work.out.values) + index, static_cast<T>(value));
  if (!test_bit(work.out.bits, index)) atomic_or(work.out.bits + index / 32, 1U << index % 32);
}

template <class T>
void scatter_as(const Scatter& work) {
  const Vector& out = work.out;
  const Monoid<T> monoid{work.monoid.op, is_signed(out.kind)};
  flush_updates({{cleared_bits(out), fill_of(out.values, value_capacity(out.size, sizeof(T)),
                                             repeated_bits(monoid.identity()))}});
  launch_threads(scatter_entries<T>, work.indices.size, work, monoid);
}

}  // namespace

void gather(const Gather& work) {
  flush_updates();
  launch_threads(gather_entries, work.out.size, work);
}

void scatter(const Scatter& work) {
  bytes_of(work.out.kind) == 4 ? scatter_as<uint32_t>(work) : scatter_as<uint64_t>(work);
}

}  // namespace bitgb::gpu
