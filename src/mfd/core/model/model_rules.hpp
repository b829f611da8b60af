#pragma once

// What a model looks at, and what its paths have to pass.

#include <optional>

#include "mfd/core/graph/make_problem.hpp"
#include "mfd/core/model/fit_terms.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/fit/problem/reads.hpp"

namespace mfd {

/// The instance as a model sees it. To discordant-nodes, edges have no weights, and a subpath asks
/// only for its nodes. To the likelihood, reads stand in for weights if there are none. The given
/// instance must outlive this.
class ModelInstance {
 public:
  ModelInstance(const Instance& given, FitModel model) : given_(given) {
    if (model == FitModel::likelihood && !given.input.reads.empty() &&
        std::ranges::all_of(given.input.edges, &Edge::is_unmeasured)) {
      weigh_by_reads(changed_.emplace(Instance{given.input, {}, true}).input,
                     given.problem.mirrors);
      changed_->problem = make_problem(changed_->input);
    }
    if (model != FitModel::discordant_nodes) return;
    InputGraph& graph = changed_.emplace(Instance{given.input, {}, true}).input;
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      graph.edges[id].low = 0;
      graph.edges[id].high = no_limit;
    }
    graph.subpaths_ask_only_nodes = true;
    changed_->problem = make_problem(graph);
  }

  const Instance& operator*() const { return changed_ ? *changed_ : given_; }
  const Instance* operator->() const { return &**this; }

 private:
  const Instance& given_;
  std::optional<Instance> changed_;
};

/// Whether the model's paths must pass this edge or node.
inline bool must_pass(FitModel model, const InputGraph& graph, EdgeId id) {
  switch (model) {
    case FitModel::cover:
      return !graph.edges[id].is_unmeasured();
    case FitModel::path_error:
      return graph.edges[id].low > 0;
    case FitModel::discordant_nodes:
      return id < graph.measurable_count();
    default:
      return false;
  }
}

}  // namespace mfd
