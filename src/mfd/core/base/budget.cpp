#include "mfd/core/base/budget.hpp"

#include <algorithm>

namespace mfd {

constexpr double grace_seconds = 0.3;

void Budget::set_time_limit(double seconds) {
  limit_seconds_ = seconds;
  constexpr double longest = 1e9;  // keeps the deadline within the clock's range
  const std::chrono::duration<double> limit(std::min(seconds, longest));
  deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(limit);
}

void Budget::look_at_clock() {
  next_look_ = ticks_ + ticks_between_looks;
  if (is_cancelled_ != nullptr && (*is_cancelled_)()) set_time_limit(-grace_seconds);
  const double left = seconds_left();
  expired_ = left <= 0;
  overdue_ = left <= -grace_seconds;
  if (heartbeat_ != nullptr) (*heartbeat_)();
}

double Budget::seconds_left() const {
  return std::chrono::duration<double>(deadline_ - Clock::now()).count();
}

void Budget::abandon_if_overdue() const {
  if (overdue_) throw Abandoned("time ran out before a decomposition was found");
}

bool Budget::has_time_for(double seconds) const {
  return seconds <=
         std::max(seconds_left(), 0.0) + grace_seconds + std::max(limit_seconds_, 0.0) / 4;
}

Budget Budget::fork() const {
  Budget forked;
  forked.is_cancelled_ = is_cancelled_;
  forked.deadline_ = deadline_;
  forked.limit_seconds_ = limit_seconds_;
  forked.expired_ = expired_;
  forked.overdue_ = overdue_;
  return forked;
}

}  // namespace mfd
