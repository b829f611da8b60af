#include "mfd/exact/bound/cut_pairs.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/exact/bound/balanced_groups.hpp"
#include "mfd/exact/bound/tuning.hpp"

namespace mfd {
namespace {

/// The nodes that the fullest gaps follow.
std::vector<NodeId> fullest_gaps(const FlowGraph& graph) {
  const std::vector<std::int64_t> size = edges_over_gaps(graph);
  std::vector<NodeId> gaps(graph.sink());
  std::iota(gaps.begin(), gaps.end(), 0);
  std::ranges::stable_sort(gaps, std::greater(), [&](NodeId gap) { return size[gap]; });
  gaps.resize(std::min(gaps.size(), tuning::most_cuts));
  return gaps;
}

}  // namespace

CutPairs::CutPairs(const FlowGraph& graph, Budget& budget) : graph_(graph) {
  for (const NodeId gap : fullest_gaps(graph)) {
    if (budget.expired()) break;
    std::vector<Flow>& cut = cuts_.emplace_back(Cut{gap, {}}).flows;
    for (const Edge& edge : graph.edges()) {
      if (edge.tail <= gap && gap < edge.head) cut.push_back(edge.low);
    }
    std::ranges::sort(cut);
    budget.spend(graph.edge_count());
  }
  std::vector<Flow> common;
  for (std::size_t second = 0; second < cuts_.size() && !budget.expired(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      common.clear();
      std::ranges::set_intersection(cuts_[first].flows, cuts_[second].flows,
                                    std::back_inserter(common));
      const std::size_t unmatched =
          cuts_[first].flows.size() + cuts_[second].flows.size() - 2 * common.size();
      if (unmatched > 0)
        waiting_.push_back({first, second, common.size() + unmatched - 1, unmatched});
      budget.spend(2 * common.size() + unmatched);
    }
  }
  // Many unmatched flows cost more, and fall into more groups.
  const auto promise = [](const Pair& pair) { return 4 * pair.bound - pair.unmatched; };
  std::ranges::stable_sort(waiting_, {}, promise);
}

std::size_t CutPairs::advance(std::size_t known, Ticks ticks, Budget& budget) {
  for (const Ticks stop = budget.ticks() + ticks; !waiting_.empty() && budget.is_before(stop);
       waiting_.pop_back()) {
    Pair& pair = waiting_.back();
    const std::size_t wanted =
        std::max({known, tuning::most_slack + 1,
                  best_.empty() ? 0 : best_.front().bound + tuning::most_slack}) -
        tuning::most_slack;
    if (pair.bound < wanted) continue;
    if (pair.unmatched <= most_unmatched && Ticks{4} << pair.unmatched / 2 > ticks)
      break;  // it waits for a longer slice
    pair.bound = paths_between(cuts_[pair.first].flows, cuts_[pair.second].flows, most_unmatched,
                               wanted - 1, budget);
    if (pair.bound < wanted) continue;
    known = std::max(known, pair.bound);
    if (!best_.empty() && pair.bound > best_.front().bound) best_.clear();
    best_.push_back(pair);
  }
  return known;
}

void CutPairs::list_more(std::size_t k, Ticks ticks, Budget& budget) {
  // Above the bound, groupings overlap. That only pays in a long search.
  const std::size_t slack = ticks < 2'000'000 ? 0 : tuning::most_slack;
  std::ranges::stable_sort(best_, {}, &Pair::unmatched);
  const Ticks stop = budget.ticks() + ticks;
  for (Pair& pair : best_) {
    if (pair.bound + slack < k || pair.unmatched > most_unmatched || !budget.is_before(stop)) break;
    if (pair.listed_for == k) continue;
    const Ticks before = budget.ticks();
    auto groupings =
        Groupings::between(graph_, cuts_[pair.first].gap, cuts_[pair.second].gap, k, ticks, budget);
    if (groupings || ticks >= tuning::last_listing_attempt || budget.ticks() - before < ticks)
      pair.listed_for = k;
    if (groupings) listed_.push_back(std::move(*groupings));
  }
}

std::optional<Cases> CutPairs::better_cases(std::size_t k, Ticks ticks, Budget& budget) {
  if (std::exchange(k_, k) != k) {
    listed_.clear();
    pairs_given_ = 0;
  }
  const std::size_t before = listed_.size();
  list_more(k, ticks, budget);
  if (listed_.size() == before) return {};
  std::ranges::stable_sort(listed_, {}, &Groupings::effort);
  Cases cases;
  std::size_t combinations = 1;
  for (const Groupings& groupings : listed_) {
    if (!cases.empty() && (cases.size() == tuning::most_pairs ||
                           combinations * groupings.size() > tuning::most_combinations))
      continue;
    combinations *= groupings.size();
    cases.push_back(groupings);
  }
  listed_ = cases;
  if (cases.size() <= pairs_given_ && 4 * cases.front().effort() > effort_given_) return {};
  pairs_given_ = cases.size();
  effort_given_ = cases.front().effort();
  return cases;
}

}  // namespace mfd
