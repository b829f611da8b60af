#pragma once

#include <vector>

#include "mfd/core/graph/flow_graph.hpp"
#include "mfd/exact/ilp/linear_model.hpp"

namespace mfd {

struct PathModelOptions {
  /// Path i contains anchor i. No route may contain two of them, and some path must contain each.
  std::vector<Subpath> anchors;
  /// Order the paths without an anchor by weight.
  bool order_weights = true;
  /// Use the small big-M values and the redundant rows that CBC needs.
  bool tighten = true;
};

/// The ILP of Dias et al. (2022) for a decomposition into exactly k paths: x says whether a path
/// uses an edge, w is its weight, and f = x * w, made linear with a big M.
class PathModel {
 public:
  PathModel(const Problem& problem, std::size_t k, const PathModelOptions& options);

  static bool fits(const Problem& problem, std::size_t k);

  const LinearModel& model() const { return model_; }

  /// The paths that these rounded values describe. They still have to be verified.
  Decomposition read_paths(const std::vector<Flow>& values) const;

 private:
  struct PathColumns {
    LinearModel::ColumnId weight;
    LinearModel::ColumnId first;

    LinearModel::ColumnId uses(EdgeId id) const { return first + 2 * id; }
    LinearModel::ColumnId carries(EdgeId id) const { return first + 2 * id + 1; }
  };

  void add_path(const Subpath& anchor, bool tighten);
  void add_conservation(const PathColumns& path, bool weighted);
  void add_subpath(const Subpath& subpath, std::size_t index);

  const FlowGraph& graph_;
  LinearModel model_;
  std::vector<PathColumns> paths_;
};

}  // namespace mfd
