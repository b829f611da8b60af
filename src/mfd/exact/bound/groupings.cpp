#include "mfd/exact/bound/groupings.hpp"

#include <algorithm>
#include <bit>

#include "mfd/exact/bound/tuning.hpp"

namespace mfd {

std::vector<Flow> Group::possible_weights(const FlowGraph& graph, Ticks& ticks) const {
  if (smaller_side.size() < 2 || paths > tuning::most_paths_through_a_node) return {};
  std::vector<Flow> values = flows_of(graph, larger_side);
  // A part and the rest have opposite surpluses, so one edge can stay out of every part.
  for (const EdgeId id : std::span(smaller_side).subspan(1)) values.push_back(-graph.edge(id).low);
  std::vector<Flow> sums{0};
  std::vector<Flow> shifted;
  std::vector<Flow> merged;
  for (const Flow value : values) {
    if (std::ranges::binary_search(sums, -value)) return {};
    shifted = sums;
    for (Flow& sum : shifted) sum += value;
    merged.resize(2 * sums.size());
    merged.erase(std::ranges::set_union(sums, shifted, merged.begin()).out, merged.end());
    sums.swap(merged);
    ticks += 20 + 3 * sums.size();
  }
  const auto zero = std::ranges::lower_bound(sums, 0);
  std::reverse(sums.begin(), zero);
  std::transform(sums.begin(), zero, sums.begin(), std::negate<>());
  merged.clear();
  std::set_union(sums.begin(), zero, zero + 1, sums.end(), std::back_inserter(merged));
  return merged;
}

std::optional<Groupings> Groupings::between(const FlowGraph& graph, NodeId first_gap,
                                            NodeId second_gap, std::size_t k, Ticks ticks,
                                            Budget& budget) {
  Groupings made({}, k);
  std::vector<Flow> values;
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    const bool in_first = edge.tail <= first_gap && first_gap < edge.head;
    const bool in_second = edge.tail <= second_gap && second_gap < edge.head;
    if (in_first && in_second) made.staying_.push_back(id);
    if (in_first == in_second) continue;
    if (values.size() == most_in_subset) return {};
    made.in_first_cut_ |= Subset{in_first} << values.size();
    values.push_back(in_first ? edge.low : -edge.low);
    made.edges_.push_back(id);
  }
  budget.spend(graph.edge_count());
  const std::size_t edges = values.size() + made.staying_.size();
  if (edges <= k) return {};
  auto found = list_groupings(values, edges - k, ticks, budget);
  if (!found) return {};
  // Each further group frees a path, which only an edge of both cuts can take.
  if (made.staying_.empty())
    std::erase_if(*found, [&](const Grouping& grouping) { return grouping.size() > edges - k; });
  made.groupings_ = std::make_shared<List>(std::move(*found));
  return made;
}

std::vector<Group> Groupings::groups(std::size_t index) const {
  std::vector<Group> groups;
  std::size_t left = k_;
  for (const Subset members : (*groupings_)[index]) {
    Group& group = groups.emplace_back(Group{size_of(members) - 1, {}, {}});
    for (Subset bits = members; bits != 0; bits &= bits - 1) {
      const int at = std::countr_zero(bits);
      ((in_first_cut_ >> at & 1U) != 0 ? group.larger_side : group.smaller_side)
          .push_back(edges_[at]);
    }
    if (group.larger_side.size() < group.smaller_side.size())
      group.larger_side.swap(group.smaller_side);
    left -= group.paths;
  }
  if (left > 0) groups.push_back({left, staying_, {}});
  return groups;
}

double Groupings::effort() const {
  double total = 0;
  for (const Grouping& grouping : *groupings_) {
    double forests = 1;
    for (const Subset members : grouping) {
      const std::size_t first = size_of(members & in_first_cut_);
      const std::size_t second = size_of(members) - first;
      // The spanning trees, of which each inner link leaves about half with positive weights.
      for (std::size_t at = 1; at < first; ++at)
        forests *= static_cast<double>(second) / (at < second ? 2 : 1);
      for (std::size_t at = 1; at < second; ++at) forests *= static_cast<double>(first);
    }
    total += forests;
  }
  return total;
}

}  // namespace mfd
