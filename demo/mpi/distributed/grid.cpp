// An exchange is three collectives: the roll call, which also finds the longest message; the
// lengths; and the messages. An error inside MPI goes to MPI's own handler, which ends the job.
#include "mpi/distributed/grid.hpp"

#include <algorithm>
#include <cstdio>
#include <stdexcept>

namespace demo::mpi {
namespace {

constexpr uint64_t kWord = sizeof(uint64_t);
constexpr uint64_t kLeastMailbox = 1 << 18;  // bytes

uint64_t divide_up(uint64_t a, uint64_t b) { return (a + b - 1) / b; }

// MPI's type for a unit of whole words.
class UnitType {
 public:
  explicit UnitType(uint64_t bytes) {
    if (bytes == kWord) return;
    MPI_Type_contiguous(static_cast<int>(bytes / kWord), MPI_UINT64_T, &type_);
    MPI_Type_commit(&type_);
  }
  UnitType(const UnitType&) = delete;
  UnitType& operator=(const UnitType&) = delete;
  ~UnitType() {
    if (type_ != MPI_UINT64_T) MPI_Type_free(&type_);
  }

  operator MPI_Datatype() const { return type_; }

 private:
  MPI_Datatype type_ = MPI_UINT64_T;
};

}  // namespace

Grid::Grid(MPI_Comm communicator, int largest_count) : largest_count_(largest_count) {
  int ranks = 0, rank = 0, height = 1;
  MPI_Comm_size(communicator, &ranks);
  MPI_Comm_rank(communicator, &rank);
  for (int divisor = 2; divisor <= ranks / divisor; ++divisor) {
    if (ranks % divisor == 0) height = divisor;
  }
  const int width = ranks / height;
  const std::array colours{0, rank / width, rank % width};  // in the order of Among
  for (size_t among = 0; among < groups_.size(); ++among) {
    Group& made = groups_[among];
    MPI_Comm_split(communicator, colours[among], rank, &made.communicator);
    MPI_Comm_set_errhandler(made.communicator, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_size(made.communicator, &made.size);
    MPI_Comm_rank(made.communicator, &made.position);
  }
}

Grid::~Grid() {
  for (Group& made : groups_) MPI_Comm_free(&made.communicator);
}

int Grid::member(Among among, int position) const {
  if (among == Among::kAll) return position;
  const int column = rank() % columns();
  return among == Among::kRow ? rank() - column + position : position * columns() + column;
}

// Gives the greatest of the values, or throws if any rank has an error.
uint64_t Grid::roll_call(uint64_t value, const char* error) {
  MPI_Comm all = group(Among::kAll).communicator;
  std::array<uint64_t, 2> words{error != nullptr ? size() - rank() : 0U, value};
  MPI_Allreduce(MPI_IN_PLACE, words.data(), words.size(), MPI_UINT64_T, MPI_MAX, all);
  ++traffic_.collectives;
  if (words[0] == 0) return words[1];

  Failure failure;
  failure.rank = size() - static_cast<int>(words[0]);
  if (error != nullptr) std::snprintf(failure.text.data(), failure.text.size(), "%s", error);
  MPI_Bcast(failure.text.data(), failure.text.size(), MPI_CHAR, failure.rank, all);
  throw Failure(failure);
}

void Grid::Mailbox::arrange(int members, uint64_t unit) {
  for (int member = 0; member < members; ++member) {
    counts[member] = static_cast<int>(divide_up(lengths[member], unit));
    offsets[member] = member == 0 ? 0 : offsets[member - 1] + counts[member - 1];
  }
}

void Grid::Mailbox::reserve(uint64_t size) {
  if (size <= capacity) return;
  bytes.reset();
  capacity = 0;
  bytes = std::make_unique_for_overwrite<std::byte[]>(size);
  capacity = size;
}

// Once the lengths are known. If a rank might have to allocate, that takes a second roll call.
void Grid::make_room(int members, std::initializer_list<Mailbox*> mailboxes) {
  for (Mailbox* mailbox : mailboxes) mailbox->arrange(members, unit_);
  if (divide_up(longest_, unit_) * unit_ * members <= kLeastMailbox) return;
  for (Mailbox* mailbox : mailboxes) {
    mailbox->reserve((mailbox->offsets[members - 1] + mailbox->counts[members - 1]) * unit_);
  }
  roll_call(0);
}

// False if no rank has anything to send. MPI counts in `int`, so long messages get larger units.
bool Grid::start_exchange(const Group& group, uint64_t longest) {
  for (Mailbox* mailbox : {&inbox_, &outbox_}) {
    mailbox->reserve(kLeastMailbox);
    mailbox->lengths.resize(size());
    mailbox->counts.resize(size());
    mailbox->offsets.resize(size());
  }
  longest_ = roll_call(longest);
  if (longest_ == 0) return false;
  const uint64_t units_a_message = std::max<uint64_t>(largest_count_ / group.size, 1);
  unit_ = divide_up(longest_, units_a_message * kWord) * kWord;
  traffic_.collectives += 2;
  return true;
}

void Grid::gather_values(const void* value, int bytes, void* values) {
  roll_call(0);
  MPI_Allgather(value, bytes, MPI_BYTE, values, bytes, MPI_BYTE, group(Among::kAll).communicator);
  ++traffic_.collectives;
  traffic_.bytes += static_cast<uint64_t>(bytes) * (size() - 1);
}

void Grid::gather_bytes(const Group& group, Bytes message) {
  const uint64_t length = message.size();
  if (!start_exchange(group, length)) return;
  MPI_Allgather(&length, 1, MPI_UINT64_T, inbox_.lengths.data(), 1, MPI_UINT64_T,
                group.communicator);
  make_room(group.size, {&inbox_});
  std::ranges::copy(message, inbox_.message(group.position, unit_));
  MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_DATATYPE_NULL, inbox_.bytes.get(), inbox_.counts.data(),
                 inbox_.offsets.data(), UnitType(unit_), group.communicator);
  traffic_.bytes += length * (group.size - 1);
}

void Grid::deal_bytes(const Group& group, std::span<const Bytes> messages) {
  if (std::ssize(messages) != group.size) {
    throw std::invalid_argument("all_to_all takes one message for each member");
  }
  if (!start_exchange(group, std::ranges::max(messages, {}, &Bytes::size).size())) return;
  std::ranges::transform(messages, outbox_.lengths.begin(), &Bytes::size);
  MPI_Alltoall(outbox_.lengths.data(), 1, MPI_UINT64_T, inbox_.lengths.data(), 1, MPI_UINT64_T,
               group.communicator);
  make_room(group.size, {&inbox_, &outbox_});
  for (int to = 0; to < group.size; ++to) {
    std::ranges::copy(messages[to], outbox_.message(to, unit_));
    if (to != group.position) traffic_.bytes += messages[to].size();
  }
  const UnitType type(unit_);
  MPI_Alltoallv(outbox_.bytes.get(), outbox_.counts.data(), outbox_.offsets.data(), type,
                inbox_.bytes.get(), inbox_.counts.data(), inbox_.offsets.data(), type,
                group.communicator);
}

}  // namespace demo::mpi
