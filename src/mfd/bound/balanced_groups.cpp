#include "mfd/bound/balanced_groups.hpp"

#include <algorithm>
#include <bit>
#include <span>

namespace mfd {
namespace {

using Subset = std::uint64_t;

std::size_t size_of(Subset subset) { return static_cast<std::size_t>(std::popcount(subset)); }

/// Removes pairs of equal flows, and counts them. Some best split has each such pair as a group:
/// if the two lie in different groups, what remains of both groups balances too.
std::size_t cancel_equal_pairs(std::vector<Flow>& from, std::vector<Flow>& to) {
  std::sort(from.begin(), from.end());
  std::sort(to.begin(), to.end());
  std::size_t pairs = 0;
  std::size_t a = 0;
  std::size_t b = 0;
  while (a < from.size() || b < to.size()) {
    if (b == to.size() || (a < from.size() && from[a] < to[b])) {
      from[a - pairs] = from[a];
      ++a;
    } else if (a == from.size() || to[b] < from[a]) {
      to[b - pairs] = to[b];
      ++b;
    } else {
      ++pairs, ++a, ++b;
    }
  }
  from.resize(a - pairs);
  to.resize(b - pairs);
  return pairs;
}

using SubsetSums = std::vector<std::pair<Flow, Subset>>;

/// The sums of all subsets of values[first, end), ascending.
SubsetSums subset_sums(const std::vector<Flow>& values, std::size_t first, std::size_t end,
                       Flow sign) {
  SubsetSums sums{{0, 0}};
  SubsetSums shifted;
  SubsetSums merged;
  for (std::size_t at = first; at < end; ++at) {
    shifted = sums;
    for (auto& [sum, subset] : shifted) {
      sum += sign * values[at];
      subset |= Subset{1} << at;
    }
    merged.resize(2 * sums.size());
    std::merge(sums.begin(), sums.end(), shifted.begin(), shifted.end(), merged.begin());
    sums.swap(merged);
  }
  return sums;
}

/// Finds the subsets of sum 0 that hold at most half the values, by meeting in the middle.
/// False if there are too many.
bool list_balanced_subsets(const std::vector<Flow>& values, std::vector<Subset>& balanced,
                           Budget& budget) {
  constexpr std::size_t most_subsets = 300'000;
  std::size_t seen = 0;
  const SubsetSums left = subset_sums(values, 0, values.size() / 2, 1);
  const SubsetSums right = subset_sums(values, values.size() / 2, values.size(), -1);
  budget.spend(4 * (left.size() + right.size()));
  auto match = right.begin();
  for (const auto& [sum, subset] : left) {
    while (match != right.end() && match->first < sum) ++match;
    for (auto other = match; other != right.end() && other->first == sum; ++other) {
      const Subset whole = subset | other->second;
      if (whole != 0 && 2 * size_of(whole) <= values.size()) balanced.push_back(whole);
      ++seen;
    }
    if (seen > most_subsets) break;
  }
  budget.spend(4 * seen);
  if (seen > most_subsets) return false;
  return true;
}

/// Whether `values` values can be split into so many groups. `candidates` are their balanced
/// subsets by rising size. Groups are taken in that order, so each is no larger than its share of
/// what is left, and the last is whatever remains. Once `work` is used up the answer is yes, which
/// is safe.
bool can_split(std::span<const Subset> candidates, std::size_t values, std::size_t groups,
               std::int64_t& work) {
  if (groups <= 1 || work <= 0) return true;
  std::vector<Subset> disjoint;
  for (std::size_t at = 0; at < candidates.size() && size_of(candidates[at]) * groups <= values;
       ++at) {
    if (groups == 2) return true;
    const std::size_t left = values - size_of(candidates[at]);
    const auto later = candidates.subspan(at + 1);
    const auto end = std::partition_point(later.begin(), later.end(),
                                          [&](Subset other) { return 2 * size_of(other) <= left; });
    disjoint.clear();
    std::copy_if(later.begin(), end, std::back_inserter(disjoint),
                 [&](Subset other) { return (other & candidates[at]) == 0; });
    work -= 10 + (end - later.begin()) / 4;
    if (can_split(disjoint, left, groups - 1, work)) return true;
  }
  return false;
}

/// The most groups, counting no further than `enough`. The values of `apart` do not form a group of
/// their own.
std::size_t count_groups(const std::vector<Flow>& values, std::size_t enough, Budget& budget,
                         Subset apart = 0) {
  constexpr std::int64_t most_work = 2'000'000;
  std::vector<Subset> balanced;
  if (!list_balanced_subsets(values, balanced, budget)) return enough;
  std::erase(balanced, apart);
  std::vector<std::vector<Subset>> by_size(balanced.empty() ? 0 : values.size());
  for (const Subset subset : balanced) by_size[size_of(subset)].push_back(subset);
  balanced.clear();
  for (const std::vector<Subset>& subsets : by_size)
    balanced.insert(balanced.end(), subsets.begin(), subsets.end());
  std::int64_t work = most_work;
  std::size_t groups = 1;
  while (groups < enough && can_split(balanced, values.size(), groups + 1, work)) ++groups;
  budget.spend(static_cast<Ticks>(most_work - work));
  return groups;
}

}  // namespace

std::vector<Flow> flows_of(const FlowGraph& graph, std::span<const EdgeId> edges) {
  std::vector<Flow> flows(edges.size());
  std::ranges::transform(edges, flows.begin(), [&](EdgeId id) { return graph.edge(id).low; });
  return flows;
}

std::size_t paths_between(std::vector<Flow> from, std::vector<Flow> to, std::size_t most_exact,
                          std::size_t known, Budget& budget) {
  const std::size_t pairs = cancel_equal_pairs(from, to);
  const std::size_t unmatched = from.size() + to.size();
  if (pairs + unmatched <= known) return known;
  // With no equal pair left, a group has at least three flows, and one from each side.
  std::size_t groups = std::min({from.size(), to.size(), unmatched / 3, pairs + unmatched - known});
  if (groups > 1 && unmatched <= most_exact) {
    for (const Flow flow : to) from.push_back(-flow);
    groups = count_groups(from, groups, budget);
  }
  return pairs + unmatched - groups;
}

std::vector<Flow> undivided_flows(std::vector<Flow> from, std::vector<Flow> to, std::size_t paths,
                                  Budget& budget) {
  constexpr std::size_t most_unmatched = 20;
  std::vector<Flow> undivided = from;
  const std::size_t pairs = cancel_equal_pairs(from, to);
  const std::size_t unmatched = from.size() + to.size();
  if (unmatched > most_unmatched || pairs + unmatched < paths) return {};
  std::vector<Flow> values = from;
  for (const Flow flow : to) values.push_back(-flow);
  const std::size_t groups = pairs + unmatched - paths;
  if (values.empty()) return undivided;
  if (count_groups(values, groups + 1, budget) > groups) return {};
  // Take a best split that parts this pair. Making each other pair a group merges two groups that
  // are not these two, or it would gain one. That leaves a split of the unmatched and this pair.
  std::erase_if(undivided, [&](Flow flow) {
    if (std::ranges::count(values, flow) + std::ranges::count(values, -flow) > 0) return true;
    std::vector<Flow> with_pair = values;
    with_pair.insert(with_pair.end(), {flow, -flow});
    return count_groups(with_pair, groups + 1, budget, Subset{3} << unmatched) > groups;
  });
  return undivided;
}

}  // namespace mfd
