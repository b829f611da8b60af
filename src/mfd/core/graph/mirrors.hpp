#pragma once

// Where links join the two strands of an assembly, the graph has each segment and each link once
// for each strand. The two copies are each other's mirror image, and share one measurement. A walk
// and its mirror image are the same genome.

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// On a node of the reverse strand. The name of the same segment's forward strand follows.
inline constexpr std::string_view mirror_tag = "mirror_of=";

/// Each node's mirror image; empty if no node has the tag. Throws InvalidGraph unless all pair up.
NodeList mirror_nodes(const InputGraph& graph);

/// The same for all entries of `graph.edges`. A start is the image of an end.
Mirrors mirror_edges(const InputGraph& graph);

/// The nodes as the other strand has them. Gaps stay gaps. Empty if `mirrors` is.
NodeList mirror_image(const NodeList& nodes, const NodeList& mirrors);

}  // namespace mfd
