#include "mfd/solve/split_problem.hpp"

#include <algorithm>

#include "mfd/bound/lower_bound.hpp"
#include "mfd/heuristic/greedy_width.hpp"
#include "mfd/heuristic/thinning.hpp"

namespace mfd {

SplitProblem::SplitProblem(const Problem& problem, bool y_to_v, bool separate)
    : reduction_(problem, y_to_v),
      partition_(split_into_parts(reduction_.reduced(), separate)),
      bounds_(partition_.parts.size()) {
  for (std::size_t part = 0; part < part_count(); ++part) {
    this->problem(part).needs_a_path() ? bounds_[part].raise(1, Proof::bound)
                                       : bounds_[part].offer({});
  }
}

void SplitProblem::deal(const Decomposition& paths) {
  if (part_count() == 0) return;
  std::vector<Decomposition> dealt =
      partition_.deal(reduction_.project(paths), reduction_.reduced().graph.edge_count());
  for (std::size_t part = 0; part < part_count(); ++part)
    bounds_[part].offer(std::move(dealt[part]));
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
    if (!bounds.closed()) bounds.raise(lower_bound(problem(part), budget), Proof::bound);
  }
}

std::size_t SplitProblem::path_count() const {
  std::size_t count = partition_.direct.size();
  for (const Bounds& part : bounds_) count += part.paths->size();
  return count;
}

void SplitProblem::share_bound(const Bounds& whole) {
  const std::size_t count = path_count();
  if (whole.lower > count) return;
  const std::size_t gap = count - whole.lower;
  for (Bounds& part : bounds_)
    part.raise(part.paths->size() - std::min(gap, part.paths->size()), whole.proof);
}

void SplitProblem::report_bound(Bounds& whole) const {
  Bounds sum{{}, partition_.direct.size()};
  for (const Bounds& part : bounds_) sum.add_bound(part);
  whole.raise(sum.lower, sum.proof);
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

}  // namespace mfd
