#include "device/result.hpp"

#include "device/history.hpp"

namespace bitgb::gpu {
namespace {

thread_local double download_seconds = 0;

}  // namespace

std::shared_ptr<const Deferred> Result::finish(const std::shared_ptr<Result>& result) noexcept {
  result->enlist();
  result->is_published_ = true;
  return result;
}

double Result::take_download_seconds() noexcept { return std::exchange(download_seconds, 0); }

void Result::withdraw() noexcept {
  if (is_published_) delist();
}

// There is no other copy to fall back on, so a failure here is an error under any setting.
Content Result::evaluate() const {
  if (const Content* saved = saved_.peek()) return *saved;
  try {
    Content content;
    download_seconds += seconds_of([&] { content = download(); });
    return content;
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
