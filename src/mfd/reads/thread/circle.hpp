#pragma once

#include "mfd/reads/thread/read_tally.hpp"

namespace mfd {

/// One graph's segments, numbered as its nodes are.
struct OwnSegments {
  const SegmentGraph& all;
  SegmentId first;
  NodeId count;

  const SegmentGraph::Segment& operator[](NodeId node) const { return all[first + node]; }
  NodeId head(const SegmentGraph::Link& link) const { return link.head - first; }
};

/// Where the nodes of an opened circle lie on it, in bases.
struct Circle {
  /// Of each node's first base. They rise along the edges, and fall by a lap at the cut.
  std::vector<std::int64_t> positions;
  std::int64_t lap;
};

/// Nothing if the graph is no opened circle, or if repeats give its nodes no one place.
std::optional<Circle> lay_out_circle(const OwnSegments& segments);

/// A linear genome that ends as it begins is a circle in its graph, with one copy of the repeat.
struct TerminalRepeat {
  /// The position of the genome's first base.
  std::int64_t start;
  std::int64_t length;
};

/// Fragments can start at a genome's first base and at none before it, so their first bases step
/// up sharply there. Their last bases step down likewise at its end. A drift of depth is smooth.
std::optional<TerminalRepeat> find_terminal_repeat(const Circle& circle,
                                                   const OwnSegments& segments,
                                                   const ReadTally& tally);

/// Cuts the reads where they pass from the end of the opened circle to its start.
std::vector<ReadClass> cut_at_opening(const std::vector<ReadClass>& reads, const InputGraph& graph,
                                      const std::optional<Circle>& circle);

}  // namespace mfd
