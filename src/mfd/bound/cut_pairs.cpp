#include "mfd/bound/cut_pairs.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/bound/balanced_groups.hpp"

namespace mfd {
namespace {

constexpr std::size_t most_cuts = 48;
constexpr std::size_t most_unmatched = 32;

/// The nodes that the fullest gaps follow.
std::vector<NodeId> fullest_gaps(const FlowGraph& graph) {
  const std::vector<std::int64_t> size = edges_over_gaps(graph);
  std::vector<NodeId> gaps(graph.sink());
  std::iota(gaps.begin(), gaps.end(), 0);
  std::stable_sort(gaps.begin(), gaps.end(), [&](NodeId a, NodeId b) { return size[a] > size[b]; });
  gaps.resize(std::min(gaps.size(), most_cuts));
  return gaps;
}

}  // namespace

CutPairs::CutPairs(const FlowGraph& graph, Budget& budget) {
  for (const NodeId gap : fullest_gaps(graph)) {
    if (budget.expired()) break;
    std::vector<Flow>& cut = cuts_.emplace_back();
    for (const Edge& edge : graph.edges()) {
      if (edge.tail <= gap && gap < edge.head) cut.push_back(edge.low);
    }
    std::sort(cut.begin(), cut.end());
    budget.spend(graph.edge_count());
  }
  std::vector<Flow> common;
  for (std::size_t second = 0; second < cuts_.size() && !budget.expired(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      common.clear();
      std::set_intersection(cuts_[first].begin(), cuts_[first].end(), cuts_[second].begin(),
                            cuts_[second].end(), std::back_inserter(common));
      const std::size_t unmatched = cuts_[first].size() + cuts_[second].size() - 2 * common.size();
      if (unmatched > 0)
        waiting_.push_back({first, second, common.size() + unmatched - 1, unmatched});
      budget.spend(2 * common.size() + unmatched);
    }
  }
  // Many unmatched flows cost more, and fall into more groups.
  const auto promise = [](const Pair& pair) { return 4 * pair.at_best - pair.unmatched; };
  std::stable_sort(waiting_.begin(), waiting_.end(),
                   [&](const Pair& a, const Pair& b) { return promise(a) < promise(b); });
}

std::size_t CutPairs::advance(std::size_t known, Ticks ticks, Budget& budget) {
  for (const Ticks stop = budget.ticks() + ticks;
       !waiting_.empty() && budget.ticks() < stop && !budget.expired(); waiting_.pop_back()) {
    const Pair& pair = waiting_.back();
    if (pair.at_best <= known) continue;
    if (pair.unmatched <= most_unmatched && Ticks{4} << pair.unmatched / 2 > ticks)
      break;  // it waits for a longer slice
    known = paths_between(cuts_[pair.first], cuts_[pair.second], most_unmatched, known, budget);
  }
  return known;
}

}  // namespace mfd
