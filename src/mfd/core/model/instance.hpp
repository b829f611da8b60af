#pragma once

#include <algorithm>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/core/graph/make_problem.hpp"

namespace mfd {

/// A valid graph in both its forms.
struct Instance {
  InputGraph input;
  Problem problem;

  /// The weights are measurements that only a fit or a correction can take.
  bool is_no_flow = false;

  /// Makes the problem. Throws InvalidGraph.
  static Instance of(InputGraph graph) {
    Instance instance{std::move(graph), {}};
    instance.problem = make_problem(instance.input);
    instance.check_for_flow();
    return instance;
  }

  void check_for_flow() {
    is_no_flow = input.decimals > max_decimals || has_both_strands() ||
                 (!input.intervals && find_unbalanced_node(problem.graph) != none);
  }

  const char* why_no_flow() const {
    return has_both_strands() ? "the graph joins its two strands, as at an inverted repeat; only "
                                "mfd-fit takes that, with its default model"
                              : "the weights are measurements, and no exact flow; pass them "
                                "through mfd-correct first";
  }

  /// Sets the given weights. Heavy ones call for a higher cap on unlimited edges.
  void allow_only(std::vector<Flow> weights) {
    std::ranges::sort(weights);
    weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
    input.weights = std::move(weights);
    if (problem.cap > 0) problem = make_problem(input);
  }

  /// Intervals need not be conserved, not even where each is a single value.
  bool is_surely_feasible() const {
    return !input.intervals && problem.subpaths.empty() && !has_cycles() &&
           problem.graph.is_exact();
  }
  bool has_both_strands() const { return !problem.mirrors.empty(); }
  bool has_cycles() const { return !problem.graph.is_acyclic(); }
  /// Whether the graph needs the solver for walks, which also copes with gaps in subpaths.
  bool needs_walks() const { return has_cycles() || problem.has_gaps; }
};

}  // namespace mfd
