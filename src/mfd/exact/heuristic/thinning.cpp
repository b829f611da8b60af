#include "mfd/exact/heuristic/thinning.hpp"

#include <algorithm>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/tuning.hpp"

namespace mfd {
namespace {

/// Reweighs each path in turn, so that its edges are within their intervals or as close as it can
/// bring them. Returns whether all edges then are within theirs.
bool make_up(const FlowGraph& graph, Decomposition& paths, std::vector<FlowSum>& sums) {
  for (WeightedPath& path : paths) {
    FlowSum lack = 0;
    FlowSum room = max_flow;
    for (const EdgeId id : path.route) {
      lack = std::max(lack, graph.edge(id).low - sums[id]);
      room = std::min(room, graph.edge(id).high - sums[id]);
    }
    const auto gain = static_cast<Flow>(std::min(lack, room));
    path.weight += gain;
    for (const EdgeId id : path.route) sums[id] += gain;
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (sums[id] < graph.edge(id).low) return false;
  }
  return true;
}

}  // namespace

void thin_out(const Problem& problem, Decomposition& paths, Budget& budget) {
  const Ticks stop = budget.ticks() + tuning::most_thinning_ticks;
  sort_heaviest_first(paths);
  for (std::size_t at = paths.size(); at-- > 0 && budget.is_before(stop);) {
    Decomposition fewer = paths;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(at));
    std::vector<FlowSum> sums = sums_on_edges(fewer, problem.graph.edge_count());
    for (const WeightedPath& path : paths) budget.spend(10 + 2 * path.route.size());
    budget.spend(problem.graph.edge_count());
    if (make_up(problem.graph, fewer, sums) && unmet_subpaths(problem, fewer, budget).empty())
      paths = std::move(fewer);
  }
}

}  // namespace mfd
