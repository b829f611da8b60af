// How the local search leaves a local optimum.

#include <cmath>

#include "mfd/fit/search/local_search.hpp"

namespace mfd {
namespace {

/// On a cycle, more weight can stand in for more rounds. Elsewhere it cannot.
double weight_off_cycles(const Mixture& mixture, std::size_t index) {
  double lacking = 0;
  std::size_t measurements = 0;
  for (const Use& use : mixture.path(index).uses) {
    if (mixture.problem().is_on_cycle(use.edge)) continue;
    const FitProblem::Chain& chain = mixture.problem().chains[use.edge];
    lacking += (chain.mean - mixture.load(use.edge).weight) * chain.weights.size();
    measurements += chain.weights.size();
  }
  return mixture.path(index).weight + lacking / std::max<std::size_t>(measurements, 1);
}

}  // namespace

/// Of a few chains at random, the one that is furthest from its measurements.
EdgeId LocalSearch::pick_chain(const Mixture& mixture) {
  EdgeId worst = none;
  double most = 0;
  for (std::size_t draws = 1 + random_.below(3); draws > 0; --draws) {
    const auto chain = static_cast<EdgeId>(random_.below(problem_.chains.size()));
    const double mean = std::max(problem_.chains[chain].mean, mixture.loss().least_weight);
    const double excess =
        mixture.cost(chain) -
        mixture.loss().cost(chain, {mean, std::max<Flow>(1, mixture.load(chain).passes)});
    if (worst == none || excess > most) std::tie(worst, most) = std::pair(chain, excess);
  }
  return worst;
}

std::size_t LocalSearch::pick_light_path(const Mixture& mixture) {
  const std::size_t one = random_.below(mixture.size());
  const std::size_t other = random_.below(mixture.size());
  return mixture.path(one).weight < mixture.path(other).weight ? one : other;
}

// The other paths have taken up the weight of one that is missing. So a new path mostly starts as a
// share of an old one, and leaves it only where that pays.
bool LocalSearch::add_path(Mixture& mixture) {
  const EdgeId chain = pick_chain(mixture);
  const double least = mixture.loss().least_weight;
  const double lacking = problem_.chains[chain].mean - mixture.load(chain).weight;
  double weight = std::max(std::abs(lacking), least);
  const std::size_t index = mixture.size();
  const std::size_t parent = random_.below(index + 1);
  if (parent < index && mixture.path(parent).weight > 2 * least) {
    const double shared = mixture.path(parent).weight;
    if (weight > shared - least || random_.below(10) == 0)
      weight = least + (shared - 2 * least) * random_.fraction();
    mixture.set_weight(parent, shared - weight);
    mixture.add(weight, mixture.path(parent).uses);
    return detour(mixture, index, chain);
  }
  Uses uses = routes_.through({{chain}}, budget_).value();
  if (problem_.is_on_cycle(chain) && random_.below(2) == 0) weight = first_weight(mixture, uses);
  mixture.add(weight, std::move(uses));
  rerouter_.reroute(mixture, index, {chain});
  return true;
}

/// Reroutes the path onto the chain, or off it if it is on it.
bool LocalSearch::detour(Mixture& mixture, std::size_t index, EdgeId chain) {
  return count_of(mixture.path(index).uses, chain) > 0
             ? rerouter_.reroute(mixture, index, {}, chain)
             : rerouter_.reroute(mixture, index, {chain});
}

void LocalSearch::drop_light_path(Mixture& mixture, std::size_t heir) {
  const std::size_t light = pick_light_path(mixture);
  const bool inherits = light != heir && random_.below(2) == 0;
  if (inherits) mixture.set_weight(heir, mixture.path(heir).weight + mixture.path(light).weight);
  mixture.remove(light);
  if (inherits) improve_routes(mixture);
}

bool LocalSearch::reweigh(Mixture& mixture, std::size_t index) {
  const bool recounts = !problem_.graph.is_acyclic() && random_.below(3) > 0;
  const double weight = recounts ? weight_off_cycles(mixture, index) : mixture.path(index).weight;
  const double factor = std::exp2((recounts ? 0.2 : 1.5) * (2 * random_.fraction() - 1));
  mixture.set_weight(index, std::max(factor * weight, mixture.loss().least_weight));
  return improve_routes(mixture);
}

/// The new path starts as a copy of another, and takes the route on which most reads are
/// unexplained.
bool LocalSearch::add_path_for_reads(Mixture& mixture) {
  double total = 0;
  for (const Mixture::Path& path : mixture.paths()) total += path.weight;
  mixture.add(std::max(tuning::share_of_new_path * total, mixture.loss().least_weight),
              mixture.path(random_.below(mixture.size())).uses);
  return rerouter_.reroute(mixture, mixture.size() - 1);
}

LocalSearch::Kick LocalSearch::choose_kick(std::size_t failures) {
  constexpr std::array drawn{Kick::add,     Kick::add,     Kick::drop,   Kick::replace,
                             Kick::replace, Kick::shuffle, Kick::detour, Kick::reweigh};
  // With reads the descent finds the routes, so the number of paths is what to try first.
  if (!problem_.reads.empty() && failures % 4 == 0) return Kick::follow_reads;
  if (!problem_.reads.empty() && failures == 1) return Kick::drop_lightest;
  // Walks are rerouted only in small steps, so they need more shuffling.
  const bool shuffles = !problem_.graph.is_acyclic() && random_.below(5) < 2;
  return shuffles ? Kick::shuffle : drawn[random_.below(drawn.size())];
}

/// Changes the mixture at random. `failures` kicks in a row have found nothing better.
bool LocalSearch::kick(Mixture& mixture, std::size_t failures) {
  if (mixture.size() == 0) return most_paths_ > 0 && add_path(mixture);
  const std::size_t index = random_.below(mixture.size());
  switch (choose_kick(failures)) {
    case Kick::follow_reads:
      // The same try again would end the same, so later ones start by removing a path.
      if ((mixture.size() == most_paths_ || failures > 0) && mixture.size() > 1) {
        mixture.remove(pick_light_path(mixture));
        mixture.fit_weights(false, budget_);
      }
      return mixture.size() < most_paths_ && add_path_for_reads(mixture);
    case Kick::drop_lightest:
      mixture.remove(std::ranges::min_element(mixture.paths(), {}, &Mixture::Path::weight) -
                     mixture.paths().begin());
      return true;
    case Kick::add:
      if (mixture.size() == most_paths_) mixture.remove(pick_light_path(mixture));
      return add_path(mixture);
    case Kick::drop:
      drop_light_path(mixture, index);
      return true;
    case Kick::replace:
      mixture.remove(index);
      mixture.fit_weights(false, budget_);
      return add_path(mixture);
    case Kick::shuffle:
      return exchanger_.shuffle(mixture, index, random_.below(mixture.size()), random_);
    case Kick::detour:
      return detour(mixture, index, pick_chain(mixture));
    case Kick::reweigh:
      break;
  }
  return reweigh(mixture, index);
}

}  // namespace mfd
