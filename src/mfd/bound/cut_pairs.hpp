#pragma once

#include <vector>

#include "mfd/graph/budget.hpp"
#include "mfd/graph/flow_graph.hpp"

namespace mfd {

/// Every path crosses each gap of the topological order once. So the paths carry the flows over any
/// one gap to those over any other, adjacent or not, and paths_between() bounds their number.
/// Pairs of gaps are tried a slice of work at a time, the most promising first.
class CutPairs {
 public:
  /// The flow must be exact.
  CutPairs(const FlowGraph& graph, Budget& budget);

  /// The best bound found, or `known` if that is no better.
  std::size_t advance(std::size_t known, Ticks ticks, Budget& budget);

 private:
  struct Pair {
    std::size_t first;
    std::size_t second;
    /// The bound if the unmatched flows form a single group, and how many of those there are.
    std::size_t at_best;
    std::size_t unmatched;
  };

  std::vector<std::vector<Flow>> cuts_;
  /// The most promising last.
  std::vector<Pair> waiting_;
};

}  // namespace mfd
