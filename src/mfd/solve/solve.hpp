#pragma once

#include "mfd/graph/budget.hpp"
#include "mfd/solve/answer.hpp"
#include "mfd/solve/options.hpp"

namespace mfd {

/// A valid graph in both its forms.
struct Instance {
  InputGraph input;
  Problem problem;

  /// Intervals need not be conserved, not even where each is a single value.
  bool is_surely_feasible() const { return !input.intervals && problem.subpaths.empty(); }
};

// Each of these starts from what the answer holds, and only improves it.

/// Marks the answer infeasible if the intervals or subpaths rule out every decomposition.
bool check_feasible(const Instance& instance, Answer& answer, Budget& budget);

/// Some decomposition, whatever the given weights: the answer's own, or that of greedy-width.
/// Nothing if there is none, and then the answer is marked infeasible.
std::optional<Decomposition> any_decomposition(const Instance& instance, Answer& answer,
                                               Budget& budget);

/// As improve_lower_bound() and then any_decomposition(), but quicker: paths that meet a cheap
/// bound spare the others.
std::optional<Decomposition> bound_and_decompose(const Instance& instance, Answer& answer,
                                                 Budget& budget);

enum class Method : std::uint8_t { greedy_width, best };

void improve_by_heuristic(const Instance& instance, Method method, Answer& answer, Budget& budget);

void improve_lower_bound(const Instance& instance, Answer& answer, Budget& budget);

/// Works until the minimum is proven or the budget's time is up.
void solve(const Instance& instance, const SolveOptions& options, Answer& answer, Budget& budget);

/// Verifies the paths against the graph as given, and sorts them. A fault here is a fault of this
/// library or of CBC, so the answer then loses what it cannot back, and the fault is returned.
std::optional<std::string> certify(const Instance& instance, Answer& answer);

}  // namespace mfd
