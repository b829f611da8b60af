#pragma once

#include <functional>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// A set of runs (contiguous subpaths) of a few fixed paths without cycles. If it holds a run, it
/// also holds every run within that one.
class Windows {
 public:
  /// The set starts with all runs of the paths, or with none. The paths must outlive it.
  Windows(const std::vector<NodeList>& paths, bool is_full);

  /// Adds, or keeps only, the runs that lie in one of the lists. These throw Abandoned, and change
  /// nothing, if time runs out.
  void add(const std::vector<NodeList>& lists, Budget& budget);
  void keep(const std::vector<NodeList>& lists, Budget& budget);

  /// The runs that are maximal within their path, except those that `other` holds too. They are
  /// sorted, and distinct.
  std::vector<NodeList> longest(const Windows* other = nullptr) const;

 private:
  using Lengths = std::vector<std::vector<std::uint32_t>>;

  Lengths match(const std::vector<NodeList>& lists, Budget& budget) const;

  const std::vector<NodeList>& paths_;

  /// For each node of each path, the length of the longest run that ends there.
  Lengths lengths_;
};

/// Calls `see(inner, outer)` for each of the first lists that lies in one of the second.
void find_containing(const std::vector<NodeList>& inners, const std::vector<NodeList>& outers,
                     const std::function<void(std::size_t, std::size_t)>& see);

/// The lists that lie in no other list, sorted and each once.
std::vector<NodeList> maximal_lists(std::vector<NodeList> lists);

/// Drops each list of one node that has no weight, since such a node is no path.
std::vector<NodeList> without_bare_nodes(const InputGraph& graph, std::vector<NodeList> lists);

}  // namespace mfd
