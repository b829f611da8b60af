#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/exact/solve/split_problem.hpp"

namespace mfd {

/// Whether the graph never forks. Two genes in three have one transcript, and are not worth taking
/// apart.
bool is_single_route(const Instance& instance);
/// The one path of a graph that never forks. Nothing for any other graph.
std::optional<Decomposition> single_route(const Instance& instance);

// The steps of solve(), for the tools that take one at a time.
// Each of these starts from what the answer holds, and only improves it.

/// Marks the answer infeasible if the intervals or subpaths rule out every decomposition.
bool check_feasible(const Instance& instance, Answer& answer, Budget& budget);

/// Some decomposition, whatever the given weights: the answer's own, or that of greedy-width.
/// Nothing if there is none, and then the answer is marked infeasible.
std::optional<Decomposition> any_decomposition(const Instance& instance, Answer& answer,
                                               Budget& budget);

/// any_decomposition() where the number of paths does not matter, so small graphs go unreduced.
std::optional<Decomposition> quick_decomposition(const Instance& instance, Answer& answer,
                                                 Budget& budget);

enum class Method : std::uint8_t { greedy_width, best };

void improve_by_heuristic(const Instance& instance, Method method, Answer& answer, Budget& budget);

void improve_lower_bound(const Instance& instance, Answer& answer, Budget& budget);

/// Reduces and splits the problem, and gives every part paths. Nothing if it is infeasible.
std::optional<SplitProblem> split_with_paths(const Instance& instance, Answer& answer,
                                             Budget& budget, bool y_to_v = true,
                                             bool separate = true);

}  // namespace mfd
