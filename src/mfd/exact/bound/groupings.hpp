#pragma once

#include <memory>
#include <optional>

#include "mfd/exact/bound/balanced_groups.hpp"

namespace mfd {

/// Edges of two cuts, and how many paths use them. Each of those paths takes one edge of each side,
/// and no other path takes any.
struct Group {
  std::size_t paths;
  std::vector<EdgeId> larger_side;
  /// Empty in the group of the paths that stay on one edge from cut to cut.
  std::vector<EdgeId> smaller_side;

  /// The weights that its paths can have, ascending; or none, where that is not worth knowing.
  ///
  /// If no part of the group balances, its paths link all its edges, and are just enough for a
  /// tree. Each then carries the surplus of the edges on one side of it.
  std::vector<Flow> possible_weights(const FlowGraph& graph, Ticks& ticks) const;
};

/// Ways to put k paths into groups. Every decomposition into k paths fits one of them.
class Groupings {
 public:
  /// One group of all paths. Each of the anchors needs a path of its own; the rest may go anywhere.
  Groupings(std::vector<EdgeId> anchors, std::size_t k)
      : k_(k),
        staying_(std::move(anchors)),
        groupings_(std::make_shared<List>(staying_.size() <= k ? 1 : 0)) {}

  /// The groupings between the gaps that follow two nodes, in an exact flow with only live edges.
  ///
  /// As in paths_between(), p paths link n edges into balanced groups: n - p of them, and one more
  /// for each cycle. Merging those that have cycles with as many others leaves exactly n - p
  /// groups, each with one path less than it has edges. Where k is close to the bound, few splits
  /// have so many. Nothing if n - p may be 0, or if listing them takes more than about `ticks`.
  static std::optional<Groupings> between(const FlowGraph& graph, NodeId first_gap,
                                          NodeId second_gap, std::size_t k, Ticks ticks,
                                          Budget& budget);

  std::size_t size() const { return groupings_->size(); }

  std::vector<Group> groups(std::size_t index) const;

  /// About how many ways there are to link the edges of the groups. It only steers the search.
  double effort() const;

 private:
  using List = const std::vector<Grouping>;

  std::size_t k_;
  /// The edges that are in both cuts, and the others.
  std::vector<EdgeId> staying_;
  std::vector<EdgeId> edges_;
  Subset in_first_cut_ = 0;
  /// The list is shared, since many searches may hold a copy of this object.
  std::shared_ptr<List> groupings_;
};

/// The search takes one grouping of each, in every combination.
using Cases = std::vector<Groupings>;

}  // namespace mfd
