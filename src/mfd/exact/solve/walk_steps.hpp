#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/answer.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

// These functions are for an instance that needs_walks(). They throw Abandoned if they cannot tell
// whether it is feasible, or the walks are too long to hold.

/// How far to go after the first walks.
enum class WalkEffort : std::uint8_t {
  bound,  ///< only raise the bound, by the cheap bounds of the condensation
  some,   ///< take turns for an amount of work that follows from the graph's size
  all,    ///< take turns until the minimum is proven or time is up
};

/// The answer's own walks, or else the first that can be found. Nothing if there are none, and then
/// the answer is marked infeasible.
std::optional<CountedWalks> any_walks(const Instance& instance, WalkEffort effort, Answer& answer,
                                      Budget& budget);

/// Improves the answer's walks and bound. See SolveOptions for `enough_paths`.
void solve_walks(const Instance& instance, WalkEffort effort, Answer& answer, Budget& budget,
                 std::optional<std::size_t> enough_paths = {});

}  // namespace mfd
