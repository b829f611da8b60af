#pragma once

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// A segment: the bases that it adds to a path, and its coverage.
struct Stretch {
  double length;
  double depth;
};

/// Where paths start and end in a graph whose sources and sinks do not tell.
struct Opening {
  /// For each edge.
  Flags is_cut;
  NodeList starts;
  NodeList ends;
  /// The segment before which a circle was cut, or `none`.
  NodeId opened_at = none;
  /// Some laps miss that segment, and were cut at the same distance.
  bool is_wide = false;
};

/// Opens a connected graph that is one circle, but for short dead ends; or else the cycles at the
/// `chosen` node, unless that is `none`. Then gives each cycle that lacks a way in a start, and
/// each that lacks a way out an end. With both strands, nodes 2i and 2i + 1 are mirror images.
Opening open_circles(const Digraph& graph, const std::vector<Stretch>& stretches, NodeId chosen,
                     bool has_both_strands);

}  // namespace mfd
