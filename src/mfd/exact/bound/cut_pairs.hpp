#pragma once

#include "mfd/exact/bound/groupings.hpp"

namespace mfd {

/// Every path crosses each gap of the topological order once. So the paths carry the flows over any
/// one gap to those over any other, adjacent or not, and paths_between() bounds their number.
/// Pairs of gaps are tried a slice of work at a time, the most promising first.
class CutPairs {
 public:
  /// The flow must be exact, have only live edges, and outlive this.
  CutPairs(const FlowGraph& graph, Budget& budget);

  /// The best bound found, or `known` if that is no better.
  std::size_t advance(std::size_t known, Ticks ticks, Budget& budget);

  /// The groupings of the pairs that leave k paths the least freedom.
  /// Nothing unless they promise a much shorter search than those last given for this k.
  std::optional<Cases> better_cases(std::size_t k, Ticks ticks, Budget& budget);

 private:
  struct Cut {
    NodeId gap;
    std::vector<Flow> flows;
  };
  struct Pair {
    std::size_t first;
    std::size_t second;
    /// Until the pair is tried, this is its bound if the unmatched flows form a single group.
    std::size_t bound;
    std::size_t unmatched;
    /// The last k for which its groupings were listed.
    std::size_t listed_for = 0;
  };

  void list_more(std::size_t k, Ticks ticks, Budget& budget);

  const FlowGraph& graph_;
  std::vector<Cut> cuts_;
  /// The pairs that are still to be tried, with the most promising last.
  std::vector<Pair> waiting_;
  /// The pairs that have reached the highest bound so far.
  std::vector<Pair> best_;

  std::size_t k_ = 0;
  /// The groupings that have been listed for `k_`, by rising effort.
  Cases listed_;
  double effort_given_ = 0;
  std::size_t pairs_given_ = 0;
};

}  // namespace mfd
