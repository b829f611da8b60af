#include "mfd/cli/filter/usable_cores.hpp"

#include <sched.h>
#include <unistd.h>

#include <fstream>

#include "mfd/core/graph/types.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

namespace fs = std::filesystem;

bool lists_cpu(std::string_view controllers) {
  return (',' + std::string(controllers) + ',').find(",cpu,") != std::string::npos;
}

/// From lines of `ID:CONTROLLERS:GROUP`, where version 2 has no controllers.
std::string own_group(const fs::path& root, bool version_2) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(groups, id, ':') &&
                                           std::getline(groups, controllers, ':') &&
                                           std::getline(groups, group);) {
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return "/";
}

/// No quota reads `max` in version 2, and -1 in version 1.
std::optional<std::int64_t> quota_of(const fs::path& group, bool version_2) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (version_2) {
    std::ifstream(group / "cpu.max") >> quota >> period;
  } else if (std::ifstream(group / "cpu.cfs_quota_us") >> quota && quota > 0) {
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return {};
  return divide_up(quota, period);
}

}  // namespace

std::optional<std::int64_t> cpu_quota(const fs::path& root) {
  std::optional<std::int64_t> tightest;
  std::ifstream mounts(root / "proc/self/mountinfo");
  Fields fields;
  std::forward_list<std::string> storage;
  // A line is `ID PARENT DEVICE TOP-GROUP MOUNT-POINT ... - TYPE SOURCE OPTIONS`.
  for (std::string line; std::getline(mounts, line);) {
    if (line.find(" - cgroup") == std::string::npos) continue;
    split_fields(line, ' ', fields, storage);
    const bool version_2 = line.find(" - cgroup2 ") != std::string::npos;
    if (fields.size() < 8 || (!version_2 && !lists_cpu(fields.back()))) continue;
    fs::path group = root / fs::path(fields[4]).relative_path();
    for (const fs::path& step :
         "." / fs::path(own_group(root, version_2)).lexically_relative(fields[3])) {
      if (step == "..") break;  // the process's group is not under this mount
      const auto quota = quota_of(group /= step, version_2);
      if (quota && (!tightest || quota < tightest)) tightest = quota;
    }
  }
  return tightest;
}

int usable_cores() {
  cpu_set_t allowed;
  const std::int64_t cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                                 ? CPU_COUNT(&allowed)
                                 : sysconf(_SC_NPROCESSORS_ONLN);
  return cores <= 1 ? 1 : static_cast<int>(std::min(cores, cpu_quota("/").value_or(cores)));
}

}  // namespace mfd
