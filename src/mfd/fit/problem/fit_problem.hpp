#pragma once

#include <optional>

#include "mfd/core/graph/walks.hpp"
#include "mfd/fit/problem/chain_reads.hpp"

namespace mfd {

/// Measured weights as the searches see them. Its edges are the chains that lie on some walk.
struct FitProblem {
  struct Chain {
    /// In the measured graph.
    std::vector<EdgeId> edges;
    /// Ascending.
    std::vector<Flow> weights;
    double mean = 0;
    /// The constraints whose first step it is in.
    std::vector<std::uint32_t> opens;
  };

  /// It may have cycles, and its nodes are sorted by components.
  FlowGraph graph;
  /// Each node's strongly connected component, in topological order.
  std::vector<std::uint32_t> rank;
  std::vector<Chain> chains;
  /// Some path must contain each: the subpaths, and the chains that a model wants covered.
  std::vector<Subpath> constraints;
  ChainReads reads;
  Mirrors mirrors;

  bool is_on_cycle(EdgeId chain) const {
    return rank[graph.edge(chain).tail] == rank[graph.edge(chain).head];
  }
  /// Flags the chains that have a measurement of this weight or more.
  Flags chains_from(Flow weight) const;
  void add_constraint(Subpath constraint);
  /// What the walk puts on each measurement: of two mirror images, the first gets the passes of
  /// both.
  std::vector<Use> on_one_strand(std::vector<Use> uses) const;
  /// The chains of a walk in the measured graph; none if it lies in another part.
  std::vector<Use> chains_of(const CountedWalk& walk) const;
  /// The walk in the measured graph.
  CountedWalk expand(Flow weight, const std::vector<Use>& uses) const;
};

/// The problem whole, or with `separate` its parts that share only the source and the sink.
/// Nothing if a subpath has a step that lies on no walk. No walk takes a `shunned` edge.
std::optional<std::vector<FitProblem>> make_fit_problems(const Problem& measured, bool separate,
                                                         std::vector<ReadRoutes> reads = {},
                                                         const std::vector<EdgeId>& shunned = {});

}  // namespace mfd
