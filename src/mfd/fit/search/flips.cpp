#include "mfd/fit/search/flips.hpp"

#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

/// The chains of a route from `first` up to `end`.
struct Flip {
  std::size_t first;
  std::size_t end;
  /// How many more chains it would share with the heaviest path.
  std::int64_t gain;
};

/// The most gainful first.
std::vector<Flip> find_flips(const FitProblem& problem, const Route& route, const Uses& heaviest) {
  std::vector<Flip> flips;
  std::vector<std::int64_t> gains{0};
  std::vector<std::size_t> last_visit(problem.graph.node_count(), none);
  const auto shares = [&](EdgeId chain) { return count_of(heaviest, chain) > 0 ? 1 : 0; };
  for (std::size_t at = 0; at < route.size(); ++at) {
    const EdgeId image = problem.mirrors[route[at]];
    gains.push_back(gains.back() + shares(image) - shares(route[at]));
    last_visit[problem.graph.edge(route[at]).tail] = at;
    const std::size_t first = last_visit[problem.graph.edge(image).tail];
    // Where the two ends are alike, it is the flip of what lies between them.
    // A chain that is its own image cannot be an end of the stretch: it is a hairpin's turn, or its
    // image is shunned.
    if (first != none && route[first] != image && image != route[at] &&
        problem.mirrors[route[first]] != route[first])
      flips.push_back({first, at + 1, gains.back() - gains[first]});
  }
  std::ranges::stable_sort(flips, std::greater<>(), &Flip::gain);
  return flips;
}

bool flip_one(Mixture& mixture, std::size_t index, Budget& budget) {
  const FitProblem& problem = mixture.problem();
  const Mixture::Path& path = mixture.path(index);
  const Mixture::Path& heaviest =
      *std::ranges::max_element(mixture.paths(), {}, &Mixture::Path::weight);
  const bool leads = &path == &heaviest;
  if (leads && !mixture.has_reads()) return false;
  const Route route = order_edges(problem.graph.edges(), path.uses).value();
  budget.spend(40 * route.size());
  const Score before = mixture.score();
  for (const auto& [first, end, gain] : find_flips(problem, route, heaviest.uses)) {
    const bool aligns = !leads && gain > 0;
    if ((!aligns && !mixture.has_reads()) || budget.expired()) break;
    CountedWalk walk{0, {}};
    for (std::size_t at = 0; at < route.size(); ++at)
      walk.uses.push_back({first <= at && at < end ? problem.mirrors[route[at]] : route[at], 1});
    walk.tidy();
    budget.spend(20 * route.size() + 3 * mixture.ticks_for_reads());
    Uses old = mixture.reroute(index, std::move(walk.uses));
    if (aligns ? !before.beats(mixture.score()) : mixture.score().beats(before)) return true;
    mixture.reroute(index, std::move(old));
  }
  return false;
}

}  // namespace

bool flip_stretches(Mixture& mixture, std::size_t index, Budget& budget) {
  int flips = 0;
  while (flips < tuning::most_flips && flip_one(mixture, index, budget)) ++flips;
  return flips > 0;
}

}  // namespace mfd
