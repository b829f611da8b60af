#include "mfd/exact/certify/refutation.hpp"

#include <cmath>

#include "mfd/exact/certify/levels.hpp"

namespace mfd {
namespace {

/// Depth-first search with the checker's own rules, which notes each step.
class Refuter {
 public:
  Refuter(const check::Part& part, std::size_t paths, Budget& budget)
      : part_(part),
        budget_(budget),
        step_work_(check::work_of_a_step(part, paths)),
        failures_(part.row_of(part.top()) + 1, 1) {}

  void explore(check::State state, std::size_t depth) {
    // An eighth of what the checker allows takes a second or two. Larger trees seldom end at all.
    if (steps.size() * step_work_ > check::most_work / 8 || depth == check::deepest_tree(part_))
      throw Abandoned("its tree of cases would be too large");
    budget_.spend(step_work_);
    if (budget_.expired()) throw Abandoned(no_time_to_certify);
    state.propagate();
    if (state.failed_at) {
      ++failures_[*state.failed_at];
      steps.emplace_back(".");
      return;
    }
    const auto [path, kind, number] = choose(state);
    steps.push_back(std::to_string(path) + kind + std::to_string(number));
    check::State first = state.branch(path, kind, number);
    explore(std::move(first), depth + 1);
    explore(std::move(state), depth + 1);
  }

  check::Words steps;

 private:
  /// The arguments of check::State::branch().
  struct Case {
    std::size_t path;
    char kind;
    std::size_t number;
  };

  /// As in search/route_choice.hpp: the heaviest undecided path of a light edge that often fails,
  /// has few such paths, and would be nearly filled by this one. Weights come last.
  Case choose(const check::State& state) const {
    Case best{};
    double best_score = -1;
    for (std::size_t edge = 0; edge < part_.edges.size(); ++edge) {
      const check::State::Row& row = state.rows[edge];
      const check::Paths open = row.may & ~row.must;
      if (open == 0) continue;
      std::pair<check::Amount, std::size_t> heaviest;
      check::for_each(open, [&](std::size_t path) {
        const check::Amount likely = (state.least[path] + state.most[path]) / 2;
        if (likely > heaviest.first) heaviest = {likely, path};
      });
      const double size = std::popcount(open) * static_cast<double>(row.high);
      const double score = failures_[edge] *
                           static_cast<double>(std::min(heaviest.first, row.high)) /
                           (size * std::sqrt(size));
      if (score > best_score) best = {heaviest.second, 'e', edge};
      best_score = std::max(score, best_score);
    }
    if (best_score >= 0) return best;
    for (std::size_t path = 0; path < state.least.size(); ++path) {
      if (state.least[path] < state.most[path])
        return {path, 'w', static_cast<std::size_t>(state.least[path] + state.most[path]) / 2};
    }
    throw Abandoned(beyond_certificates);  // the merged graph has fewer paths
  }

  const check::Part& part_;
  Budget& budget_;
  std::size_t step_work_;
  /// How often each row has ended a branch.
  std::vector<double> failures_;
};

}  // namespace

check::Words refute(const check::Part& part, check::State root, Budget& budget) {
  Refuter refuter(part, root.least.size() + 1, budget);
  refuter.explore(std::move(root), 0);
  return std::move(refuter.steps);
}

}  // namespace mfd
