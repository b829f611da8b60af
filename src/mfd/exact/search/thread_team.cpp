#include "mfd/exact/search/thread_team.hpp"

#include <sys/resource.h>

#include <algorithm>

namespace mfd {
namespace {

/// A thread's stack and heap take address space even while unused. Half of it is left for the work.
std::size_t threads_that_fit() {
  constexpr rlim_t bytes_each = 72 << 20;
  rlim_t most_bytes = RLIM_INFINITY;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      most_bytes = std::min(most_bytes, limit.rlim_cur);
  }
  return 1 + most_bytes / 2 / bytes_each;
}

}  // namespace

ThreadTeam::ThreadTeam(int threads) {
  const auto wanted = static_cast<std::size_t>(std::min(threads, arena_.max_concurrency()));
  const auto help = [this] {
    try {
      arena_.execute([this] { lifetime_.wait(); });
    } catch (const std::bad_alloc&) {  // it could not join in
    }
  };
  try {
    for (const std::size_t most = std::min(wanted, threads_that_fit()); helpers_.size() + 1 < most;)
      helpers_.emplace_back(help);
  } catch (const std::system_error&) {  // the system has no more
  }
  if (helpers_.size() + 1 < wanted) cut_to_ = helpers_.size() + 1;
}

}  // namespace mfd
