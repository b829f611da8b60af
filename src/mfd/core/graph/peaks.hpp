#pragma once

#include <functional>
#include <vector>

#include "mfd/core/graph/types.hpp"

namespace mfd {

/// Two nodes, and the reads that run from one to the other.
struct Saddle {
  NodeId left;
  NodeId right;
  double reads;
};

/// Gets a saddle's reads, and the greatest depths on its two sides, the lower first.
using IsValley = std::function<bool(double reads, double lower_peak, double higher_peak)>;

/// Groups nodes around the peaks of their depth, and gives each its group, numbered in the order of
/// their first nodes. Saddles join groups from the heaviest down, unless they are valleys. So a
/// thin stretch goes with the side that it is tied to best, and is no bridge between two peaks.
std::vector<std::uint32_t> group_by_peaks(std::vector<double> depths, std::vector<Saddle> saddles,
                                          const IsValley& is_valley);

}  // namespace mfd
