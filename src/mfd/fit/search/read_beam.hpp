#pragma once

#include <bitset>

#include "mfd/fit/search/mixture.hpp"

namespace mfd {

/// Finds a cheap route for one path where there are reads. What a chain gains then depends on the
/// chains before it, so several routes are kept at each node, which differ in what a read may still
/// ask for.
///
/// Chains are swept in the order of their nodes. On a graph with cycles, a walk keeps the chains
/// that lead back, and the stretches between those are rerouted one at a time.
class ReadBeam {
 public:
  /// The problem and the budget must outlive the beam.
  ReadBeam(const FitProblem& problem, Budget& budget);

  /// The chains to take in place of `stretch`, which is a part of the path that leads only forward.
  /// `prices` is what each chain costs apart from the reads.
  Route best_route(const Mixture& mixture, std::size_t index, const Route& stretch,
                   const std::vector<double>& prices);

 private:
  /// Bit i is the chain that was swept i chains ago. For earlier ones the old route stands in.
  using History = std::bitset<256>;

  /// A placement, filed under the last of its chains to be swept.
  struct Closing {
    History chains;
    const ChainReads::Placement* placement;
    /// A class pays for passing its origin once, however many placements start there.
    bool pays;
    bool fits_history;
  };
  struct State {
    History history;
    double cost;
    /// The cost without what was paid at an origin for reads that are still to come.
    double rank;
    std::uint32_t step;
  };
  struct Step {
    EdgeId chain;
    std::uint32_t before;
  };

  void set_prices(const Mixture& mixture, std::size_t index, std::uint32_t first,
                  std::uint32_t last);
  std::vector<State>& keep_best(NodeId node, std::uint32_t position);

  const FitProblem& problem_;
  Budget& budget_;
  /// The chains as they are swept, and each one's position in that order.
  std::vector<EdgeId> order_;
  std::vector<std::uint32_t> position_;
  /// For each node, the position at which all routes into it are known.
  std::vector<std::uint32_t> reached_at_;
  /// For each position: the placements that close there, and the earliest position that one which
  /// closes there or later asks for.
  std::vector<Closing> closings_;
  std::vector<std::uint32_t> first_closing_;
  std::vector<std::uint32_t> earliest_asked_;

  // For the stretch at hand.
  Flags is_in_stretch_;
  Flags is_in_walk_;
  /// For each closing: what passing its origin costs, and what holding it then gains.
  std::vector<double> tolls_;
  std::vector<double> gains_;
  /// For each chain, the tolls of the placements that have not closed yet.
  std::vector<double> open_tolls_;
  std::vector<std::vector<State>> states_;
  std::vector<Step> steps_;
};

}  // namespace mfd
