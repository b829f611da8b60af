#include "mfd/bound/balanced_groups.hpp"

#include <algorithm>
#include <bit>

namespace mfd {
namespace {

using Subset = std::uint64_t;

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

/// Finds the nonempty subsets of sum 0 by meeting in the middle. False if there are too many.
bool list_balanced_subsets(const std::vector<Flow>& values, std::vector<Subset>& balanced,
                           Budget& budget) {
  constexpr std::size_t most_subsets = 20'000;
  const SubsetSums left = subset_sums(values, 0, values.size() / 2, 1);
  const SubsetSums right = subset_sums(values, values.size() / 2, values.size(), -1);
  budget.spend(4 * (left.size() + right.size()));
  auto match = right.begin();
  for (const auto& [sum, subset] : left) {
    while (match != right.end() && match->first < sum) ++match;
    for (auto other = match; other != right.end() && other->first == sum; ++other) {
      if ((subset | other->second) != 0) balanced.push_back(subset | other->second);
    }
    if (balanced.size() > most_subsets) return false;
  }
  return true;
}

/// A split into g groups is a chain of g balanced subsets, each inside the next, and the reverse.
std::size_t longest_chain(std::vector<Subset>& balanced, Budget& budget) {
  std::sort(balanced.begin(), balanced.end());
  std::vector<std::vector<Subset>> by_length;
  for (const Subset subset : balanced) {
    const auto inside = [&](Subset other) { return (other & ~subset) == 0; };
    std::size_t length = 0;
    for (; length < by_length.size(); ++length) {
      const auto found = std::find_if(by_length[length].begin(), by_length[length].end(), inside);
      budget.spend(static_cast<Ticks>(found - by_length[length].begin()) / 4);
      if (found == by_length[length].end()) break;
    }
    if (length == by_length.size()) by_length.emplace_back();
    by_length[length].push_back(subset);
  }
  return by_length.size();
}

}  // namespace

std::size_t paths_between(std::vector<Flow> from, std::vector<Flow> to, std::size_t most_exact,
                          Budget& budget) {
  const std::size_t pairs = cancel_equal_pairs(from, to);
  const std::size_t unmatched = from.size() + to.size();
  // With no equal pair left, a group has at least three flows, and one from each side.
  std::size_t groups = std::min({from.size(), to.size(), unmatched / 3});
  if (groups > 1 && unmatched <= most_exact) {
    for (const Flow flow : to) from.push_back(-flow);
    std::vector<Subset> balanced;
    if (list_balanced_subsets(from, balanced, budget)) groups = longest_chain(balanced, budget);
  }
  return pairs + unmatched - groups;
}

}  // namespace mfd
