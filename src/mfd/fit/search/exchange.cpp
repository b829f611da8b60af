#include "mfd/fit/search/exchange.hpp"

#include <deque>

#include "mfd/fit/search/phasing.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {

namespace {

Uses mirror_image(Uses uses, const Mirrors& mirrors) {
  for (Use& use : uses) use.edge = mirrors[use.edge];
  std::ranges::sort(uses, {}, &Use::edge);
  return uses;
}

}  // namespace

Exchanger::Exchanger(const FlowGraph& graph, Budget& budget)
    : graph_(graph),
      budget_(budget),
      first_step_(graph.node_count(), none),
      place_(graph.node_count(), none) {}

// The difference is a circulation, with its negative counts running against their edges. So a trail
// along it never gets stuck, and sheds a cycle whenever it meets itself.
template <typename IsWanted>
std::vector<Uses> Exchanger::find_cycles(const Mixture& mixture, std::size_t first,
                                         std::size_t second, const IsWanted& is_wanted) {
  auto& [steps, ends, next, trail, cycle] = scratch_;
  combine(mixture.path(second).uses, mixture.path(first).uses, -1, steps);
  budget_.spend(10 + mixture.path(first).uses.size() + 12 * steps.size());
  ends.clear();
  next.clear();
  for (const Use& step : steps) {
    const Edge& edge = graph_.edge(step.edge);
    ends.push_back(step.count > 0 ? std::pair(edge.tail, edge.head)
                                  : std::pair(edge.head, edge.tail));
    next.push_back(std::exchange(first_step_[ends.back().first], next.size()));
  }
  std::vector<Uses> cycles;
  for (std::uint32_t start = 0; start < steps.size(); ++start) {
    for (NodeId node = ends[start].first; !trail.empty() || steps[start].count != 0;) {
      std::uint32_t& step = first_step_[node];
      while (steps[step].count == 0) step = next[step];
      place_[node] = static_cast<std::uint32_t>(trail.size());
      trail.push_back(step);
      node = ends[step].second;
      if (place_[node] == none) continue;
      const std::span<const std::uint32_t> round = std::span(trail).subspan(place_[node]);
      Flow least = max_flow;
      for (const std::uint32_t at : round) least = std::min(least, std::abs(steps[at].count));
      cycle.uses.clear();
      for (const std::uint32_t at : round) {
        const Flow sign = steps[at].count > 0 ? 1 : -1;
        cycle.uses.push_back({steps[at].edge, sign});
        steps[at].count -= sign * least;
        place_[ends[at].first] = none;
      }
      trail.resize(trail.size() - round.size());
      if (is_wanted(cycle.uses)) {
        cycle.tidy();
        cycles.push_back(cycle.uses);
      }
      if (trail.empty()) node = ends[start].first;
    }
  }
  for (const auto& [from, to] : ends) first_step_[from] = none;
  const auto first_node = [&](const Uses& uses) {
    NodeId node = none;
    for (const Use& use : uses) node = std::min(node, graph_.edge(use.edge).tail);
    return node;
  };
  // Reads link each cycle to its neighbours, so they are put in the graph's order.
  if (mixture.has_reads()) std::ranges::stable_sort(cycles, {}, first_node);
  return cycles;
}

bool Exchanger::apply(Mixture& mixture, std::size_t first, std::size_t second,
                      std::span<const Uses> cycles, bool forced, bool second_mirrors) {
  CountedWalk change{0, {}};
  for (const Uses& cycle : cycles)
    change.uses.insert(change.uses.end(), cycle.begin(), cycle.end());
  change.tidy();
  Uses firsts = combined(mixture.path(first).uses, change.uses, 1);
  Uses seconds = combined(mixture.path(second).uses, change.uses, -1);
  if (second_mirrors) {
    seconds = combined(seconds, mirror_image(change.uses, mixture.problem().mirrors), -1);
    const auto is_negative = [](const Use& use) { return use.count < 0; };
    if (std::ranges::any_of(firsts, is_negative) || std::ranges::any_of(seconds, is_negative))
      return false;
  }
  budget_.spend(8 * (firsts.size() + seconds.size()) + 5 * mixture.ticks_for_reads());
  if (!hangs_together(graph_, firsts) || !hangs_together(graph_, seconds)) return false;
  const Score before = mixture.score();
  firsts = mixture.reroute(first, std::move(firsts));
  seconds = mixture.reroute(second, std::move(seconds));
  if (forced || mixture.score().beats(before)) return true;
  mixture.reroute(first, std::move(firsts));
  mixture.reroute(second, std::move(seconds));
  return false;
}

bool Exchanger::improve(Mixture& mixture, std::size_t first, std::size_t second) {
  const double moved = mixture.path(first).weight - mixture.path(second).weight;
  const Pattern marks = mixture.path(first).mark - mixture.path(second).mark;
  const double pattern_cost = mixture.loss().pattern_cost;
  const auto cost_of = [&](const Uses& cycle) {
    double change = 0;
    for (const auto& [chain, step] : cycle) {
      Load load = mixture.load(chain);
      load.weight += moved * static_cast<double>(step);
      change += mixture.loss().cost(chain, load) - mixture.cost(chain);
    }
    // A chain changes the variety by 1 at most, and most exchanges cost far more than that gains.
    if (!mixture.has_reads() && change > pattern_cost * static_cast<double>(cycle.size()))
      return change;
    for (const auto& [chain, step] : cycle) change += mixture.pattern_change(chain, marks * step);
    return change;
  };
  std::vector<Uses> cycles = find_cycles(mixture, first, second, [&](const Uses& cycle) {
    return mixture.has_reads() || cost_of(cycle) <= -1e-6;
  });
  if (mixture.has_reads()) {
    std::vector<double> costs(cycles.size());
    std::ranges::transform(cycles, costs.begin(), cost_of);
    const Flags chosen = phase_by_reads(mixture, first, second, cycles, std::move(costs));
    budget_.spend(5 * mixture.ticks_for_reads());
    // Each run of chosen cycles is one exchange.
    std::vector<Uses> runs;
    for (std::size_t at = 0; at < cycles.size(); ++at) {
      if (chosen[at] == 0) continue;
      if (at == 0 || chosen[at - 1] == 0) runs.emplace_back();
      runs.back().insert(runs.back().end(), cycles[at].begin(), cycles[at].end());
    }
    cycles = std::move(runs);
  }
  if (cycles.empty()) return false;
  if (apply(mixture, first, second, cycles, false)) return true;
  bool changed = false;
  for (std::size_t at = 0;
       cycles.size() > 1 && at < std::min(cycles.size(), tuning::most_single_exchanges); ++at)
    changed |= apply(mixture, first, second, {&cycles[at], 1}, false);
  return changed;
}

bool Exchanger::match_copies(Mixture& mixture, std::size_t first, std::size_t second) {
  const Mirrors& mirrors = mixture.problem().mirrors;
  std::vector<Uses> cycles = find_cycles(mixture, first, second, [&](const Uses& cycle) {
    return std::ranges::none_of(cycle, [&](const Use& use) {
      const auto has_image = [&](std::size_t index) {
        return count_of(mixture.path(index).uses, mirrors[use.edge]) > 0;
      };
      return mirrors[use.edge] == use.edge ||
             (use.count > 0 && !(has_image(first) && has_image(second)));
    });
  });
  // Reads tie neighbours together, so long runs are tried first, and then their halves.
  bool changed = false;
  std::deque<std::span<const Uses>> runs{cycles};
  for (std::size_t tries = 0;
       !cycles.empty() && !runs.empty() && tries < tuning::most_single_exchanges;
       ++tries, runs.pop_front()) {
    const std::span<const Uses> run = runs.front();
    if (apply(mixture, first, second, run, false, true)) {
      changed = true;
    } else if (run.size() > 1) {
      runs.insert(runs.end(), {run.first(run.size() / 2), run.subspan(run.size() / 2)});
    }
  }
  return changed;
}

bool Exchanger::shuffle(Mixture& mixture, std::size_t first, std::size_t second, Random& random) {
  const std::vector<Uses> cycles =
      find_cycles(mixture, first, second, [](const Uses&) { return true; });
  if (cycles.size() < 2) return false;
  const std::size_t from = random.below(cycles.size());
  const std::size_t count = from == 0 || random.below(2) == 0 ? 1 : cycles.size() - from;
  return apply(mixture, first, second, std::span(cycles).subspan(from, count), true);
}

}  // namespace mfd
