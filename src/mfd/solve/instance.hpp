#pragma once

#include "mfd/graph/input_graph.hpp"

namespace mfd {

/// A valid graph in both its forms.
struct Instance {
  InputGraph input;
  Problem problem;

  /// Intervals need not be conserved, not even where each is a single value.
  bool is_surely_feasible() const { return !input.intervals && problem.subpaths.empty(); }
};

}  // namespace mfd
