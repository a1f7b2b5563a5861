// The ranks of a communicator as a grid, and collectives that no rank's failure can leave hanging.
//
// Every collective starts with a *roll call*, a small MPI_Allreduce among all ranks, and nothing
// can throw between one and the MPI calls that it admits. A rank that throws anywhere else unwinds
// to `run`, and answers the next roll call with its error. So all ranks learn of it at one point.
#pragma once

#include <mpi.h>

#include <array>
#include <climits>
#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <vector>

namespace demo::mpi {

// The error of the lowest rank that failed. It allocates nothing, since memory may have run out.
struct Failure : std::exception {
  const char* what() const noexcept override { return text.data(); }

  int rank = 0;
  std::array<char, 2048> text{};
};

enum class Among { kAll, kRow, kColumn };

// A message from each member of a group. They last until the grid's next exchange.
template <typename T>
using Received = std::vector<std::span<const T>>;

struct Traffic {
  uint64_t bytes = 0;  // of messages to other ranks, without MPI's own
  uint64_t collectives = 0;
};

class Grid {
 public:
  // Collective. The grid is as square as the number of ranks allows, and no taller than wide.
  // MPI is never given a count or an offset above `largest_count`.
  explicit Grid(MPI_Comm communicator, int largest_count = INT_MAX);
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  ~Grid();

  int rank() const { return group(Among::kAll).position; }
  int size(Among among = Among::kAll) const { return group(among).size; }
  int rows() const { return size(Among::kColumn); }
  int columns() const { return size(Among::kRow); }

  // The rank of a member of this rank's group.
  int member(Among among, int position) const;

  // Collective. If the work throws on any rank, this throws the same Failure on all.
  template <typename Work>
  void run(Work work) {
    try {
      work();
    } catch (const Failure&) {
      throw;
    } catch (const std::bad_alloc&) {
      roll_call(0, "out of memory");
    } catch (const std::exception& error) {
      roll_call(0, error.what());
    } catch (...) {
      roll_call(0, "an unknown exception");
    }
    roll_call(0);
  }

  // The rest are collective among all ranks, even where the messages stay within rows or columns.

  uint64_t max(uint64_t value) { return roll_call(value); }

  // The value of every rank.
  template <typename T>
  std::vector<T> each(const T& value) {
    static_assert(std::is_trivially_copyable_v<T>);
    std::vector<T> values(size());
    gather_values(&value, sizeof value, values.data());
    return values;
  }

  // Adds in the order of the ranks, so that all get the same rounding.
  template <typename T>
  T sum(const T& value) {
    T total{};
    for (const T& term : each(value)) total += term;
    return total;
  }

  template <typename T>
  Received<T> all_gather(Among among, std::span<const T> message) {
    gather_bytes(group(among), std::as_bytes(message));
    return received<T>(among);
  }

  // Takes a message for each member.
  template <typename T>
  Received<T> all_to_all(Among among, const std::vector<std::vector<T>>& messages) {
    std::vector<Bytes> bytes(messages.size());
    for (size_t to = 0; to < bytes.size(); ++to) bytes[to] = std::as_bytes(std::span(messages[to]));
    deal_bytes(group(among), bytes);
    return received<T>(among);
  }

  // The bytes of the longest message that any rank sent in the last exchange.
  uint64_t longest_message() const { return longest_; }

  const Traffic& traffic() const { return traffic_; }

 private:
  using Bytes = std::span<const std::byte>;

  struct Group {
    MPI_Comm communicator = MPI_COMM_NULL;
    int size = 0, position = 0;
  };

  // The messages of an exchange, end to end. MPI's counts and offsets are in units of `unit_`
  // bytes.
  struct Mailbox {
    void arrange(int members, uint64_t unit);  // from the lengths
    void reserve(uint64_t size);
    std::byte* message(int member, uint64_t unit) const {
      return bytes.get() + offsets[member] * unit;
    }

    std::unique_ptr<std::byte[]> bytes;
    uint64_t capacity = 0;
    std::vector<uint64_t> lengths;
    std::vector<int> counts, offsets;
  };

  const Group& group(Among among) const { return groups_[static_cast<int>(among)]; }

  template <typename T>
  Received<T> received(Among among) const {
    static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= sizeof(uint64_t));
    Received<T> messages(size(among));
    for (int from = 0; longest_ > 0 && from < size(among); ++from) {
      messages[from] = {reinterpret_cast<const T*>(inbox_.message(from, unit_)),
                        inbox_.lengths[from] / sizeof(T)};
    }
    return messages;
  }

  uint64_t roll_call(uint64_t value, const char* error = nullptr);
  void make_room(int members, std::initializer_list<Mailbox*> mailboxes);
  bool start_exchange(const Group& group, uint64_t longest);
  void gather_values(const void* value, int bytes, void* values);
  void gather_bytes(const Group& group, Bytes message);
  void deal_bytes(const Group& group, std::span<const Bytes> messages);

  std::array<Group, 3> groups_;
  uint64_t largest_count_;
  uint64_t longest_ = 0, unit_ = 0;
  Mailbox inbox_, outbox_;
  Traffic traffic_;
};

}  // namespace demo::mpi
