#pragma once

// What follows from an assembly's two strands, for those who would else have to know of them. All
// of it holds for a graph with one strand too. The pairing itself is in graph/mirrors.hpp.

#include "mfd/core/model/instance.hpp"
#include "mfd/core/model/node_tags.hpp"

namespace mfd {

/// A node as the assembler's file has it.
struct OrientedSegment {
  std::string_view name;
  bool is_reverse;
  /// Another node stands for the same segment, on its forward strand.
  bool is_second;
};
OrientedSegment segment_of(const Instance& instance, const NodeTags& tags, NodeId node);

/// What the paths put on the measurement of each edge, from either strand.
std::vector<FlowSum> fitted_weights(const Instance& instance, const Decomposition& paths);

/// Of each walk and its mirror image, takes the one that leaves more bases as they came.
void prefer_forward_strand(const Instance& instance, Decomposition& paths);

/// A circle with both strands is cut twice, once on each. A walk from one cut to the other turns
/// back at an inverted repeat, and is no circle. These are the starts and ends at the second cut. A
/// search that shuns them misses no circle, but only its mirror image.
std::vector<EdgeId> ends_at_second_cut(const Instance& instance);

/// Throws InvalidGraph if mirror images differ in their weights, or in the text of those.
void check_strands_agree(const Instance& instance, std::span<const std::string_view> measured);

}  // namespace mfd
