#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <stdexcept>

namespace mfd {

/// Counted work, a few nanoseconds a tick. Schedules use ticks, not the clock, so that runs repeat.
using Ticks = std::uint64_t;

/// More than any run takes, and far enough below the largest number to add to it.
inline constexpr Ticks endless_ticks = Ticks{1} << 62U;

/// Thrown where work has to stop and has nothing to show for itself. The message says why.
class Abandoned : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The work done on one graph, and its deadline.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;
  using Heartbeat = std::function<void()>;

  /// `heartbeat` is called whenever the clock is read, so never for a graph that is quick.
  explicit Budget(const Heartbeat* heartbeat = nullptr) : heartbeat_(heartbeat) {}

  /// Once this returns true, time is up. It is asked whenever the clock is read, also by forks.
  void set_cancellation(const std::function<bool()>* is_cancelled) { is_cancelled_ = is_cancelled; }

  /// Sets the deadline to so many seconds from now.
  void set_time_limit(double seconds);

  void spend(Ticks ticks) {
    ticks_ += ticks;
    if (ticks_ >= next_look_) look_at_clock();
  }
  void look_at_clock();

  Ticks ticks() const { return ticks_; }
  bool expired() const { return expired_; }
  /// Whether a slice of work that ends at this count of ticks may go on.
  bool is_before(Ticks stop) const { return ticks_ < stop && !expired_; }
  double seconds_left() const;

  /// For steps without which there is no answer at all: they may run a little past the deadline.
  void abandon_if_overdue() const;

  /// Whether a last step of this length would end soon enough after the deadline: within a quarter
  /// of the limit, and a little more.
  bool has_time_for(double seconds) const;

  /// A budget for another thread, with the same deadline and a count of its own.
  Budget fork() const;

 private:
  static constexpr Ticks ticks_between_looks = 100'000;

  const Heartbeat* heartbeat_;
  const std::function<bool()>* is_cancelled_ = nullptr;
  Clock::time_point deadline_ = Clock::time_point::max();
  double limit_seconds_ = 0;
  Ticks ticks_ = 0;
  Ticks next_look_ = ticks_between_looks;
  bool expired_ = false;
  bool overdue_ = false;
};

}  // namespace mfd
