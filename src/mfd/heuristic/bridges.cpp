#include "mfd/heuristic/bridges.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

namespace mfd {

// Subpaths are taken in topological order. Each extends the chain that overlaps it most: a chain
// with less overlap is a prefix of that one, so it serves any later subpath at no greater cost.
std::vector<Subpath> chain_subpaths(const Problem& problem) {
  std::vector<const Subpath*> order;
  for (const Subpath& subpath : problem.subpaths) order.push_back(&subpath);
  // Among those with one start, longer ones come first, so that the others are found inside them.
  std::stable_sort(order.begin(), order.end(), [&](const Subpath* a, const Subpath* b) {
    return std::pair(problem.graph.edge(a->front().front()).tail, b->size()) <
           std::pair(problem.graph.edge(b->front().front()).tail, a->size());
  });

  struct Place {
    std::size_t chain;
    std::ptrdiff_t step;
  };
  std::vector<Subpath> chains;
  std::unordered_map<EdgeId, std::vector<Place>> places_of_step;
  for (const Subpath* subpath : order) {
    std::size_t best_chain = chains.size();
    std::size_t best_overlap = 0;
    for (const Place& place : places_of_step[subpath->front().front()]) {
      const Subpath& chain = chains[place.chain];
      const auto [in_chain, in_subpath] =
          std::mismatch(chain.begin() + place.step, chain.end(), subpath->begin(), subpath->end());
      const auto overlap = static_cast<std::size_t>(in_subpath - subpath->begin());
      if (overlap <= best_overlap || (in_chain != chain.end() && in_subpath != subpath->end()))
        continue;
      best_chain = place.chain;
      best_overlap = overlap;
    }
    if (best_chain == chains.size()) chains.emplace_back();
    for (std::size_t step = best_overlap; step < subpath->size(); ++step) {
      places_of_step[(*subpath)[step].front()].push_back(
          {best_chain, std::ssize(chains[best_chain])});
      chains[best_chain].push_back((*subpath)[step]);
    }
  }
  return chains;
}

}  // namespace mfd
