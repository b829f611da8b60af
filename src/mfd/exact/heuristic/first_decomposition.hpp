#pragma once

#include <optional>
#include <variant>

#include "mfd/core/graph/feasible_flow.hpp"

namespace mfd {

// Both functions take an unreduced problem, which need not be feasible.

/// The proof that no decomposition exists, if none does.
std::optional<Conflict> find_conflict(const Problem& problem, Budget& budget);

/// Greedy-width on a feasible flow in which each chain of subpaths is an edge of its own.
std::variant<Decomposition, Conflict> first_decomposition(const Problem& problem, Budget& budget);

}  // namespace mfd
