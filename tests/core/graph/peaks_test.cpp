#include "mfd/core/graph/peaks.hpp"

#include <gtest/gtest.h>

namespace mfd {
namespace {

using Groups = std::vector<std::uint32_t>;

bool is_under_a_tenth(double reads, double lower_peak, double /*higher_peak*/) {
  return reads < lower_peak / 10;
}

TEST(Peaks, AThinStretchIsNoBridge) {
  EXPECT_EQ(group_by_peaks({50, 2, 50}, {{0, 1, 2}, {1, 2, 1}}, is_under_a_tenth),
            (Groups{0, 0, 1}));
  EXPECT_EQ(group_by_peaks({50, 2, 50}, {{0, 1, 1}, {1, 2, 2}}, is_under_a_tenth),
            (Groups{0, 1, 1}));
}

TEST(Peaks, AHeavierWayKeepsTwoPeaksTogether) {
  EXPECT_EQ(group_by_peaks({50, 40, 50}, {{0, 2, 1}, {0, 1, 40}, {1, 2, 40}}, is_under_a_tenth),
            (Groups{0, 0, 0}));
}

TEST(Peaks, GroupsMayInterleaveAndAreNumberedByTheirFirstNodes) {
  EXPECT_EQ(
      group_by_peaks({30, 90, 30, 90, 5}, {{1, 3, 90}, {0, 2, 30}, {0, 1, 1}}, is_under_a_tenth),
      (Groups{0, 1, 0, 1, 2}));
}

}  // namespace
}  // namespace mfd
