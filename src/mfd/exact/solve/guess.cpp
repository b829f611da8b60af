#include "mfd/exact/solve/guess.hpp"

#include <cassert>
#include <list>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/reduce/joins.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "mfd/exact/solve/prover.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

std::optional<Decomposition> guess_by_joins(const FlowGraph& graph, Budget& budget) {
  struct Step {
    explicit Step(FlowGraph joined) : problem{std::move(joined), {}}, reduction(problem) {}

    Problem problem;
    Reduction reduction;
  };
  std::list<Step> steps;
  for (const FlowGraph* last = &graph; !budget.expired();) {
    std::optional<FlowGraph> joined = join_equal_edges(*last, Joins::all);
    if (!joined) break;
    const EdgeId before = last->edge_count();
    last = &steps.emplace_front(std::move(*joined)).reduction.reduced().graph;
    budget.spend(60 * Ticks{before});
    if (last->edge_count() > before - before / 16) break;
  }
  if (steps.empty()) return {};
  Decomposition paths = solve_briefly(steps.front().reduction.reduced(), nullptr,
                                      tuning::guess_ticks_per_edge, budget)
                            .paths.value();
  for (const Step& step : steps) step.reduction.expand(paths);
  assert(decomposes({graph, {}}, paths));
  return paths;
}

}  // namespace mfd
