#include "mfd/solve/schedule.hpp"

#include <algorithm>
#include <list>
#include <memory>

#include "mfd/bound/cut_pairs.hpp"
#include "mfd/bound/funnels.hpp"
#include "mfd/reduce/joins.hpp"
#include "mfd/solve/ilp_engine.hpp"
#include "mfd/solve/improver.hpp"
#include "mfd/solve/prover.hpp"

namespace mfd {
namespace {

constexpr Ticks first_slice = 20'000;
constexpr Ticks longest_slice = 64'000'000;

/// CBC seldom closes what the search cannot. It gets one short turn, late, and on small models
/// only.
constexpr Ticks ticks_before_cbc = 4'000'000'000;
constexpr std::size_t most_cbc_variables = 1500;
constexpr int most_cbc_nodes = 30;

/// A derived problem may give rise to another. Each nests one call deeper.
constexpr int deepest_derivation = 12;

/// What all the work on one graph shares.
struct Job {
  const SolveOptions& options;
  Budget& budget;
  std::string trouble = {};
  std::size_t tasks_with_cbc = 0;
};

/// The work on one open part.
class Task {
 public:
  Task(const Problem& problem, Bounds& bounds, int depth)
      : problem_(problem),
        bounds_(bounds),
        depth_(depth),
        prover_(problem, bounds),
        improver_(problem, bounds) {}

  /// Returns whether the part is closed.
  bool advance(Ticks slice, Job& job);

 private:
  struct Derived;

  void derive_problems(Budget& budget);
  void raise_bound(Ticks slice, Job& job);
  void search(Ticks slice, Job& job);

  const Problem& problem_;
  Bounds& bounds_;
  int depth_;
  Prover prover_;
  Improver improver_;
  std::optional<CutPairs> cut_pairs_;
  /// If set, all the work goes on in this smaller problem with the same minimum.
  std::shared_ptr<Derived> joined_;
  /// If set, an easier problem whose minimum is a lower bound.
  std::shared_ptr<Derived> relaxed_;
  Ticks ticks_given_ = 0;
};

/// The open parts of a problem.
class Turns {
 public:
  void add_open_parts(Pieces& pieces, int depth) {
    for (std::size_t part = 0; part < pieces.size(); ++part) {
      if (!pieces.bounds(part).closed())
        open_.emplace_back(pieces.problem(part), pieces.bounds(part), depth);
    }
  }

  bool done() const { return open_.empty(); }

  void advance(Ticks slice, Job& job) {
    open_.remove_if([&](Task& task) { return !job.budget.expired() && task.advance(slice, job); });
  }

 private:
  std::list<Task> open_;
};

struct Task::Derived {
  Derived(FlowGraph graph, const Bounds& known, int depth, Budget& budget)
      : problem{std::move(graph), {}}, pieces(problem) {
    pieces.run_greedy(budget);
    pieces.share_bound(known);
    pieces.run_bounds(budget);
    turns.add_open_parts(pieces, depth);
  }

  Problem problem;
  Pieces pieces;
  Turns turns;
};

bool Task::advance(Ticks slice, Job& job) {
  if (ticks_given_ == 0) derive_problems(job.budget);
  if (joined_) {
    joined_->turns.advance(slice, job);
    joined_->pieces.report_bound(bounds_);
    joined_->pieces.report_paths(bounds_);
  } else {
    raise_bound(slice, job);
    // One dive of the search costs about this much more on a large graph.
    slice =
        std::min(longest_slice, slice * (1 + bounds_.lower * problem_.graph.edge_count() / 2000));
    search(slice, job);
  }
  ticks_given_ += slice;
  return bounds_.closed();
}

void Task::derive_problems(Budget& budget) {
  if (depth_ == deepest_derivation || !problem_.is_plain()) return;
  if (auto joined = join_equal_edges(problem_.graph)) {
    joined_ = std::make_shared<Derived>(std::move(*joined), bounds_, depth_ + 1, budget);
  } else if (auto relaxed = drop_funnels(problem_.graph)) {
    relaxed_ = std::make_shared<Derived>(std::move(*relaxed), Bounds{}, depth_ + 1, budget);
  }
}

void Task::raise_bound(Ticks slice, Job& job) {
  if (relaxed_) {
    relaxed_->turns.advance(slice, job);
    relaxed_->pieces.report_bound(bounds_);
    if (relaxed_->pieces.path_count() <= bounds_.lower) relaxed_.reset();  // it has no more to give
  }
  if (ticks_given_ == 0 || !problem_.graph.is_exact())
    return;  // the first slice of search closes most parts
  if (!cut_pairs_) cut_pairs_.emplace(problem_.graph, job.budget);
  bounds_.raise(cut_pairs_->advance(bounds_.lower, slice / 2, job.budget), Proof::bound);
}

void Task::search(Ticks slice, Job& job) {
  if (!prover_.advance(slice, job.budget))
    job.trouble = "the graph is too large for the search, so only the heuristic went on";
  if (bounds_.closed()) return;
  improver_.advance(improver_.is_stalled() ? slice / 7 : slice, job.budget);

  const bool cbc_is_due = job.options.engine == Engine::automatic &&
                          ticks_given_ < ticks_before_cbc &&
                          ticks_given_ + slice >= ticks_before_cbc;
  if (cbc_is_due && !bounds_.closed() &&
      bounds_.lower * problem_.graph.edge_count() <= most_cbc_variables) {
    count_up_with_cbc(problem_, job.options, "part" + std::to_string(job.tasks_with_cbc++) + "-",
                      most_cbc_nodes, bounds_, job.budget);
  }
}

/// Starts no new round once `most_ticks` have been spent.
std::string take_turns(Pieces& pieces, Ticks most_ticks, Job job) {
  Turns turns;
  turns.add_open_parts(pieces, 0);
  const Ticks start = job.budget.ticks();
  for (Ticks slice = first_slice;
       !turns.done() && job.budget.ticks() - start < most_ticks && !job.budget.expired();) {
    turns.advance(slice, job);
    slice = std::min(slice + slice / 2, longest_slice);
  }
  return turns.done() ? "" : job.trouble;
}

}  // namespace

std::string close_gaps(Pieces& pieces, const SolveOptions& options, Budget& budget) {
  return take_turns(pieces, std::numeric_limits<Ticks>::max(), {options, budget});
}

void narrow_gaps(Pieces& pieces, Budget& budget) {
  // A sweep of annealing costs about paths * edges.
  constexpr Ticks sweeps = 4000;
  constexpr Ticks most_ticks = 500'000'000;
  Ticks size = 0;
  for (std::size_t part = 0; part < pieces.size(); ++part)
    size += pieces.bounds(part).paths->size() * pieces.problem(part).graph.edge_count();
  const SolveOptions without_cbc{Engine::search, {}, {}};
  take_turns(pieces, std::min(size, most_ticks / sweeps) * sweeps, {without_cbc, budget});
}

}  // namespace mfd
