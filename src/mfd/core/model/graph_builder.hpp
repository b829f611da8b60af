#pragma once

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/core/graph/name_table.hpp"

namespace mfd {

/// A flow, or the two ends of an interval. By default nothing was measured.
struct Weight {
  Decimal low = {0, 0};
  /// Nothing if there is no upper limit.
  std::optional<Decimal> high = {};

  /// So many units of a decimal place, without the places that it does not use.
  static Weight exactly(Flow units, int places = 0);
  /// The weight of an edge without an interval, in a graph of this unit.
  static Weight of(const Edge& edge, int places) {
    return edge.is_unmeasured() ? Weight{} : exactly(edge.low, places);
  }
};

/// Builds a graph, whatever it is made from, so that the same checks and limits hold for all. The
/// edges come first, as they number the nodes. The graph's unit is the last decimal place that any
/// weight has. All names must outlive the graph. Throws InvalidGraph.
class GraphBuilder {
 public:
  explicit GraphBuilder(NameTable names = NameTable(8)) : names_(std::move(names)) {}

  /// The table of names keeps its memory from one graph to the next.
  void begin(InputGraph& graph);
  NameTable& names() { return names_; }
  const NameTable& names() const { return names_; }

  const Edge& add_edge(std::string_view tail, std::string_view head, const Weight& weight);
  NodeId add_node(std::string_view name, const Weight& weight, NodeFacts facts);
  /// After the last node, and before the extra starts and ends.
  void end_nodes() { graph_->names.assign(names_.names().begin(), names_.names().end()); }
  void add_subpath(NodeList nodes);
  /// Gaps at the ends, and a second gap in a row, are dropped.
  void add_reads(ReadClass reads);

 private:
  InputGraph* graph_ = nullptr;
  NameTable names_;
  Flags has_weight_;
};

}  // namespace mfd
