#pragma once

#include <vector>

#include "mfd/core/base/budget.hpp"
#include "mfd/core/graph/flow_graph.hpp"
#include "mfd/exact/ilp/linear_model.hpp"

namespace mfd {

/// The ILP for given weights (Grigorjew et al. 2023): for each weight, an integer flow that counts
/// the paths of that weight on each edge. It minimises the number of paths.
class WeightsModel {
 public:
  WeightsModel(const FlowGraph& graph, std::vector<Flow> weights);

  const LinearModel& model() const { return model_; }

  /// Adds a row for each edge that asks for as many paths as making change for its flow takes.
  void require_change(Budget& budget);

  /// Splits each weight's flow into its paths, as far as these rounded values allow.
  /// They still have to be verified.
  Decomposition read_paths(std::vector<Flow> values) const;

 private:
  LinearModel::ColumnId count_column(std::size_t weight, EdgeId id) const {
    return static_cast<LinearModel::ColumnId>(weight * graph_.edge_count() + id);
  }

  const FlowGraph& graph_;
  std::vector<Flow> weights_;
  LinearModel model_;
};

}  // namespace mfd
