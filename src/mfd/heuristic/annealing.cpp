#include "mfd/heuristic/annealing.hpp"

#include <algorithm>
#include <cmath>

#include "mfd/heuristic/greedy_width.hpp"

namespace mfd {
namespace {

// Fitted on simulated graphs of heavily overlapping paths. They hold no unit of flow: errors are
// measured in mean weights.
constexpr float miss_cost = 5;
constexpr float error_cost = 0.65F;
/// Carrying too much costs less than carrying too little, so that paths can push others aside.
constexpr float excess_discount = 0.4F;
constexpr float noise_size = 0.55F;
/// Draws routes toward the larger edge at a fork.
constexpr float fork_bias = 0.25F;
constexpr float highest_path_price = 9.6F;
constexpr float lowest_path_price = 4.5F;
constexpr float price_step = 0.03F;
constexpr float reweigh_chance = 0.25F;
/// A new weight or a new path is accepted even if it costs this much more.
constexpr float reweigh_bonus = 4.8F;
constexpr float birth_bonus = 2.1F;
constexpr int births_per_sweep = 5;

constexpr std::size_t noise_windows = 1024;
constexpr float forbidden = 1e6F;

}  // namespace

Annealing::Annealing(const FlowGraph& graph, std::size_t least_paths, Random random)
    : graph_(graph),
      least_paths_(least_paths),
      random_(random),
      path_price_(highest_path_price),
      cost_(graph.edge_count()),
      noise_(graph.edge_count() + noise_windows),
      onward_cost_(graph.node_count()),
      onward_edge_(graph.node_count()) {
  std::vector<double> throughput(graph.node_count());
  for (const Edge& edge : graph.edges()) throughput[edge.tail] += static_cast<double>(edge.low);
  const double mean_weight = throughput[FlowGraph::source] / static_cast<double>(least_paths);
  // Graphs differ in what suits them, so runs differ too.
  const double crowd_exponent = 0.5 + 0.4 * random_.fraction();
  const float temperature = noise_size * (0.7F + 0.6F * random_.fraction());
  for (const Edge& edge : graph.edges()) {
    const auto flow = static_cast<double>(edge.low);
    // The more paths an edge carries, the likelier a fit by chance, and the less it should count.
    const double crowd = flow / mean_weight;
    lack_.push_back(edge.low);
    lack_bits_.push_back(static_cast<std::uint32_t>(edge.low));
    flow_.push_back(static_cast<float>(flow));
    miss_cost_.push_back(miss_cost * static_cast<float>(std::pow(crowd + 0.5, -crowd_exponent)));
    error_cost_.push_back(error_cost * static_cast<float>(1 / (crowd + 0.15) / mean_weight));
    bias_.push_back(fork_bias * static_cast<float>(std::log(throughput[edge.tail] / flow)));
  }
  rough_lack_ = flow_;
  for (float& noise : noise_) noise = temperature * (2 * random_.fraction() - 1);
}

float Annealing::cheapest_route(Flow weight, Route& route) {
  const float* const noise = &noise_[random_.below(noise_windows)];
  const auto rough_weight = static_cast<float>(weight);
  const auto weight_bits = static_cast<std::uint32_t>(weight);

  float* __restrict const cost = cost_.data();
  for (std::size_t id = 0; id < cost_.size(); ++id) {
    const float before = rough_lack_[id];
    const float after = before - rough_weight;
    const int misses = int{lack_bits_[id] == 0} - int{lack_bits_[id] == weight_bits};
    const float errors =
        std::max(after, -excess_discount * after) - std::max(before, -excess_discount * before);
    cost[id] = static_cast<float>(misses) * miss_cost_[id] + errors * error_cost_[id] + noise[id] +
               bias_[id] + static_cast<float>(int{flow_[id] < rough_weight}) * forbidden;
  }
  for (NodeId node = graph_.sink(); node-- > 0;) {
    float best = std::numeric_limits<float>::max();
    EdgeId best_edge = 0;
    for (const EdgeId id : graph_.out(node)) {
      const float total = cost[id] + onward_cost_[graph_.edge(id).head];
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

/// The flow of a light edge, or what some edge lacks.
Flow Annealing::propose_weight() {
  const auto any_edge = [&] { return static_cast<EdgeId>(random_.below(lack_.size())); };
  for (int attempt = random_.below(2) == 0 ? 0 : 8; attempt > 0; --attempt) {
    if (const Flow lack = lack_[any_edge()]; lack > 0) return lack;
  }
  const Flow first = graph_.edge(any_edge()).low;
  return std::min(first, graph_.edge(any_edge()).low);
}

void Annealing::move_path(std::size_t index) {
  WeightedPath& path = paths_[index];
  shift(path, -1);
  float cost = cheapest_route(path.weight, path.route);
  if (random_.fraction() < reweigh_chance) {
    const Flow weight = random_.below(4) == 0 ? lack_[path.route[random_.below(path.route.size())]]
                                              : propose_weight();
    if (const float other =
            weight > 0 && weight != path.weight ? cheapest_route(weight, trial_) : forbidden;
        other < cost + reweigh_bonus) {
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
  if (cheapest_route(weight, trial_) + path_price_ > birth_bonus) return;
  shift(paths_.emplace_back(WeightedPath{weight, trial_}), 1);
}

void Annealing::sweep(Budget& budget) {
  for (std::size_t index = 0; index < paths_.size(); ++index) move_path(index);
  for (int birth = 0; birth < births_per_sweep; ++birth) try_new_path();
  // The price of a path steers their number toward what the graph is known to need.
  path_price_ = std::clamp(path_price_ + (paths_.size() < least_paths_ ? -price_step : price_step),
                           lowest_path_price, highest_path_price);
  budget.spend(std::exchange(routes_found_, 0) * (graph_.edge_count() + 2 * graph_.node_count()));
}

std::size_t Annealing::disorder() const {
  return paths_.size() + lack_.size() -
         static_cast<std::size_t>(std::count(lack_.begin(), lack_.end(), 0));
}

Decomposition Annealing::complete(Budget& budget) const {
  std::vector<std::pair<float, std::size_t>> by_doubt;
  for (std::size_t index = 0; index < paths_.size(); ++index) {
    const Route& route = paths_[index].route;
    const auto misses =
        std::count_if(route.begin(), route.end(), [&](EdgeId id) { return lack_[id] != 0; });
    by_doubt.emplace_back(static_cast<float>(misses) / static_cast<float>(route.size()), index);
  }
  std::sort(by_doubt.begin(), by_doubt.end());
  std::vector<Flow> left(graph_.edge_count());
  for (EdgeId id = 0; id < graph_.edge_count(); ++id) left[id] = graph_.edge(id).low;
  Decomposition paths;
  for (const auto& [doubt, index] : by_doubt) {
    const WeightedPath& path = paths_[index];
    if (std::any_of(path.route.begin(), path.route.end(),
                    [&](EdgeId id) { return left[id] < path.weight; }))
      continue;
    for (const EdgeId id : path.route) left[id] -= path.weight;
    paths.push_back(path);
  }
  for (WeightedPath& path : greedy_width(graph_, std::move(left), budget))
    paths.push_back(std::move(path));
  return paths;
}

}  // namespace mfd
