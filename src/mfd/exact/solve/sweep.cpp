#include "mfd/exact/solve/sweep.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/solve/prover.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {
namespace {

FlowGraph with_inlet(const FlowGraph& graph, bool reversed) {
  std::vector<Edge> edges = graph.edges();
  Flow total = 0;
  for (Edge& edge : edges) {
    total += edge.tail == FlowGraph::source ? edge.low : 0;
    edge = reversed ? Edge{graph.node_count() - edge.head, graph.node_count() - edge.tail, edge.low,
                           edge.high}
                    : Edge{edge.tail + 1, edge.head + 1, edge.low, edge.high};
  }
  edges.push_back({FlowGraph::source, 1, total, total});
  return {graph.node_count() + 1, std::move(edges)};
}

}  // namespace

std::vector<Flow> recurring_weights(const FlowGraph& graph, std::size_t count) {
  constexpr std::size_t most_sums = 4096;
  std::map<Flow, std::size_t> times;
  for (const Edge& edge : graph.edges()) ++times[edge.low];
  std::vector<std::pair<Flow, std::size_t>> common(times.begin(), times.end());
  std::ranges::stable_sort(common, std::greater<>(), &std::pair<Flow, std::size_t>::second);
  common.resize(std::min(common.size(), count));
  std::ranges::sort(common);
  std::vector<Flow> weights;
  std::set<Flow> sums{0};
  for (const auto& [flow, seen] : common) {
    if (sums.contains(flow)) continue;
    weights.push_back(flow);
    if (sums.size() >= most_sums) continue;
    for (const Flow sum : std::vector<Flow>(sums.begin(), sums.end())) sums.insert(sum + flow);
  }
  return weights;
}

bool Sweep::can_take(const FlowGraph& graph) {
  FlowSum total = 0;
  for (const EdgeId id : graph.out(FlowGraph::source)) total += graph.edge(id).low;
  return total <= max_flow;
}

Sweep::Sweep(const FlowGraph& graph, const std::vector<Flow>& weights, Random random)
    : is_reversed_(random.below(2) == 0),
      graph_(with_inlet(graph, is_reversed_)),
      longest_stride_(static_cast<NodeId>(6 + random.below(20))),
      stride_(longest_stride_) {
  const EdgeId inlet = graph.edge_count();
  Flow left = graph_.edge(inlet).low;
  for (const Flow weight : weights) {
    if (weight >= left) continue;
    paths_.push_back({weight, {inlet}});
    left -= weight;
  }
  paths_.push_back({left, {inlet}});
}

Problem Sweep::window(NodeId last, Route& whole_edge) const {
  const auto own = [&](NodeId node) { return std::min(node, last + 1) - done_; };
  std::vector<Edge> edges;
  for (const WeightedPath& path : paths_)
    edges.push_back(
        {FlowGraph::source, own(graph_.edge(path.route.back()).head), path.weight, path.weight});
  whole_edge.assign(edges.size(), none);
  for (NodeId node = done_ + 1; node <= last; ++node) {
    for (const EdgeId id : graph_.out(node)) {
      const Edge& edge = graph_.edge(id);
      edges.push_back({own(node), own(edge.head), edge.low, edge.high});
      whole_edge.push_back(id);
    }
  }
  return {FlowGraph(own(last + 1) + 1, std::move(edges)), {}};
}

void Sweep::extend(const Decomposition& ways, const Route& whole_edge) {
  std::vector<std::size_t> heirs(paths_.size());
  for (const WeightedPath& way : ways) ++heirs[way.route.front()];
  Decomposition longer;
  std::size_t path_edges = 0;
  for (const WeightedPath& way : ways) {
    Route& before = paths_[way.route.front()].route;
    Route route = --heirs[way.route.front()] == 0 ? std::move(before) : Route(before);
    for (const EdgeId id : std::span(way.route).subspan(1)) route.push_back(whole_edge[id]);
    check_path_edges(path_edges += route.size());
    longer.push_back({way.weight, std::move(route)});
  }
  paths_ = std::move(longer);
}

std::optional<Decomposition> Sweep::step(Budget& budget) {
  const NodeId last_inner = graph_.sink() - 1;
  const NodeId kept = std::min(stride_, last_inner - done_);
  Route whole_edge;
  const Problem problem = window(std::min(done_ + 2 * stride_, last_inner), whole_edge);
  Bounds found = solve_briefly(problem, nullptr, tuning::window_ticks_per_edge, budget);
  if (!found.closed() && stride_ > 1) {
    stride_ /= 2;
    return {};
  }
  Decomposition& ways = found.paths.value();
  for (WeightedPath& way : ways)
    std::erase_if(way.route, [&](EdgeId id) { return problem.graph.edge(id).tail > kept; });
  merge_equal_routes(ways);
  extend(ways, whole_edge);
  stride_ = std::min(longest_stride_, stride_ + stride_ / 4 + 1);
  done_ += kept;
  if (done_ < last_inner) return {};

  for (WeightedPath& path : paths_) {
    path.route.erase(path.route.begin());
    if (is_reversed_) std::ranges::reverse(path.route);
  }
  merge_equal_routes(paths_);
  return std::move(paths_);
}

}  // namespace mfd
