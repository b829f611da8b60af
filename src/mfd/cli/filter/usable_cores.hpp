#pragma once

#include <filesystem>
#include <optional>

namespace mfd {

/// The tightest CPU quota, in whole cores, of the process's control groups and those above them,
/// in either version. `root` is where /proc and /sys are found.
std::optional<std::int64_t> cpu_quota(const std::filesystem::path& root);

/// The cores that the process may run on, or fewer under a quota.
int usable_cores();

}  // namespace mfd
