#include "mfd/exact/heuristic/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "mfd/exact/heuristic/tuning.hpp"

namespace mfd {
namespace {

constexpr std::size_t noise_windows = 1024;
constexpr float forbidden = 1e6F;

}  // namespace

Annealing::Annealing(const FlowGraph& graph, std::size_t least_paths, Random random)
    : graph_(graph),
      has_intervals_(!graph.is_exact()),
      least_paths_(least_paths),
      random_(random),
      settings_(choose_settings(graph, random_)),
      path_price_(settings_.highest_path_price),
      urgency_(graph.edge_count()),
      cost_(graph.edge_count()),
      noise_(graph.edge_count() + noise_windows),
      onward_cost_(graph.node_count()),
      onward_edge_(graph.node_count()) {
  const auto rough_flow = [](const Edge& edge) {
    return static_cast<float>(std::max<Flow>(1, edge.low));
  };
  std::vector<float> throughput(graph.node_count());
  for (const Edge& edge : graph.edges()) throughput[edge.tail] += rough_flow(edge);
  // No sum gets past this, and a larger number would cost precision.
  const auto total =
      static_cast<Flow>(std::min(2 * std::ranges::max(throughput), static_cast<float>(max_flow)));
  mean_weight_ = std::ranges::max(throughput) / static_cast<float>(least_paths);
  for (const Edge& edge : graph.edges()) {
    const float crowd = rough_flow(edge) / mean_weight_;
    lack_.push_back(edge.low);
    lack_bits_.push_back(static_cast<std::uint32_t>(edge.low));
    rough_lack_.push_back(static_cast<float>(edge.low));
    leeway_.push_back(static_cast<float>(std::min(edge.high - edge.low, total)));
    capacity_.push_back(static_cast<float>(edge.high));
    // A wide interval is easily met by chance.
    const float precision =
        1 - std::log1p(leeway_.back()) / std::log1p(mean_weight_ + leeway_.back());
    miss_cost_.push_back(settings_.miss_cost * precision *
                         std::pow(crowd + 0.5F, -settings_.miss_crowding));
    error_cost_.push_back(std::pow(crowd + 0.15F, -settings_.error_crowding) / mean_weight_);
    bias_.push_back(settings_.fork_bias * std::log(throughput[edge.tail] / rough_flow(edge)));
  }

  const float temperature = settings_.noise * (0.95F + 0.3F * random_.fraction());
  for (float& noise : noise_) noise = temperature * (2 * random_.fraction() - 1);
}

bool Annealing::is_wrong(EdgeId id) const {
  return lack_[id] > 0 || lack_[id] < graph_.edge(id).low - graph_.edge(id).high;
}

// The loop has no branches, so that the compiler vectorises it.
#ifdef __x86_64__
[[gnu::target_clones("avx2", "default")]]
#endif
void Annealing::price_edges(Flow exact_weight, const float* noise) {
  const auto weight = static_cast<float>(exact_weight);
  const auto weight_bits = static_cast<std::uint32_t>(exact_weight);
  const AnnealingSettings settings = settings_;
  // Within intervals the weight is only roughly known, and can be adjusted to the route afterwards.
  const float slop = has_intervals_ ? tuning::weight_slop * weight : 0;
  float* __restrict const cost = cost_.data();
  for (std::size_t id = 0; id < cost_.size(); ++id) {
    const float lack = rough_lack_[id];
    const float excess = -lack - leeway_[id];
    // Large numbers that differ may round to the same.
    const int missed_narrowly =
        int{slop == 0} & int{lack == weight} & int{lack_bits_[id] != weight_bits};
    const int filled = int{lack > 0} - int{lack > weight + slop} - missed_narrowly;
    const int overfilled = int{excess > slop - weight} - int{excess > 0};
    // Each is the rise of a positive part: max(x, 0) = (x + |x|) / 2.
    const float less_lack = (weight + std::abs(lack) - std::abs(lack - weight)) / 2;
    const float more_excess = (weight + std::abs(excess + weight) - std::abs(excess)) / 2;
    cost[id] = static_cast<float>(overfilled - filled) * miss_cost_[id] * (1 + urgency_[id]) +
               static_cast<float>(overfilled) * settings.excess_fee +
               (more_excess * settings.excess_cost - less_lack * settings.lack_cost) *
                   error_cost_[id] * (1 + settings.error_urgency * urgency_[id]) +
               noise[id] + bias_[id] + static_cast<float>(int{capacity_[id] < weight}) * forbidden;
  }
}

float Annealing::cheapest_route(Flow weight, Route& route) {
  const float* const noise = &noise_[random_.below(noise_windows)];

  price_edges(weight, noise);
  for (NodeId node = graph_.sink(); node-- > 0;) {
    float best = std::numeric_limits<float>::max();
    EdgeId best_edge = 0;
    for (const EdgeId id : graph_.out(node)) {
      const float total = cost_[id] + onward_cost_[graph_.edge(id).head];
      best_edge ^= (best_edge ^ id) &
                   -static_cast<EdgeId>(total < best);  // no branch: it would be a coin toss
      best = std::min(best, total);
    }
    onward_cost_[node] = best;
    onward_edge_[node] = best_edge;
  }
  ++routes_found_;
  route.clear();
  float total = onward_cost_[FlowGraph::source];
  for (NodeId node = FlowGraph::source; node != graph_.sink();
       node = graph_.edge(route.back()).head) {
    route.push_back(onward_edge_[node]);
    total -= noise[route.back()] + bias_[route.back()];  // these steer the route, not its price
  }
  return total;
}

void Annealing::shift(const WeightedPath& path, Flow sign) {
  for (const EdgeId id : path.route) {
    lack_[id] -= sign * path.weight;
    rough_lack_[id] = static_cast<float>(lack_[id]);
    lack_bits_[id] = static_cast<std::uint32_t>(lack_[id]);
  }
}

/// What some edge lacks, or the flow of a light one. With an interval, anything that it admits.
Flow Annealing::propose_weight() {
  const auto any_edge = [&] { return static_cast<EdgeId>(random_.below(lack_.size())); };
  const auto within = [&](EdgeId id, Flow least) {
    return least +
           static_cast<Flow>(random_.fraction() * std::min(leeway_[id], static_cast<float>(least)));
  };
  for (int attempt = random_.fraction() < settings_.lack_chance ? 8 : 0; attempt > 0; --attempt) {
    if (const EdgeId id = any_edge(); lack_[id] > 0) return within(id, lack_[id]);
  }
  const EdgeId first = any_edge();
  const EdgeId second = any_edge();
  const EdgeId lighter = graph_.edge(first).low < graph_.edge(second).low ? first : second;
  return within(lighter, std::max<Flow>(1, graph_.edge(lighter).low));
}

/// A weight close to its own, with which the path makes the most edges right; they count by their
/// cost. The path must have been taken off its edges.
Flow Annealing::weight_within_leeway(const WeightedPath& path) {
  const auto reach = static_cast<Flow>(1 + tuning::weight_reach * static_cast<float>(path.weight));
  std::vector<std::pair<Range, float>>& offers = weight_offers_;
  offers.clear();
  for (const EdgeId id : path.route) {
    const Range fitting{std::max({Flow{1}, lack_[id], path.weight - reach}),
                        std::min({max_flow, lack_[id] + graph_.edge(id).high - graph_.edge(id).low,
                                  path.weight + reach})};
    if (fitting.low <= fitting.high && offers.size() < tuning::most_weight_offers)
      offers.emplace_back(fitting, miss_cost_[id] * (1 + urgency_[id]));
  }
  Range best{path.weight, path.weight};
  float most = 0;
  for (auto [shared, gain] : offers) {
    gain = 0;
    for (const auto& [fitting, worth] : offers) {
      if (fitting.low > shared.low || fitting.high < shared.low) continue;
      gain += worth;
      shared.high = std::min(shared.high, fitting.high);
    }
    if (gain > most) std::tie(most, best) = std::pair(gain, shared);
  }
  return std::min(best.high,
                  best.low + static_cast<Flow>(random_.fraction() *
                                               static_cast<float>(best.high - best.low + 1)));
}

void Annealing::move_path(std::size_t index) {
  WeightedPath& path = paths_[index];
  shift(path, -1);
  if (has_intervals_) path.weight = weight_within_leeway(path);
  float cost = cheapest_route(path.weight, path.route);
  if (random_.fraction() < settings_.reweigh_chance) {
    const Flow weight = random_.fraction() < tuning::own_lack_chance
                            ? lack_[path.route[random_.below(path.route.size())]]
                            : propose_weight();
    if (const float other =
            weight > 0 && weight != path.weight ? cheapest_route(weight, trial_) : forbidden;
        other < cost + settings_.reweigh_bonus) {
      cost = other;
      path.weight = weight;
      path.route.swap(trial_);
    }
  }
  if (cost + path_price_ <= 0) return shift(path, 1);
  std::swap(path, paths_.back());
  paths_.pop_back();
}

void Annealing::try_new_path() {
  const Flow weight = propose_weight();
  const float bonus =
      settings_.birth_bonus +
      tuning::heavy_birth_bonus * std::log(static_cast<float>(weight) / mean_weight_);
  if (cheapest_route(weight, trial_) + path_price_ > bonus) return;
  shift(paths_.emplace_back(WeightedPath{weight, trial_}), 1);
}

void Annealing::update_urgency() {
  for (std::size_t id = 0; id < urgency_.size(); ++id) {
    const float wrong =
        static_cast<float>(int{rough_lack_[id] > 0}) +
        static_cast<float>(int{rough_lack_[id] < -leeway_[id]}) * settings_.excess_urging;
    // The floor keeps it from decaying into subnormal numbers, which are slow.
    urgency_[id] += 1e-9F + tuning::urgency_gain * wrong - tuning::urgency_decay * urgency_[id];
  }
}

void Annealing::sweep(Budget& budget) {
  for (std::size_t index = 0; index < paths_.size(); ++index) move_path(index);
  for (int birth = 0; birth < tuning::births_per_sweep; ++birth) try_new_path();
  update_urgency();
  // The price of a path steers their number toward what the graph is known to need.
  path_price_ = std::clamp(
      path_price_ + (paths_.size() < least_paths_ ? -tuning::price_step : tuning::price_step),
      settings_.lowest_path_price, settings_.highest_path_price);
  budget.spend(std::exchange(routes_found_, 0) * (graph_.edge_count() + 2 * graph_.node_count()));
}

std::size_t Annealing::disorder() const {
  std::size_t count = paths_.size();
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) count += is_wrong(id) ? 1 : 0;
  return count;
}

Decomposition Annealing::fitting_paths() const {
  std::vector<std::pair<float, std::size_t>> by_doubt;
  for (std::size_t index = 0; index < paths_.size(); ++index) {
    const Route& route = paths_[index].route;
    const auto misses = std::ranges::count_if(route, [&](EdgeId id) { return is_wrong(id); });
    by_doubt.emplace_back(static_cast<float>(misses) / static_cast<float>(route.size()), index);
  }
  std::ranges::sort(by_doubt);
  std::vector<Flow> left(graph_.edge_count());
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) left[id] = graph_.edge(id).high;
  Decomposition paths;
  for (const auto& [doubt, index] : by_doubt) {
    const WeightedPath& path = paths_[index];
    Flow weight = path.weight;
    for (const EdgeId id : path.route) weight = std::min(weight, left[id]);
    // Within intervals a weight is only roughly known, so a little less will do.
    if (weight < path.weight - (has_intervals_ ? path.weight / 4 : 0)) continue;
    for (const EdgeId id : path.route) left[id] -= weight;
    paths.push_back({weight, path.route});
  }
  return paths;
}

}  // namespace mfd
