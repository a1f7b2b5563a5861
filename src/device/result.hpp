// The value of a vector or a matrix that is only on the device, until the host reads it.
#pragma once

#include "device/residency.hpp"
#include "storage/matrix.hpp"
#include "storage/views.hpp"

namespace bitgb::gpu {

class Result : public Deferred, Cache {
 public:
  // Makes it fit to be a matrix's value. Its kernels must have been called by now, since a fork on
  // another thread may download it at once.
  static std::shared_ptr<const Deferred> finish(const std::shared_ptr<Result>& result) noexcept;
  static void publish(const std::shared_ptr<Result>& result, Matrix& matrix) noexcept {
    matrix.defer(finish(result));
  }
  // The time that the calling thread has spent on bringing results back since it last asked.
  static double take_download_seconds() noexcept;

  Content evaluate() const final;
  std::optional<Index> nvals() const final;

 protected:
  // A final class calls this first in its destructor.
  void withdraw() noexcept;

 private:
  // These may throw a Failure.
  virtual Content download() const = 0;
  virtual Index entries() const = 0;

  bool evict() noexcept final { return false; }
  void save_to_host() noexcept final;

  bool is_published_ = false;
  Lazy<Content> saved_;
};

}  // namespace bitgb::gpu
