#pragma once

#include <optional>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/core/graph/name_table.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {

/// Turns paths that are given by node names into paths of edges. Throws InvalidGraph.
class PathParser {
 public:
  PathParser(const InputGraph& graph, const NameTable& names) : graph_(graph), names_(names) {}

  NodeList read_nodes(std::string_view text);

  /// Reads `weight node node ...`.
  void read_path(std::string_view text);
  /// Reads, for each step of the last path that has parallel edges, which of them it takes, from 1.
  void read_choices(std::string_view text);

  /// The paths. Where parallel edges are left open, looks for a choice with which the sums work
  /// out.
  Decomposition finish();

 private:
  /// A step of a path that has more than one edge to choose from.
  struct OpenStep {
    std::size_t path;
    std::size_t step;
    std::span<const EdgeId> edges;
  };

  NodeList nodes_in_fields(std::size_t first, const std::string& subject) const;
  void choose_parallel_edges();
  void choose_among(std::span<OpenStep> steps, std::vector<FlowSum>& carried);

  const InputGraph& graph_;
  const NameTable& names_;
  std::optional<EdgeFinder> finder_;
  Fields fields_;
  std::forward_list<std::string> storage_;
  /// Without their extras.
  Decomposition paths_;
  NodeList first_nodes_;
  std::vector<OpenStep> open_steps_;
};

}  // namespace mfd
