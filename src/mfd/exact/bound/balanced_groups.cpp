#include "mfd/exact/bound/balanced_groups.hpp"

#include <algorithm>
#include <span>

#include "mfd/exact/bound/tuning.hpp"

namespace mfd {
namespace {

/// Removes pairs of equal flows, and counts them. Some best split has each such pair as a group:
/// if the two lie in different groups, what remains of both groups balances too.
std::size_t cancel_equal_pairs(std::vector<Flow>& from, std::vector<Flow>& to) {
  std::ranges::sort(from);
  std::ranges::sort(to);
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

/// The sums of all subsets of these values, ascending.
SubsetSums subset_sums(const std::vector<Flow>& values, Subset among, Flow sign) {
  SubsetSums sums{{0, 0}};
  SubsetSums shifted;
  SubsetSums merged;
  for (; among != 0; among &= among - 1) {
    shifted = sums;
    for (auto& [sum, subset] : shifted) {
      sum += sign * values[std::countr_zero(among)];
      subset |= among & ~(among - 1);
    }
    merged.resize(2 * sums.size());
    std::ranges::merge(sums, shifted, merged.begin(), {}, &SubsetSums::value_type::first,
                       &SubsetSums::value_type::first);
    sums.swap(merged);
  }
  return sums;
}

/// The subsets of this total and of at most `largest` values, by meeting in the middle. Nothing if
/// there are too many.
std::optional<std::vector<Subset>> subsets_of_sum(const std::vector<Flow>& values, Subset among,
                                                  Flow total, std::size_t largest, Budget& budget) {
  if (size_of(among) > most_unmatched) return {};
  Subset upper = among;
  for (std::size_t count = size_of(among) / 2; count > 0; --count) upper &= upper - 1;
  const SubsetSums left = subset_sums(values, among ^ upper, 1);
  const SubsetSums right = subset_sums(values, upper, -1);
  std::vector<Subset> found;
  std::size_t seen = 0;
  auto match = right.begin();
  for (auto own = left.begin(); own != left.end() && seen <= tuning::most_balanced_subsets; ++own) {
    const Flow wanted = own->first - total;
    while (match != right.end() && match->first < wanted) ++match;
    for (auto other = match; other != right.end() && other->first == wanted; ++other, ++seen) {
      if (size_of(own->second | other->second) <= largest)
        found.push_back(own->second | other->second);
    }
  }
  budget.spend(100 + 4 * (left.size() + right.size() + seen));
  if (seen > tuning::most_balanced_subsets) return {};
  return found;
}

/// Splits values into balanced groups. Groups are taken by rising size, so each is no larger than
/// its share of what is left, and the last is whatever remains.
class Splits {
 public:
  Splits(const std::vector<Flow>& values, Subset among, std::int64_t work, Budget& budget)
      : among_(among), work_(work), budget_(budget) {
    auto balanced = subsets_of_sum(values, among, 0, size_of(among) / 2, budget);
    if (!balanced) {
      work_ = 0;
      return;
    }
    balanced_ = std::move(*balanced);
    std::erase(balanced_, 0);
    std::ranges::sort(balanced_, {},
                      [](Subset subset) { return std::pair(size_of(subset), subset); });
    budget.spend(40 * balanced_.size());
  }

  /// Shows `accept` each split into exactly so many groups. True if it accepts one, or if the work
  /// is used up.
  template <typename Accept>
  bool find(std::size_t groups, const Accept& accept) {
    const std::int64_t before = work_;
    chosen_.clear();
    const bool found = extend(balanced_, among_, groups, accept);
    budget_.spend(static_cast<Ticks>(before - work_));
    return found;
  }

 private:
  template <typename Accept>
  bool extend(std::span<const Subset> candidates, Subset left, std::size_t groups,
              const Accept& accept) {
    if (work_ <= 0) return true;
    if (groups == 1) {
      // Two last groups of one size come up in both orders.
      if (!chosen_.empty() && size_of(left) == size_of(chosen_.back()) && left < chosen_.back())
        return false;
      chosen_.push_back(left);
      const bool accepted = accept(chosen_);
      chosen_.pop_back();
      return accepted;
    }
    std::vector<Subset> disjoint;
    for (std::size_t at = 0;
         at < candidates.size() && size_of(candidates[at]) * groups <= size_of(left); ++at) {
      const Subset rest = left & ~candidates[at];
      std::span<const Subset> later = candidates.subspan(at + 1);
      work_ -= 10;
      if (groups > 2) {
        const auto end = std::ranges::partition_point(
            later, [&](Subset other) { return 2 * size_of(other) <= size_of(rest); });
        disjoint.clear();
        std::copy_if(later.begin(), end, std::back_inserter(disjoint),
                     [&](Subset other) { return (other & candidates[at]) == 0; });
        work_ -= (end - later.begin()) / 4;
        later = disjoint;
      }
      chosen_.push_back(candidates[at]);
      if (extend(later, rest, groups - 1, accept)) return true;
      chosen_.pop_back();
    }
    return false;
  }

  Subset among_;
  std::int64_t work_;
  Budget& budget_;
  std::vector<Subset> balanced_;
  Grouping chosen_;
};

/// The most groups, counting no further than `enough`. If the work runs out it returns `enough`,
/// which only weakens the bound.
std::size_t count_groups(const std::vector<Flow>& values, std::size_t enough, Budget& budget) {
  Splits splits(values, (Subset{1} << values.size()) - 1, tuning::most_splitting_steps, budget);
  std::size_t groups = 1;
  while (groups < enough && splits.find(groups + 1, [](const Grouping&) { return true; })) ++groups;
  return groups;
}

/// Appends the groupings that turn into this one when the pair of equals is taken out: the two were
/// a group, or in two groups that only balance together without them, or in one with others.
/// The last kind has no more groups than this one. False if they are too many.
bool add_pair(const std::vector<Flow>& values, const Grouping& grouping,
              std::pair<Subset, Subset> pair, bool may_join, std::vector<Grouping>& longer,
              Budget& budget) {
  const auto [one, other] = pair;
  longer.emplace_back(grouping).push_back(one | other);
  for (std::size_t at = 0; at < grouping.size(); ++at) {
    if (may_join) longer.emplace_back(grouping)[at] |= one | other;
    const auto parts = subsets_of_sum(values, grouping[at], -values[std::countr_zero(one)],
                                      most_in_subset, budget);
    if (!parts) return false;
    for (const Subset part : *parts) {
      longer.emplace_back(grouping).push_back((grouping[at] & ~part) | other);
      longer.back()[at] = part | one;
    }
  }
  return true;
}

}  // namespace

std::vector<Flow> flows_of(const FlowGraph& graph, std::span<const EdgeId> edges) {
  std::vector<Flow> flows(edges.size());
  std::ranges::transform(edges, flows.begin(), [&](EdgeId id) { return graph.edge(id).low; });
  return flows;
}

std::size_t paths_between(std::vector<Flow> from, std::vector<Flow> to, std::size_t most_exact,
                          std::size_t known, Budget& budget) {
  budget.spend(10 * (from.size() + to.size()));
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

std::optional<std::vector<Grouping>> list_groupings(const std::vector<Flow>& values,
                                                    std::size_t least, Ticks ticks,
                                                    Budget& budget) {
  Subset unmatched = 0;
  std::vector<std::pair<Subset, Subset>> pairs;
  for (std::size_t at = 0; at < values.size(); ++at) {
    Subset others = unmatched;
    while (others != 0 && values[std::countr_zero(others)] != -values[at]) others &= others - 1;
    const Subset twin = others & ~(others - 1);
    if (twin != 0) pairs.emplace_back(twin, Subset{1} << at);
    unmatched ^= twin != 0 ? twin : Subset{1} << at;
  }
  if (size_of(unmatched) > most_unmatched) return {};
  const auto least_before = [&](std::size_t later_pairs) {
    return least - std::min(least, later_pairs);
  };

  const Ticks stop = budget.ticks() + ticks;
  const auto is_over = [&] { return budget.ticks() > stop || budget.expired(); };
  std::vector<Grouping> found(unmatched == 0 && least <= pairs.size() ? 1 : 0);
  Splits splits(values, unmatched, static_cast<std::int64_t>(ticks), budget);
  for (std::size_t groups = std::max<std::size_t>(1, least_before(pairs.size())); unmatched != 0;
       ++groups) {
    const std::size_t before = found.size();
    const bool gave_up = splits.find(groups, [&](const Grouping& grouping) {
      found.push_back(grouping);
      budget.spend(tuning::ticks_per_grouping);
      return is_over();
    });
    if (gave_up) return {};
    if (found.size() == before) break;
  }
  for (std::size_t later = pairs.size(); later-- > 0;) {
    std::vector<Grouping> longer;
    for (const Grouping& grouping : found) {
      const std::size_t before = longer.size();
      if (!add_pair(values, grouping, pairs[later], grouping.size() >= least_before(later), longer,
                    budget))
        return {};
      budget.spend(tuning::ticks_per_grouping * (longer.size() - before));
      if (is_over()) return {};
    }
    found = std::move(longer);
  }
  return found;
}

}  // namespace mfd
