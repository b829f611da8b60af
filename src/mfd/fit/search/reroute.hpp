#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/search/mixture.hpp"
#include "mfd/fit/search/read_beam.hpp"

namespace mfd {

/// Gives one path a cheaper route, at its weight and with the others left as they are. Without
/// cycles that is a shortest path. With cycles, negative cycles of its counts are cancelled. Reads
/// take a beam search.
class Rerouter {
 public:
  Rerouter(const FitProblem& problem, Budget& budget);

  /// The path keeps the constraints that it alone meets. Before that it takes the `wanted` chains,
  /// and keeps off the `excluded` one, where it can. Returns whether its route changed.
  bool reroute(Mixture& mixture, std::size_t index, const Route& wanted = {},
               EdgeId excluded = none);

 private:
  struct ChainPrices {
    /// The path's passes, and what it gets for making any.
    Flow count;
    double bonus;
    /// What one pass more costs, and one fewer.
    double more;
    double fewer;

    double& price(Flow step) { return step > 0 ? more : fewer; }
  };
  struct Node {
    double distance;
    /// By a pass more along its edge, or a pass fewer against it.
    Use reached_by;
    NodeId mark;
  };

  void set_prices(const Mixture& mixture, double weight, EdgeId id);
  bool take(Mixture& mixture, std::size_t index, Uses uses) const;
  bool take_shortest_path(Mixture& mixture, std::size_t index);
  bool follow_reads(Mixture& mixture, std::size_t index);
  bool cancel_cycles(Mixture& mixture, std::size_t index);
  bool shorten_distances();
  std::vector<Uses> find_cycles();
  Flow best_repeats(const Mixture& mixture, double weight, const Uses& cycle) const;

  const FlowGraph& graph_;
  Budget& budget_;
  std::vector<ChainPrices> chains_;
  std::vector<Node> nodes_;
  /// Null without reads.
  std::unique_ptr<ReadBeam> beam_;
  double unreachable_cost_ = 0;
  /// Whether a route is taken even if it costs more.
  bool is_forced_ = false;
};

}  // namespace mfd
