#pragma once

#include <variant>

#include "mfd/core/graph/feasible_flow.hpp"
#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// The heuristic found neither walks nor a conflict. With cycles and intervals or subpaths, telling
/// which there is takes a search.
struct Undecided {};

/// Greedy-width on a feasible flow, with what that leaves of the cycles absorbed. The problem is
/// unreduced, and need not be feasible.
std::variant<CountedWalks, Conflict, Undecided> first_walks(const Problem& problem, Budget& budget);

/// Walks that add up to a conserved flow. The source must reach every edge that carries any.
CountedWalks walks_of_flow(const FlowGraph& graph, const std::vector<Flow>& flows, Budget& budget);

}  // namespace mfd
