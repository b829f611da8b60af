#pragma once

#include <chrono>
#include <ctime>

namespace mfd {

/// Tells whether a process of one thread is short of time: it waits neither for its input, nor for
/// its output, nor for a core.
class Pace {
 public:
  /// Judges the time since its last verdict, once that is long enough.
  bool is_always_busy() {
    const std::chrono::duration<double> passed = Clock::now() - since_;
    if (passed.count() < 0.08) return false;
    const double busy = static_cast<double>(std::clock() - processor_time_) / CLOCKS_PER_SEC;
    *this = {};
    return busy > 0.95 * passed.count();
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point since_ = Clock::now();
  std::clock_t processor_time_ = std::clock();
};

}  // namespace mfd
