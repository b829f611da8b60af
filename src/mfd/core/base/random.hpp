#pragma once

#include <cstdint>

namespace mfd {

/// A small seeded generator. Unlike the standard distributions, it gives the same numbers with
/// every compiler, so that results do not depend on the build.
class Random {
 public:
  explicit Random(std::uint64_t seed = 1) : state_(seed) {}

  std::uint32_t next() {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<std::uint32_t>(state_ >> 32U);
  }
  std::size_t below(std::size_t limit) { return next() * std::uint64_t{limit} >> 32U; }
  /// A number that is at least 0 and less than 1.
  float fraction() { return static_cast<float>(next() >> 8U) / (1 << 24); }

 private:
  std::uint64_t state_;
};

}  // namespace mfd
