#include "mfd/exact/ilp/weights_model.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/coin_change.hpp"
#include "mfd/exact/bound/lower_bound.hpp"

namespace mfd {

WeightsModel::WeightsModel(const FlowGraph& graph, std::vector<Flow> weights)
    : graph_(graph), weights_(std::move(weights)) {
  const std::vector<Flow> widest = widest_through_edges(graph);
  std::vector<std::vector<LinearModel::Term>> carried(graph.edge_count());
  for (std::size_t index = 0; index < weights_.size(); ++index) {
    const Flow weight = weights_[index];
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      const Edge& edge = graph.edge(id);
      const Flow most = weight <= widest[id] ? edge.high / weight : 0;
      const auto column =
          model_.add_column({"n" + std::to_string(id) + "_" + std::to_string(weight), 0, most, true,
                             edge.tail == FlowGraph::source ? 1 : 0});
      carried[id].push_back({column, weight});
    }
    for (NodeId node = 1; node < graph.sink(); ++node) {
      std::vector<LinearModel::Term> terms;
      for (const EdgeId id : graph.incident(node))
        terms.push_back({count_column(index, id), graph.edge(id).tail == node ? 1 : -1});
      model_.add_row(std::move(terms), LinearModel::Sense::equal, 0);
    }
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    model_.add_range(std::move(carried[id]), graph.edge(id).low, graph.edge(id).high);
  }
}

void WeightsModel::require_change(Budget& budget) {
  const std::vector<Flow> fewest = fewest_coins(graph_, weights_, budget);
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
    std::vector<LinearModel::Term> paths;
    for (std::size_t index = 0; index < weights_.size(); ++index)
      paths.push_back({count_column(index, id), 1});
    model_.add_row(std::move(paths), LinearModel::Sense::at_least, fewest[id]);
  }
}

Decomposition WeightsModel::read_paths(std::vector<Flow> values) const {
  Decomposition paths;
  std::size_t edges_held = 0;
  for (std::size_t index = 0; index < weights_.size(); ++index) {
    const auto has_paths = [&](EdgeId id) { return values[count_column(index, id)] > 0; };
    while (true) {
      Route route;
      for (NodeId node = FlowGraph::source;; node = graph_.edge(route.back()).head) {
        const auto next = std::ranges::find_if(graph_.out(node), has_paths);
        if (next == graph_.out(node).end()) break;
        --values[count_column(index, *next)];
        route.push_back(*next);
      }
      if (route.empty()) break;
      // Small weights on large flows make very many short paths, whose overhead counts too.
      check_path_edges(edges_held += route.size() + 100);
      paths.push_back({weights_[index], std::move(route)});
    }
  }
  return paths;
}

}  // namespace mfd
