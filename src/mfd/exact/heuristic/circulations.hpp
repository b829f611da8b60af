#pragma once

#include "mfd/core/graph/walks.hpp"

namespace mfd {

/// Hands what the walks leave of the conserved `flows` to walks that touch it. That rest must be a
/// circulation. A walk can take a connected piece of it whose flows its weight divides, so a walk
/// of weight 1 can take any. Where none fits, a light walk is split off one that touches the piece.
/// Returns an edge of each piece that no walk touches.
std::vector<EdgeId> absorb_circulations(const FlowGraph& graph, std::vector<Flow> flows,
                                        CountedWalks& walks);

}  // namespace mfd
