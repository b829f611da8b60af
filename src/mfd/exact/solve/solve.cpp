#include "mfd/exact/solve/solve.hpp"

#include "mfd/exact/solve/cbc_engine.hpp"
#include "mfd/exact/solve/given_weights.hpp"
#include "mfd/exact/solve/schedule.hpp"
#include "mfd/exact/solve/walk_steps.hpp"

namespace mfd {
namespace {

void solve_for_any_weights(const Instance& instance, const SolveOptions& options, Answer& answer,
                           Budget& budget) {
  const bool by_paper = options.engine == Engine::cbc;
  if (instance.needs_walks()) {
    if (by_paper)
      throw Unsupported(
          "--engine cbc, --model and --write-lp cannot be combined with cycles, or with gaps in "
          "subpaths; drop the option");
    return solve_walks(instance, WalkEffort::all, answer, budget, options.enough_paths);
  }
  if (auto route = by_paper ? std::nullopt : single_route(instance)) {
    answer.paths = std::move(route);
    return answer.raise(1, Proof::bound);
  }
  std::optional<SplitProblem> split =
      split_with_paths(instance, answer, budget, options.optimisations.y_to_v, !by_paper);
  if (!split) return;
  split->share_bound(answer);
  try {
    if (!by_paper) {
      split->run_bounds(budget);
      SolveContext context;
      open_parts(*split, context)
          .run_until([&] { return split->decides(options.enough_paths); }, budget);
      if (!split->closed() && !split->decides(options.enough_paths))
        answer.reason = context.obstacle;
    } else if (split->part_count() > 0) {
      answer.reason = count_up_with_cbc(split->problem(0), options, split->bounds(0), budget,
                                        options.independent_paths
                                            ? split->in_only_part(*options.independent_paths)
                                            : std::nullopt);
    }
  } catch (const Abandoned&) {  // the parts keep the paths that they have
  }
  split->report_bound(answer);
  std::move(*split).report_paths(answer);
}

}  // namespace

void solve(const Instance& instance, const SolveOptions& options, Answer& answer, Budget& budget) {
  if (answer.infeasible || answer.closed()) return;
  answer.reason.clear();
  if (options.enough_paths && answer.paths &&
      (answer.paths->size() <= *options.enough_paths || answer.lower > *options.enough_paths))
    return;
  if (instance.input.weights.empty()) {
    solve_for_any_weights(instance, options, answer, budget);
  } else {
    solve_given_weights(instance, options, answer, budget);
  }
}

}  // namespace mfd
