#pragma once

#include "mfd/fit/problem/reads.hpp"

namespace mfd {

/// The reads of one FitProblem. Those that ask the same of a path are one class.
class ChainReads {
 public:
  struct Class {
    double count;
    std::uint32_t origin;
  };
  struct Placement {
    std::uint32_t read_class;
    /// The first is in the origin. A chain that the others imply is left out. But if the read
    /// comes back to a chain, all follow the first, sorted and each as often as it is taken.
    Route chains;
  };

  ChainReads() = default;
  /// The reads are in terms of the graph's edges, which are chains.
  ChainReads(const FlowGraph& graph, std::vector<ReadRoutes> reads);

  bool empty() const { return classes_.empty(); }
  const std::vector<Class>& classes() const { return classes_; }
  std::size_t origin_count() const { return origin_count_; }
  const std::vector<Placement>& placements() const { return placements_; }
  /// The placements of one class are neighbours.
  std::span<const Placement> starting_on(EdgeId chain) const {
    return {placements_.data() + first_placement_[chain],
            placements_.data() + first_placement_[chain + 1]};
  }
  const std::vector<std::uint32_t>& origins_with(EdgeId chain) const {
    return origins_with_[chain];
  }

  /// The cost if no path holds any of them.
  double worst_cost() const { return worst_cost_; }

 private:
  std::vector<Class> classes_;
  std::size_t origin_count_ = 0;
  std::vector<Placement> placements_;
  std::vector<std::uint32_t> first_placement_;
  std::vector<std::vector<std::uint32_t>> origins_with_;
  double worst_cost_ = 0;
};

}  // namespace mfd
