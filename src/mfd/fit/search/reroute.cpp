#include "mfd/fit/search/reroute.hpp"

#include <cmath>
#include <set>

#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

/// A light walk could take up a heavy cycle by going round for ever. This is where it stops.
constexpr Flow most_passes = 10'000;
/// A route that gains less stays as it is.
constexpr double tie_margin = 1e-6;

}  // namespace

Rerouter::Rerouter(const FitProblem& problem, Budget& budget)
    : graph_(problem.graph),
      budget_(budget),
      chains_(graph_.edge_count()),
      nodes_(graph_.node_count()),
      beam_(problem.reads.empty() ? nullptr : std::make_unique<ReadBeam>(problem, budget)) {}

bool Rerouter::reroute(Mixture& mixture, std::size_t index, const Route& wanted, EdgeId excluded) {
  const Mixture::Path& path = mixture.path(index);
  std::fill(chains_.begin(), chains_.end(), ChainPrices{});
  for (const auto& [id, count] : path.uses) chains_[id].count = count;
  for (const std::uint32_t constraint : path.meets) {
    if (mixture.meeting(constraint) > 1) continue;
    for (const EdgeSet& step : mixture.problem().constraints[constraint])
      chains_[*std::ranges::find_if(step, [&](EdgeId id) { return chains_[id].count > 0; })].bonus =
          1;
  }
  for (const EdgeId id : wanted) chains_[id].bonus = 4;
  if (excluded != none) chains_[excluded].bonus = -4;
  budget_.spend(6 * chains_.size());
  is_forced_ = !wanted.empty() || excluded != none;
  // A shortest path would price the two strands of a segment as if each were the only one.
  if (graph_.is_acyclic() && mixture.problem().mirrors.empty())
    return beam_ ? follow_reads(mixture, index) : take_shortest_path(mixture, index);
  const bool changed = cancel_cycles(mixture, index);
  is_forced_ = false;
  return (beam_ && follow_reads(mixture, index)) || changed;
}

// The prices leave out what patterns cost, so the whole score has the last word.
bool Rerouter::take(Mixture& mixture, std::size_t index, Uses uses) const {
  const Score before = mixture.score();
  budget_.spend(3 * mixture.ticks_for_reads());
  uses = mixture.reroute(index, std::move(uses));
  if (is_forced_ || mixture.score().beats(before)) return true;
  mixture.reroute(index, std::move(uses));
  return false;
}

bool Rerouter::take_shortest_path(Mixture& mixture, std::size_t index) {
  const Mixture::Path& path = mixture.path(index);
  unreachable_cost_ = 1;
  for (EdgeId id = 0; id < chains_.size(); ++id) {
    ChainPrices& chain = chains_[id];
    // On a tie the path stays where it is. There is no branch, as it would be a coin toss.
    const Flow step = 1 - 2 * chain.count;
    chain.more =
        static_cast<double>(step) * (mixture.change(id, path.weight, step) + tie_margin / 2);
    unreachable_cost_ += std::abs(chain.more);
  }
  nodes_.front().distance = 0;
  for (NodeId id = 1; id < nodes_.size(); ++id) {
    double least = INFINITY;
    EdgeId best = graph_.in(id).front();
    for (const EdgeId way : graph_.in(id)) {
      const double distance = nodes_[graph_.edge(way).tail].distance +
                              (chains_[way].more - chains_[way].bonus * unreachable_cost_);
      best ^= (best ^ way) & -static_cast<EdgeId>(distance < least);
      least = std::min(least, distance);
    }
    nodes_[id] = {least, {best, 1}, 0};
  }
  bool differs = false;
  const auto before = [&](NodeId node) { return graph_.edge(nodes_[node].reached_by.edge).tail; };
  for (NodeId node = graph_.sink(); node != FlowGraph::source; node = before(node))
    differs |= chains_[nodes_[node].reached_by.edge].count == 0;
  if (!differs) return false;
  CountedWalk walk{0, {}};
  for (NodeId node = graph_.sink(); node != FlowGraph::source; node = before(node))
    walk.uses.push_back(nodes_[node].reached_by);
  std::ranges::reverse(walk.uses);
  walk.tidy();
  budget_.spend(10 * walk.uses.size());
  return take(mixture, index, std::move(walk.uses));
}

bool Rerouter::follow_reads(Mixture& mixture, std::size_t index) {
  const Mixture::Path& path = mixture.path(index);
  // Of a walk that goes round very often, one round of each cycle is enough to see.
  std::set<Route> stretches;
  Route stretch;
  const Route route = order_edges(graph_.edges(), path.uses).value();
  for (const EdgeId id : route) {
    const bool leads_back = graph_.edge(id).head <= graph_.edge(id).tail;
    if (!leads_back) stretch.push_back(id);
    if (!stretch.empty() && (leads_back || graph_.edge(id).head == graph_.sink()))
      stretches.insert(std::exchange(stretch, {}));
    budget_.spend(10);
  }
  bool changed = false;
  std::vector<double> prices(chains_.size());
  for (const Route& old : stretches) {
    if (budget_.expired()) break;
    double unreachable_cost = 1 + 2 * mixture.problem().reads.worst_cost();
    for (EdgeId id = 0; id < prices.size(); ++id)
      prices[id] = mixture.change(id, path.weight, 1) + tie_margin;
    for (const EdgeId id : old) prices[id] = -mixture.change(id, path.weight, -1);
    for (const double price : prices) unreachable_cost += std::abs(price);
    for (EdgeId id = 0; id < prices.size(); ++id)
      prices[id] -= chains_[id].bonus * unreachable_cost;
    budget_.spend(6 * prices.size());
    CountedWalk change{0, {}};
    for (const EdgeId id : beam_->best_route(mixture, index, old, prices))
      change.uses.push_back({id, 1});
    for (const EdgeId id : old) change.uses.push_back({id, -1});
    change.tidy();
    std::erase_if(change.uses, [](const Use& use) { return use.count == 0; });
    if (!change.uses.empty()) changed |= take(mixture, index, combined(path.uses, change.uses, 1));
  }
  return changed;
}

void Rerouter::set_prices(const Mixture& mixture, double weight, EdgeId id) {
  ChainPrices& chain = chains_[id];
  chain.more = chain.count >= most_passes ? INFINITY : mixture.change(id, weight, 1);
  chain.fewer = chain.count == 0 ? INFINITY : mixture.change(id, weight, -1);
  if (chain.count == 0) chain.more -= chain.bonus * unreachable_cost_;
  if (chain.count == 1) chain.fewer += chain.bonus * unreachable_cost_;
  // Where the cost is not convex, there and back again must still gain nothing.
  const auto [cheaper, dearer] = chain.more < chain.fewer ? std::tie(chain.more, chain.fewer)
                                                          : std::tie(chain.fewer, chain.more);
  dearer = std::max(dearer, -cheaper) + tie_margin * (1 + 1e-6 * unreachable_cost_);
}

/// One sweep of Bellman and Ford's method in each direction.
bool Rerouter::shorten_distances() {
  bool shortened = false;
  const auto offer = [&](NodeId from, NodeId to, Use step) {
    const double distance = nodes_[from].distance + chains_[step.edge].price(step.count);
    if (distance >= nodes_[to].distance - tie_margin * (1 + 1e-6 * unreachable_cost_)) return;
    nodes_[to] = {distance, step, none};
    shortened = true;
  };
  for (NodeId node = 0; node < nodes_.size(); ++node) {
    for (const EdgeId id : graph_.out(node)) offer(node, graph_.edge(id).head, {id, 1});
  }
  for (NodeId node = nodes_.size(); node-- > 0;) {
    for (const EdgeId id : graph_.in(node)) offer(node, graph_.edge(id).tail, {id, -1});
  }
  budget_.spend(3 * chains_.size());
  return shortened;
}

/// The cycles among the steps by which nodes were reached. They share no node, and are forgotten.
std::vector<Uses> Rerouter::find_cycles() {
  const auto before = [&](NodeId node) {
    const Use step = nodes_[node].reached_by;
    return step.count > 0 ? graph_.edge(step.edge).tail : graph_.edge(step.edge).head;
  };
  std::vector<Uses> cycles;
  for (Node& node : nodes_) node.mark = none;
  for (NodeId start = 0; start < nodes_.size(); ++start) {
    NodeId node = start;
    for (; nodes_[node].mark == none && nodes_[node].reached_by.count != 0; node = before(node))
      nodes_[node].mark = start;
    if (nodes_[node].mark != start) continue;
    CountedWalk cycle{0, {}};
    while (nodes_[node].reached_by.count != 0) {
      const NodeId next = before(node);
      cycle.uses.push_back(std::exchange(nodes_[node].reached_by, {}));
      node = next;
    }
    cycle.tidy();
    cycles.push_back(std::move(cycle.uses));
  }
  return cycles;
}

/// Doubles while that pays, and while it takes no chain off the walk.
Flow Rerouter::best_repeats(const Mixture& mixture, double weight, const Uses& cycle) const {
  const auto cost_of = [&](Flow repeats) -> double {
    double cost = 0;
    for (const auto& [id, step] : cycle) {
      const Flow count = chains_[id].count + repeats * step;
      if (count < 1 || count > most_passes) return INFINITY;
      cost += mixture.change(id, weight, repeats * step);
    }
    return cost;
  };
  Flow repeats = 1;
  while (cost_of(2 * repeats) < cost_of(repeats) - tie_margin) repeats *= 2;
  return repeats;
}

bool Rerouter::cancel_cycles(Mixture& mixture, std::size_t index) {
  const Mixture::Path& path = mixture.path(index);
  unreachable_cost_ = 1;
  for (EdgeId id = 0; id < chains_.size(); ++id) {
    const double bonus = std::exchange(chains_[id].bonus, 0);
    set_prices(mixture, path.weight, id);
    for (const double price : {chains_[id].more, chains_[id].fewer})
      unreachable_cost_ += std::isfinite(price) ? std::abs(price) : 0;
    chains_[id].bonus = bonus;
  }
  for (EdgeId id = 0; id < chains_.size(); ++id) {
    if (chains_[id].bonus != 0) set_prices(mixture, path.weight, id);
  }
  std::fill(nodes_.begin(), nodes_.end(), Node{});
  bool changed = false;
  const auto apply = [&](const Uses& change) {
    Uses uses = combined(path.uses, change, 1);
    budget_.spend(10 * uses.size());
    if (!hangs_together(graph_, uses) || !take(mixture, index, std::move(uses))) return false;
    for (const auto& [id, step] : change) {
      chains_[id].count += step;
      set_prices(mixture, path.weight, id);
      if (const EdgeId image = mixture.problem().mirrors[id]; image != id)
        set_prices(mixture, path.weight, image);
    }
    return changed = true;
  };
  for (int sweep = 0;
       sweep < tuning::most_reroute_sweeps && !budget_.expired() && shorten_distances(); ++sweep) {
    std::vector<std::pair<Uses, double>> gainful;
    CountedWalk all{0, {}};
    for (Uses& cycle : find_cycles()) {
      double cost = 0;
      bool fits = true;
      for (const auto& [id, step] : cycle) {
        cost += chains_[id].price(step);
        fits &= step != 0;
      }
      if (!fits || cost >= 0) continue;
      const Flow repeats = best_repeats(mixture, path.weight, cycle);
      for (Use& use : cycle) all.uses.push_back({use.edge, use.count *= repeats});
      gainful.emplace_back(std::move(cycle), cost);
    }
    all.tidy();
    if (gainful.size() > 1 && apply(all.uses)) continue;
    for (std::size_t at = 0; at < gainful.size(); ++at) {
      const auto& [cycle, cost] = gainful[at];
      if (at < tuning::most_single_detours && apply(cycle)) continue;
      // The cycle lies apart from the walk, or would cut it. Its best step is made dearer to let
      // others show.
      const auto price = [&](const Use& use) -> double& {
        return chains_[use.edge].price(use.count);
      };
      price(*std::ranges::min_element(cycle, {}, price)) -= cost;
    }
  }
  return changed;
}

}  // namespace mfd
