#include "device/result.hpp"

namespace bitgb::gpu {

void Result::publish(const std::shared_ptr<Result>& result, Matrix& matrix) noexcept {
  result->enlist();
  result->is_published_ = true;
  matrix.defer(result);
}

void Result::withdraw() noexcept {
  if (is_published_) delist();
}

// There is no other copy to fall back on, so a failure here is an error under any setting.
Content Result::evaluate() const {
  if (const Content* saved = saved_.peek()) return *saved;
  try {
    return download();
  } catch (const Failure& failure) {
    give_up(failure);
    raise(failure);
  }
}

std::optional<Index> Result::nvals() const {
  if (const Content* saved = saved_.peek()) return saved->nvals();
  try {
    return entries();
  } catch (const Failure& failure) {
    give_up(failure);
    return std::nullopt;  // the host can still count, if it can download
  }
}

void Result::save_to_host() noexcept {
  try {
    saved_.get([&] { return download(); });
  } catch (...) {  // NOLINT(bugprone-empty-catch): a fork cannot fail, so the child's read does
  }
}

}  // namespace bitgb::gpu
