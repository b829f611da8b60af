#include "mfd/cli/filter/usable_cores.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <map>

namespace mfd::test {
namespace {

std::optional<std::int64_t> quota_with(const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = testing::TempDir() + "mfd-cgroups-" + std::to_string(getpid());
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  }
  const auto quota = cpu_quota(root);
  std::filesystem::remove_all(root);
  return quota;
}

TEST(CpuQuota, IsTheTightestOfTheNestedGroups) {
  EXPECT_EQ(quota_with({{"proc/self/cgroup", "0::/jobs/7/step"},
                        {"proc/self/mountinfo",
                         "30 2 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw"},
                        {"sys/fs/cgroup/jobs/cpu.max", "800000 100000"},
                        {"sys/fs/cgroup/jobs/7/cpu.max", "250000 100000"},
                        {"sys/fs/cgroup/jobs/7/step/cpu.max", "max 100000"},
                        {"sys/fs/cgroup/jobs/8/cpu.max", "100000 100000"}}),
            3);
}

TEST(CpuQuota, IsFoundInVersionOneInsideAndOutsideAContainer) {
  for (const std::string top : {"/", "/docker/a"}) {
    const std::string group = top == "/" ? "cg/docker/a/" : "cg/";
    for (const std::string quota : {"200000", "-1"}) {
      EXPECT_EQ(quota_with({{"proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/docker/a\n0::/"},
                            {"proc/self/mountinfo",
                             "33 32 0:30 " + top + " /cg rw - cgroup cgroup rw,cpu,cpuacct"},
                            {group + "cpu.cfs_quota_us", quota},
                            {group + "cpu.cfs_period_us", "100000"}})
                    .value_or(0),
                quota == "-1" ? 0 : 2);
    }
  }
  EXPECT_EQ(quota_with({}), std::nullopt);
}

}  // namespace
}  // namespace mfd::test
