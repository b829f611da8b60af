#include "mfd/solve/walk_solver.hpp"

#include "mfd/graph/paths.hpp"

namespace mfd {

WalkSolver::WalkSolver(const Problem& problem, const CountedWalks& walks, bool improves,
                       Budget& budget)
    : reduction_(problem), partition_(split_into_parts(reduction_.reduced())) {
  std::vector<std::uint32_t> part_of(problem.graph.edge_count(), none);
  std::vector<EdgeId> local_edge(problem.graph.edge_count(), none);
  for (std::uint32_t part = 0; part < partition_.parts.size(); ++part) {
    const std::vector<EdgeId>& edges = partition_.parts[part].whole_edge;
    for (EdgeId id = 0; id < edges.size(); ++id) {
      part_of[reduction_.original_edge(edges[id])] = part;
      local_edge[reduction_.original_edge(edges[id])] = id;
    }
  }
  std::vector<CountedWalks> dealt(partition_.parts.size());
  for (const CountedWalk& walk : walks) {
    const auto use =
        std::ranges::find_if(walk.uses, [&](const Use& any) { return part_of[any.edge] != none; });
    if (use != walk.uses.end()) dealt[part_of[use->edge]].push_back(walk.renamed(local_edge));
  }
  for (std::size_t part = 0; part < dealt.size(); ++part)
    parts_.emplace_back(partition_.parts[part].problem, std::move(dealt[part]), improves, budget);
}

void WalkSolver::share_bound(const Bounds& whole) {
  const std::size_t count = walk_count();
  if (whole.lower > count) return;
  for (WalkPart& part : parts_)
    part.raise(part.walks().size() - std::min(count - whole.lower, part.walks().size()),
               whole.proof);
}

void WalkSolver::take_turns(Ticks most_ticks, Budget& budget) {
  constexpr Ticks first_slice = 20'000;
  constexpr Ticks longest_slice = 64'000'000;
  const Ticks start = budget.ticks();
  for (Ticks slice = first_slice;
       !closed() && budget.ticks() - start < most_ticks && !budget.expired();
       slice = std::min(slice + slice / 2, longest_slice)) {
    for (WalkPart& part : parts_) {
      if (!part.closed() && !budget.expired()) part.advance(slice, budget);
    }
    budget.spend(first_slice / 10);
  }
}

void WalkSolver::shorten(Budget& budget) {
  for (WalkPart& part : parts_) part.shorten(budget);
}

bool WalkSolver::closed() const {
  return std::all_of(parts_.begin(), parts_.end(), std::mem_fn(&WalkPart::closed));
}

bool WalkSolver::is_too_large() const {
  return std::any_of(parts_.begin(), parts_.end(),
                     [](const WalkPart& part) { return !part.closed() && part.is_too_large(); });
}

std::size_t WalkSolver::walk_count() const {
  std::size_t count = partition_.direct.size();
  for (const WalkPart& part : parts_) count += part.walks().size();
  return count;
}

void WalkSolver::report_bound(Bounds& whole) const {
  Bounds sum{{}, partition_.direct.size()};
  for (const WalkPart& part : parts_) sum.add_bound(part.bounds());
  whole.raise(sum.lower, sum.proof);
}

CountedWalks WalkSolver::walks() const {
  CountedWalks walks = counted(partition_.direct);
  auto whole = partition_.parts.begin();
  for (const WalkPart& part : parts_) {
    for (const CountedWalk& walk : part.walks()) walks.push_back(walk.renamed(whole->whole_edge));
    ++whole;
  }
  std::size_t uses = 0;
  for (CountedWalk& walk : walks) {
    walk = reduction_.expand(walk);
    check_path_edges(uses += 4 * walk.uses.size());  // a use takes the room of four edges
  }
  return walks;
}

}  // namespace mfd
