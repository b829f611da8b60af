#include "mfd/exact/solve/cbc_engine.hpp"

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/anchors.hpp"
#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/ilp/cbc.hpp"
#include "mfd/exact/ilp/path_model.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/schedule.hpp"

namespace mfd {
namespace {

/// The independent safe paths; or the subpaths and edges of `anchors`, if those pin more paths.
std::vector<Subpath> choose_fixed_paths(const Problem& problem, const Anchors& anchors,
                                        const Decomposition& paths, Budget& budget) {
  std::vector<Subpath> fixed;
  for (const Route& route : antichain_safe_paths(
           problem.graph, maximal_safe_paths(problem.graph, paths, budget), budget)) {
    fixed.push_back(as_subpath(route));
  }
  if (anchors.subpaths.empty() || anchors.size() <= fixed.size()) return fixed;
  fixed.clear();
  for (const EdgeId id : anchors.edges) fixed.push_back(as_subpath({id}));
  for (const std::uint32_t index : anchors.subpaths) fixed.push_back(problem.subpaths[index]);
  return fixed;
}

/// Puts CBC's refutation of k paths to the search, which is nearly always the quicker of the two.
/// It works until it has refuted k paths, has found them, or time is up.
Bounds second_opinion(SplitProblem& split, std::size_t k, Budget& budget) {
  SolveContext context;
  open_parts(split, context).run_until([&] { return split.decides(k); }, budget);
  Bounds found;
  split.report_bound(found);
  split.report_paths(found);
  return found;
}

}  // namespace

std::string count_up_with_cbc(const Problem& problem, const SolveOptions& options, Bounds& bounds,
                              Budget& budget, std::optional<std::vector<Subpath>> fixed) {
  const Optimisations& use = options.optimisations;
  const Anchors anchors = choose_anchors(problem, budget);
  if (use.antichain_bound) bounds.raise(anchors.size(), Proof::bound);
  if (bounds.closed() && (use.greedy || bounds.lower == 0)) return {};

  PathModelOptions shape{{}, use.order_weights, use.tighten};
  if (use.safe_paths)
    shape.anchors =
        fixed ? std::move(*fixed) : choose_fixed_paths(problem, anchors, *bounds.paths, budget);
  bounds.raise(shape.anchors.size(), Proof::bound);

  std::optional<SplitProblem> split;
  // Without the greedy optimisation the paths in hand are only a fallback for the time limit.
  while (!(bounds.closed() && use.greedy) && !budget.expired()) {
    const std::size_t k = bounds.lower;
    if (!PathModel::fits(problem, k)) return "the ILP is too large for CBC";
    const PathModel model(problem, k, shape);
    if (options.export_model) options.export_model(model.model(), "k" + std::to_string(k));
    const CbcResult result = solve_with_cbc(model.model(), budget);
    if (result.values) {
      Decomposition paths = model.read_paths(*result.values);
      if (!decomposes(problem, paths)) return "CBC returned paths that do not add up";
      bounds.paths = std::move(paths);
      break;
    }
    if (result.status == CbcResult::Status::stopped) break;
    if (result.status == CbcResult::Status::failed) return cbc_failure;
    if (bounds.closed()) break;  // the paths in hand prove CBC wrong

    if (!split) {
      split.emplace(problem).distribute(*bounds.paths);
      split->run_bounds(budget);
    }
    Bounds exact = second_opinion(*split, k, budget);
    if (exact.lower <= k) {
      if (exact.paths) bounds.offer(std::move(*exact.paths));
      return bounds.closed() ? "" : unconfirmed_claim("that the lower bound cannot be met");
    }
    bounds.raise(k + 1, Proof::ilp);
  }
  return {};
}

}  // namespace mfd
