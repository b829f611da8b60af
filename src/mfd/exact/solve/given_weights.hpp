#pragma once

#include "mfd/exact/solve/solve.hpp"

namespace mfd {

/// Throws Unsupported for a graph with subpaths or cycles, which the ILP for given weights cannot
/// express. So do the two solvers below.
void require_plain_routes(const Instance& instance);

/// The fewest paths whose weights are among the graph's given weights.
void solve_given_weights(const Instance& instance, const SolveOptions& options, Answer& answer,
                         Budget& budget);

/// The powers of `base`, and the edge flows too if `edge_flows` is set.
struct WeightGuess {
  Flow base;
  bool edge_flows;
};

/// A heuristic for the problem with any weights: the fewest paths with guessed weights, or with
/// edge flows those of greedy-width if they are fewer. That minimum bounds nothing from below, so
/// only the ordinary bound can prove the result optimal.
void solve_with_guessed_weights(const Instance& instance, WeightGuess guess,
                                const SolveOptions& options, Answer& answer, Budget& budget);

}  // namespace mfd
