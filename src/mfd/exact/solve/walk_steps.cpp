#include "mfd/exact/solve/walk_steps.hpp"

#include "mfd/exact/heuristic/first_walks.hpp"
#include "mfd/exact/heuristic/walk_order.hpp"
#include "mfd/exact/solve/conflict.hpp"
#include "mfd/exact/solve/walk_part.hpp"

namespace mfd {
namespace {

/// Decides by search whether there are any walks. The problem must pass first_walks() without a
/// conflict.
std::optional<CountedWalks> search_for_any(const Problem& problem, Ticks most_ticks,
                                           Budget& budget) {
  const Reduction reduction(problem);
  const Problem& reduced = reduction.reduced();
  std::vector<WalkSlot> slots = slots_for_feasibility(reduced);
  if (!WalkSearch::can_search(reduced, slots.size()))
    throw Abandoned("no decomposition was found, and the graph is too large for the search");
  FailureCounts failures;
  WalkSearch search(reduced, std::move(slots), failures);
  const Outcome outcome = search.advance(most_ticks, budget);
  if (outcome == Outcome::refuted) {
    // The crowd can carry flow_ceiling units, and may need three for each that the edges demand.
    FlowSum demanded = 0;
    for (const Edge& edge : reduced.graph.edges()) demanded += edge.low;
    if (demanded < flow_ceiling / 4) return {};
    throw Abandoned(
        "no decomposition was found, and the flows are too large to prove that there is none");
  }
  if (outcome == Outcome::paused) {
    throw Abandoned(budget.expired()
                        ? "time ran out before a decomposition was found"
                        : "no decomposition was found with little work; mfd-ilp searches on");
  }
  CountedWalks walks = search.walks();
  std::vector<Flow> crowd(reduced.graph.edge_count());
  for (const Use& use : walks.back().uses) crowd[use.edge] = use.count;
  walks.pop_back();
  std::erase_if(walks, [](const CountedWalk& walk) { return walk.uses.empty(); });
  for (CountedWalk& walk : walks_of_flow(reduced.graph, crowd, budget))
    walks.push_back(std::move(walk));
  for (CountedWalk& walk : walks) walk = reduction.expand(walk);
  return walks;
}

}  // namespace

std::optional<CountedWalks> any_walks(const Instance& instance, WalkEffort effort, Answer& answer,
                                      Budget& budget) {
  if (answer.infeasible) return {};
  if (answer.paths) return counted(*answer.paths);
  const Problem& problem = instance.problem;
  auto first = first_walks(problem, budget);
  if (auto* walks = std::get_if<CountedWalks>(&first)) return std::move(*walks);
  if (std::holds_alternative<Undecided>(first)) {
    if (auto walks = search_for_any(
            problem, effort == WalkEffort::all ? endless_ticks : tuning::most_heuristic_ticks,
            budget))
      return walks;
    first = Conflict{{}, {}, !problem.subpaths.empty()};
  }
  mark_infeasible(instance, std::get<Conflict>(first), answer);
  return {};
}

void solve_walks(const Instance& instance, WalkEffort effort, Answer& answer, Budget& budget,
                 std::optional<std::size_t> enough_paths) {
  const std::optional<CountedWalks> first = any_walks(instance, effort, answer, budget);
  if (!first) return;
  SplitWalks split(instance.problem, *first);
  Turns<WalkPart> parts;
  for (std::size_t part = 0; part < split.part_count(); ++part)
    parts.emplace_back(split.problem(part), split.bounds(part), budget);
  if (effort != WalkEffort::bound) {
    const Ticks size = split.path_count() * instance.problem.graph.edge_count();
    split.share_bound(answer);
    const Ticks stop = budget.ticks() +
                       (effort == WalkEffort::all ? endless_ticks : tuning::heuristic_ticks(size));
    try {
      parts.run_until([&] { return budget.ticks() >= stop || split.decides(enough_paths); }, budget,
                      tuning::walk_slices);
    } catch (const Abandoned&) {  // the parts keep the walks that they have
    }
    for (const WalkPart& part : parts) {
      if (!part.is_done() && part.is_too_large() && !split.decides(enough_paths))
        answer.reason = too_large_for_search;
    }
  }
  split.report_bound(answer);
  if (effort == WalkEffort::bound || (answer.paths && answer.paths->size() <= split.path_count()))
    return;
  try {
    for (WalkPart& part : parts) part.shorten(budget);
  } catch (const Abandoned&) {  // the longer walks will do
  } catch (const std::bad_alloc&) {
  }
  answer.paths = put_in_order(instance.problem, split.walks(), budget);
}

}  // namespace mfd
