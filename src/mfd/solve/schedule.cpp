#include "mfd/solve/schedule.hpp"

#include <algorithm>
#include <list>
#include <memory>

#include "mfd/bound/funnels.hpp"
#include "mfd/reduce/joins.hpp"
#include "mfd/solve/cbc_engine.hpp"
#include "mfd/solve/guess.hpp"
#include "mfd/solve/improver.hpp"
#include "mfd/solve/prover.hpp"

namespace mfd {
namespace {

constexpr Ticks first_slice = 20'000;
constexpr Ticks longest_slice = 64'000'000;

/// The search mostly finds so many paths sooner than the heuristic does, so it gets a head start.
constexpr std::size_t few_paths = 13;
constexpr Ticks head_start = 15'000'000;
/// CBC seldom closes what the search cannot. It gets one short turn, late, and on small models
/// only.
constexpr Ticks ticks_before_cbc = 4'000'000'000;
constexpr std::size_t most_cbc_variables = 1500;
constexpr int most_cbc_nodes = 30;

/// A derived problem may give rise to another. Each nests one call deeper.
constexpr int deepest_derivation = 12;

/// What all the work on one graph shares.
struct SolveContext {
  const SolveOptions& options;
  Budget& budget;
  std::string trouble = {};
  std::size_t cbc_turns = 0;
};

/// The work on one open part.
class PartSolver {
 public:
  PartSolver(const Problem& problem, Bounds& bounds, int depth)
      : problem_(problem),
        bounds_(bounds),
        depth_(depth),
        prover_(problem, bounds),
        improver_(problem, bounds) {}

  /// Returns whether the part is closed.
  bool advance(Ticks slice, SolveContext& context);

 private:
  struct DerivedProblem;

  void guess(Budget& budget);
  void derive_problems(Budget& budget);
  void raise_bound(Ticks slice, SolveContext& context);
  Ticks improvers_share(Ticks slice) const;
  void search(Ticks slice, SolveContext& context);

  const Problem& problem_;
  Bounds& bounds_;
  int depth_;
  Prover prover_;
  Improver improver_;

  /// If set, all the work goes on in this smaller problem with the same minimum.
  std::shared_ptr<DerivedProblem> joined_;
  /// If set, an easier problem whose minimum is a lower bound.
  std::shared_ptr<DerivedProblem> relaxed_;
  Ticks ticks_given_ = 0;
  std::optional<std::size_t> bound_after_cbc_;
};

/// The open parts of a problem, which take turns.
class OpenParts {
 public:
  void add(SplitProblem& split, int depth) {
    for (std::size_t part = 0; part < split.part_count(); ++part) {
      if (!split.bounds(part).closed())
        solvers_.emplace_back(split.problem(part), split.bounds(part), depth);
    }
  }

  bool done() const { return solvers_.empty(); }

  void advance(Ticks slice, SolveContext& context) {
    solvers_.remove_if([&](PartSolver& solver) {
      return !context.budget.expired() && solver.advance(slice, context);
    });
  }

 private:
  std::list<PartSolver> solvers_;
};

struct PartSolver::DerivedProblem {
  DerivedProblem(FlowGraph graph, const Bounds& known, int depth, Budget& budget)
      : problem{std::move(graph), {}}, split(problem) {
    split.run_greedy(budget);
    split.share_bound(known);
    split.run_bounds(budget);
    open_parts.add(split, depth);
  }

  Problem problem;
  SplitProblem split;
  OpenParts open_parts;
};

bool PartSolver::advance(Ticks slice, SolveContext& context) {
  if (ticks_given_ == 0) {
    guess(context.budget);
    if (bounds_.closed()) return true;
    derive_problems(context.budget);
  }
  if (joined_) {
    joined_->open_parts.advance(slice, context);
    joined_->split.report_bound(bounds_);
    joined_->split.report_paths(bounds_);
  } else {
    raise_bound(slice, context);
    slice = std::min(longest_slice, slice * dive_factor(problem_.graph, bounds_.lower));
    search(slice, context);
  }
  ticks_given_ += slice;
  return bounds_.closed();
}

// A guess costs less than one dive of the search, except on small graphs.
void PartSolver::guess(Budget& budget) {
  if (!problem_.is_plain() || dive_factor(problem_.graph, bounds_.lower) == 1) return;
  if (auto guessed = guess_by_joins(problem_.graph, budget)) bounds_.offer(std::move(*guessed));
}

void PartSolver::derive_problems(Budget& budget) {
  if (depth_ == deepest_derivation || !problem_.is_plain()) return;
  if (auto joined = join_equal_edges(problem_.graph)) {
    joined_ = std::make_shared<DerivedProblem>(std::move(*joined), bounds_, depth_ + 1, budget);
  } else if (auto relaxed = drop_funnels(problem_.graph)) {
    relaxed_ = std::make_shared<DerivedProblem>(std::move(*relaxed), Bounds{}, depth_ + 1, budget);
  }
}

void PartSolver::raise_bound(Ticks slice, SolveContext& context) {
  if (relaxed_) {
    relaxed_->open_parts.advance(slice, context);
    relaxed_->split.report_bound(bounds_);
    if (relaxed_->split.path_count() <= bounds_.lower) relaxed_.reset();  // it has no more to give
  }
}

Ticks PartSolver::improvers_share(Ticks slice) const {
  if (bounds_.lower <= few_paths && ticks_given_ < head_start) return slice / 12;
  if (!improver_.is_stalled()) return slice;
  // One path above the bound, it is mostly the bound that falls short.
  return slice / (bounds_.paths->size() == bounds_.lower + 1 ? 6 : 2);
}

void PartSolver::search(Ticks slice, SolveContext& context) {
  if (!prover_.advance(slice, context.budget)) context.trouble = too_large_for_search;
  if (bound_after_cbc_ && bounds_.lower > *bound_after_cbc_) {  // its claim is no news any more
    context.trouble.clear();
    bound_after_cbc_.reset();
  }
  if (bounds_.closed()) return;
  improver_.advance(improvers_share(slice), context.budget);
  const bool cbc_is_due = context.options.engine == Engine::automatic &&
                          ticks_given_ < ticks_before_cbc &&
                          ticks_given_ + slice >= ticks_before_cbc;
  if (cbc_is_due && !bounds_.closed() &&
      bounds_.lower * problem_.graph.edge_count() <= most_cbc_variables) {
    context.trouble = count_up_with_cbc(problem_, context.options,
                                        "part" + std::to_string(context.cbc_turns++) + "-",
                                        most_cbc_nodes, bounds_, context.budget);
    bound_after_cbc_ = bounds_.lower;
  }
}

/// `is_enough` is asked before each round.
template <typename IsEnough>
std::string take_turns(SplitProblem& split, SolveContext context, const IsEnough& is_enough) {
  OpenParts open_parts;
  open_parts.add(split, 0);
  for (Ticks slice = first_slice;
       !open_parts.done() && !is_enough() && !context.budget.expired();) {
    open_parts.advance(slice, context);
    slice = std::min(slice + slice / 2, longest_slice);
  }
  return open_parts.done() ? "" : context.trouble;
}

}  // namespace

struct PartTurns::State {
  SolveOptions options{Engine::search, {}, {}};
  OpenParts open_parts;
};

PartTurns::PartTurns(SplitProblem& split) : state_(std::make_unique<State>()) {
  state_->open_parts.add(split, 0);
}

PartTurns::~PartTurns() = default;

void PartTurns::advance(Ticks slice, Budget& budget) {
  SolveContext context{state_->options, budget};
  state_->open_parts.advance(std::min(slice, longest_slice), context);
}

std::string close_gaps(SplitProblem& split, const SolveOptions& options, Budget& budget) {
  return take_turns(split, {options, budget}, [] { return false; });
}

void search_until(SplitProblem& split, Budget& budget, const std::function<bool()>& is_enough) {
  const SolveOptions without_cbc{Engine::search, {}, {}};
  take_turns(split, {without_cbc, budget}, is_enough);
}

void narrow_gaps(SplitProblem& split, Budget& budget) {
  // A sweep of annealing costs about paths * edges.
  constexpr Ticks sweeps = 4000;
  constexpr Ticks most_ticks = 500'000'000;
  Ticks size = 0;
  for (std::size_t part = 0; part < split.part_count(); ++part)
    size += split.bounds(part).paths->size() * split.problem(part).graph.edge_count();
  const Ticks stop = budget.ticks() + std::min(size, most_ticks / sweeps) * sweeps;
  search_until(split, budget, [&] { return budget.ticks() >= stop; });
}

}  // namespace mfd
