#include "mfd/fit/search/read_beam.hpp"

#include <numeric>

#include "mfd/fit/search/tuning.hpp"

namespace mfd {

ReadBeam::ReadBeam(const FitProblem& problem, Budget& budget)
    : problem_(problem),
      budget_(budget),
      order_(problem.chains.size()),
      position_(order_.size()),
      first_closing_(order_.size() + 1),
      earliest_asked_(order_.size() + 1),
      is_in_stretch_(order_.size()),
      is_in_walk_(order_.size()),
      open_tolls_(order_.size()),
      states_(problem.graph.node_count()) {
  // A chain from the source goes just before its head, to be near the others of its reads.
  const auto key = [&](EdgeId chain) {
    const Edge& edge = problem.graph.edge(chain);
    return edge.tail == FlowGraph::source ? 2 * edge.head - 1 : 2 * edge.tail;
  };
  std::iota(order_.begin(), order_.end(), 0);
  std::ranges::stable_sort(order_, {}, key);
  for (std::uint32_t at = 0; at < order_.size(); ++at) position_[order_[at]] = at;
  for (NodeId node = 0; node < problem.graph.node_count(); ++node)
    reached_at_.push_back(std::ranges::lower_bound(order_, 2 * node, {}, key) - order_.begin());

  const auto last_of = [&](const ChainReads::Placement& placement) {
    return position_[std::ranges::max(placement.chains, {},
                                      [&](EdgeId id) { return position_[id]; })];
  };
  const std::vector<ChainReads::Placement>& placements = problem.reads.placements();
  for (const ChainReads::Placement& placement : placements) ++first_closing_[last_of(placement)];
  std::partial_sum(first_closing_.begin(), first_closing_.end(), first_closing_.begin());
  std::iota(earliest_asked_.begin(), earliest_asked_.end(), 0);
  closings_.resize(placements.size());
  for (std::size_t at = 0; at < placements.size(); ++at) {
    const ChainReads::Placement& placement = placements[at];
    const std::uint32_t last = last_of(placement);
    Closing& closing = closings_[--first_closing_[last]];
    closing = {{},
               &placement,
               at == 0 || placements[at - 1].read_class != placement.read_class ||
                   placements[at - 1].chains.front() != placement.chains.front(),
               true};
    for (const EdgeId chain : placement.chains) {
      const bool fits = last - position_[chain] < closing.chains.size();
      closing.fits_history &= fits;
      if (!fits) continue;
      closing.chains.set(last - position_[chain]);
      earliest_asked_[last] = std::min(earliest_asked_[last], position_[chain]);
    }
  }
  for (std::size_t at = order_.size(); at-- > 0;)
    earliest_asked_[at] = std::min(earliest_asked_[at], earliest_asked_[at + 1]);
  tolls_.resize(closings_.size());
  gains_.resize(closings_.size());
}

// Passing an origin takes a share from the paths that hold its reads, which is the toll. Holding a
// read gives it that share back. Both are priced with all else as it is.
void ReadBeam::set_prices(const Mixture& mixture, std::size_t index, std::uint32_t first,
                          std::uint32_t last) {
  const ChainReads& reads = problem_.reads;
  const ReadLoads loads = mixture.read_loads();
  const double weight = mixture.path(index).weight;
  std::ranges::fill(open_tolls_, 0);
  for (std::uint32_t position = first; position < last; ++position) {
    for (std::uint32_t at = first_closing_[position]; at < first_closing_[position + 1]; ++at) {
      const Closing& closing = closings_[at];
      const Route& chains = closing.placement->chains;
      const auto [count, origin] = reads.classes()[closing.placement->read_class];
      const bool is_held =
          std::ranges::all_of(chains, [&](EdgeId id) { return is_in_walk_[id] != 0; });
      const bool is_possible =
          closing.fits_history || std::ranges::all_of(chains, [&](EdgeId id) {
            return is_in_walk_[id] != 0 || position - position_[id] < closing.chains.size();
          });
      const double holding =
          remainder_of(loads.holding[closing.placement->read_class], is_held ? weight : 0);
      const bool passes_anyway =
          is_in_walk_[chains.front()] != 0 && position_[chains.front()] < first;
      const double others = remainder_of(
          loads.passing[origin], is_in_stretch_[chains.front()] != 0 || passes_anyway ? weight : 0);
      const double passed = read_chance(holding, others + weight);
      tolls_[at] =
          closing.pays && holding > 0 ? count * std::log(read_chance(holding, others) / passed) : 0;
      gains_[at] = is_possible
                       ? count * std::log(read_chance(holding + weight, others + weight) / passed)
                       : 0;
      open_tolls_[chains.front()] += tolls_[at];
    }
  }
  budget_.spend(mixture.ticks_for_reads() +
                Ticks{20} * (first_closing_[last] - first_closing_[first]));
}

/// Keeps the node's best routes, with their histories as seen from the position before this one.
std::vector<ReadBeam::State>& ReadBeam::keep_best(NodeId node, std::uint32_t position) {
  std::vector<State>& states = states_[node];
  const std::uint32_t earliest = earliest_asked_[position];
  const History asked = ~(~History() << (position - earliest));
  for (State& state : states) {
    state.history = state.history << (position - 1 - position_[steps_[state.step].chain]) & asked;
    state.rank = state.cost;
    for (std::uint32_t step = state.step;
         step != none && states.size() > 1 && position_[steps_[step].chain] >= earliest;
         step = steps_[step].before)
      state.rank -= open_tolls_[steps_[step].chain];
  }
  std::ranges::sort(states, {},
                    [](const State& state) { return std::pair(state.rank, state.step); });
  std::size_t kept = 0;
  for (std::size_t at = 0; at < states.size() && kept < tuning::beam_width; ++at) {
    if (std::ranges::count(std::span(states).first(kept), states[at].history, &State::history) == 0)
      states[kept++] = states[at];
  }
  budget_.spend(10 + 30 * states.size());
  states.resize(kept);
  return states;
}

Route ReadBeam::best_route(const Mixture& mixture, std::size_t index, const Route& stretch,
                           const std::vector<double>& prices) {
  const FlowGraph& graph = problem_.graph;
  const NodeId from = graph.edge(stretch.front()).tail;
  const NodeId to = graph.edge(stretch.back()).head;
  const std::uint32_t first = reached_at_[from];
  std::ranges::fill(is_in_stretch_, 0);
  std::ranges::fill(is_in_walk_, 0);
  for (const EdgeId chain : stretch) is_in_stretch_[chain] = 1;
  for (const Use& use : mixture.path(index).uses) is_in_walk_[use.edge] = 1;
  set_prices(mixture, index, first, reached_at_[to]);
  steps_.clear();
  for (NodeId node = from; node <= to; ++node) states_[node].clear();
  states_[from].push_back({{}, 0, 0, none});
  // The chains that the walk has whatever this stretch does.
  History fixed;
  for (std::uint32_t ago = 0; ago < std::min<std::size_t>(first, fixed.size()); ++ago)
    fixed[ago] = is_in_walk_[order_[first - 1 - ago]] != 0;
  for (std::uint32_t position = first; position < reached_at_[to]; ++position) {
    const EdgeId chain = order_[position];
    const Edge& edge = graph.edge(chain);
    const std::uint32_t begin = first_closing_[position];
    const std::uint32_t end = first_closing_[position + 1];
    fixed <<= 1;
    fixed[0] = edge.head <= edge.tail && is_in_walk_[chain] != 0;
    if (edge.tail > from && position == reached_at_[edge.tail]) keep_best(edge.tail, position);
    if (edge.tail >= from && edge.tail < edge.head && edge.head <= to) {
      for (const State& state : states_[edge.tail]) {
        State next{state.history << (position + 1 - reached_at_[edge.tail]),
                   state.cost + prices[chain] + open_tolls_[chain], 0,
                   static_cast<std::uint32_t>(steps_.size())};
        const History missing = ~(next.history.set(0) | fixed);
        for (std::uint32_t at = begin; at < end; ++at)
          next.cost -= (closings_[at].chains & missing).none() ? gains_[at] : 0;
        steps_.push_back({chain, state.step});
        states_[edge.head].push_back(next);
      }
      budget_.spend(states_[edge.tail].size() * (10 + end - begin));
    }
    for (std::uint32_t at = begin; at < end; ++at)
      open_tolls_[closings_[at].placement->chains.front()] -= tolls_[at];
  }
  Route route;
  for (std::uint32_t step = keep_best(to, reached_at_[to]).front().step; step != none;
       step = steps_[step].before)
    route.push_back(steps_[step].chain);
  return route;
}

}  // namespace mfd
