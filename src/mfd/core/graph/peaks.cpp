#include "mfd/core/graph/peaks.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

namespace mfd {

std::vector<std::uint32_t> group_by_peaks(std::vector<double> depths, std::vector<Saddle> saddles,
                                          const IsValley& is_valley) {
  boost::disjoint_sets_with_storage<> sets(depths.size());
  std::ranges::stable_sort(saddles, std::greater(), &Saddle::reads);
  for (const auto& [left, right, reads] : saddles) {
    const auto [lower, higher] =
        std::minmax({depths[sets.find_set(left)], depths[sets.find_set(right)]});
    if (is_valley(reads, lower, higher)) continue;
    sets.union_set(left, right);
    depths[sets.find_set(left)] = higher;
  }
  std::vector<std::uint32_t> groups(depths.size(), none);
  std::uint32_t count = 0;
  for (NodeId node = 0; node < groups.size(); ++node) {
    std::uint32_t& group = groups[sets.find_set(node)];
    if (group == none) group = count++;
    groups[node] = group;
  }
  return groups;
}

}  // namespace mfd
