#include "mfd/exact/solve/split_problem.hpp"

#include <algorithm>
#include <cassert>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/lower_bound.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/exact/heuristic/thinning.hpp"

namespace mfd {

void SplitProblem::distribute(const Decomposition& paths) {
  if (part_count() == 0) return;
  std::vector<Decomposition> shares =
      partition_.distribute(reduction_.project(paths), reduction_.reduced().graph.edge_count());
  for (std::size_t part = 0; part < part_count(); ++part)
    bounds_[part].offer(std::move(shares[part]));
}

void SplitProblem::run_greedy(Budget& budget) {
  for (std::size_t part = 0; part < part_count(); ++part) {
    Bounds& bounds = bounds_[part];
    if (problem(part).is_plain()) {
      bounds.offer(greedy_width(problem(part).graph, budget));
    } else if (bounds.paths && !problem(part).graph.is_exact()) {
      thin_out(problem(part), *bounds.paths, budget);
    }
  }
}

void SplitProblem::run_bounds(Budget& budget) {
  for (std::size_t part = 0; part < part_count() && !budget.expired(); ++part) {
    Bounds& bounds = bounds_[part];
    bounds.raise(gap_bound(problem(part).graph), Proof::bound);
    if (bounds.closed()) continue;
    const std::size_t bound = lower_bound(problem(part), budget);
    assert(!bounds.paths || bound <= bounds.paths->size());
    bounds.raise(bound, Proof::bound);
  }
}

std::optional<std::vector<Subpath>> SplitProblem::in_only_part(
    const std::vector<Route>& routes) const {
  std::vector<Subpath> given(routes.size());
  std::ranges::transform(routes, given.begin(), as_subpath);
  std::optional<std::vector<Subpath>> carried = reduction_.carry(given);
  if (!carried) return {};
  const std::vector<EdgeId> local_edge = places().local_edge;
  std::erase_if(*carried, [&](const Subpath& subpath) {
    return std::ranges::any_of(subpath.front(), [&](EdgeId id) {
      return local_edge[id] == none && std::ranges::all_of(subpath, [&](const EdgeSet& set) {
               return std::ranges::binary_search(set, id);
             });
    });
  });
  for (Subpath& subpath : *carried) {
    for (EdgeSet& set : subpath) {
      for (EdgeId& id : set) id = local_edge[id];
      std::erase(set, none);
      std::ranges::sort(set);
    }
  }
  return carried;
}

void SplitProblem::report_paths(Bounds& whole) const& {
  if (!whole.paths || path_count() < whole.paths->size()) SplitProblem(*this).report_paths(whole);
}

void SplitProblem::report_paths(Bounds& whole) && {
  if (whole.paths && whole.paths->size() <= path_count()) return;
  Decomposition paths = std::move(partition_.direct);
  for (std::size_t part = 0; part < part_count(); ++part)
    partition_.parts[part].lift(std::move(*bounds_[part].paths), paths);
  reduction_.expand(paths);
  whole.paths = std::move(paths);
}

SplitWalks::SplitWalks(const Problem& problem, const CountedWalks& walks) : ReducedParts(problem) {
  const auto [part_of, local_edge] = places();
  std::vector<CountedWalks> shares(part_count());
  for (const CountedWalk& walk : walks) {
    const CountedWalk reduced = walk.renamed(reduction_.reduced_edges());
    const std::uint32_t part = part_of[reduced.uses.front().edge];
    if (part != none) shares[part].push_back(reduced.renamed(local_edge));
  }
  for (std::size_t part = 0; part < part_count(); ++part)
    bounds_[part].offer(std::move(shares[part]));
}

CountedWalks SplitWalks::walks() const {
  CountedWalks walks = counted(partition_.direct);
  for (std::size_t part = 0; part < part_count(); ++part) {
    for (const CountedWalk& walk : *bounds_[part].paths)
      walks.push_back(walk.renamed(partition_.parts[part].whole_edge));
  }
  std::size_t uses = 0;
  for (CountedWalk& walk : walks) {
    walk = reduction_.expand(walk);
    check_path_edges(uses += 4 * walk.uses.size());  // a use takes the memory of four edges
  }
  return walks;
}

}  // namespace mfd
