#include "mfd/fit/drift.hpp"

#include <cmath>
#include <numeric>
#include <queue>

namespace mfd {
namespace {

// These were chosen on simulated mixes of viruses; see mfd-benchmarks(7). Lengths are in bases.

constexpr double least_bases = 2000;
/// About a read: over less, depth has no room to change.
constexpr double least_radius = 100;
/// About a fragment: so near to its ends, each strain fades in its own way.
constexpr double fading = 400;
constexpr double trust_in_fading = 0.1;
/// Where depth is off by this logarithm, the strains' shares are likely off too, and trust halves.
constexpr double odd_depth = 0.3;
/// A path with less of the longest's length may itself stand for a drift.
constexpr double share_of_longest = 0.3;

/// The bases that each edge adds. Neighbours in a de Bruijn graph share k - 1, and no node is
/// shorter than k.
std::vector<double> own_lengths(const InputGraph& graph) {
  constexpr std::uint64_t largest_k = 128;
  std::uint64_t shortest = largest_k;
  for (const NodeFacts& facts : graph.node_facts)
    shortest = std::min(shortest, facts.length.value_or(none));
  std::vector<double> lengths(graph.edges.size());
  for (std::size_t node = 0; node < graph.node_facts.size(); ++node) {
    if (const auto length = graph.node_facts[node].length)
      lengths[graph.edge_count() + node] = static_cast<double>(*length - shortest) + 1;
  }
  return lengths;
}

/// What lies within some distance, along the edges or against them.
class Surroundings {
 public:
  /// Nodes, each with the distance that it starts at.
  using Centres = std::vector<std::pair<double, NodeId>>;

  Surroundings(const FlowGraph& graph, const std::vector<double>& lengths)
      : graph_(graph), lengths_(lengths), distances_(graph.node_count(), INFINITY) {}

  /// Returns the edges that it meets, at most so many. It does not pass the source or the sink.
  std::vector<EdgeId> explore(const Centres& centres, double radius, std::size_t most) {
    for (const NodeId node : std::exchange(reached_, {})) distances_[node] = INFINITY;
    radius_ = radius;
    std::vector<EdgeId> edges;
    std::priority_queue open(centres.begin(), centres.end(), std::greater<>());
    while (!open.empty() && open.top().first < radius && edges.size() < most) {
      const auto [distance, node] = open.top();
      open.pop();
      if (std::isfinite(distances_[node])) continue;
      distances_[reached_.emplace_back(node)] = distance;
      if (node == FlowGraph::source || node == graph_.sink()) continue;
      for (const EdgeId id : graph_.incident(node)) {
        const NodeId other = graph_.edge(id).tail ^ graph_.edge(id).head ^ node;
        if (edges.size() == most) break;
        if (std::isfinite(distances_[other]) && other != FlowGraph::source &&
            other != graph_.sink())
          continue;
        edges.push_back(id);
        open.emplace(distance + lengths_[id], other);
      }
    }
    return edges;
  }

  /// How much of the edge lies within the last radius.
  double covered(EdgeId id) const {
    const auto reach = [&](NodeId node) { return std::max(radius_ - distances_[node], 0.0); };
    return std::min(lengths_[id], reach(graph_.edge(id).tail) + reach(graph_.edge(id).head));
  }

 private:
  const FlowGraph& graph_;
  const std::vector<double>& lengths_;
  std::vector<double> distances_;
  NodeList reached_;
  double radius_ = 0;
};

/// What is measured around the edge, over what the paths carry there.
double depth_around(EdgeId own, const FlowGraph& graph, const std::vector<double>& lengths,
                    const std::vector<double>& carried, Surroundings& near, Budget& budget) {
  constexpr std::size_t most_edges = 1000;
  const Edge& centre = graph.edge(own);
  double measured = 0;
  double expected = 0;
  for (const EdgeId id : near.explore({{0, centre.tail}, {0, centre.head}},
                                      std::max(least_radius, lengths[own] / 2), most_edges)) {
    budget.spend(20);
    if (graph.edge(id).is_unmeasured()) continue;
    const double covered = id == own ? lengths[id] : near.covered(id);
    measured += covered * static_cast<double>(graph.edge(id).low);
    expected += covered * carried[id];
  }
  return expected > 0 ? std::clamp(measured / expected, 0.01, 100.0) : 1;
}

}  // namespace

bool may_drift(const InputGraph& graph) {
  const std::vector<double> lengths = own_lengths(graph);
  return std::accumulate(lengths.begin(), lengths.end(), 0.0) >= least_bases;
}

std::vector<Drift> estimate_drift(const Instance& instance, const CountedWalks& walks,
                                  Budget& budget) {
  const FlowGraph& graph = instance.problem.graph;
  const std::vector<double> lengths = own_lengths(instance.input);
  const auto length_of = [&](const CountedWalk& walk) {
    double length = 0;
    for (const auto& [id, count] : walk.uses) length += lengths[id] * static_cast<double>(count);
    return length;
  };
  double longest = 0;
  for (const CountedWalk& walk : walks) longest = std::max(longest, length_of(walk));
  if (longest < least_bases) return {};

  std::vector<double> carried(graph.edge_count());
  Surroundings::Centres ends{{0, FlowGraph::source}, {0, graph.sink()}};
  for (const CountedWalk& walk : walks) {
    if (length_of(walk) < longest * share_of_longest) continue;
    for (const auto& [id, count] : walk.uses) {
      const Edge& edge = graph.edge(id);
      carried[id] += static_cast<double>(walk.weight) * static_cast<double>(count);
      if (edge.tail == FlowGraph::source) ends.emplace_back(lengths[id], edge.head);
      if (edge.head == graph.sink()) ends.emplace_back(lengths[id], edge.tail);
    }
  }
  Surroundings near_ends(graph, lengths);
  near_ends.explore(ends, fading, none);
  Surroundings near(graph, lengths);
  std::vector<Drift> drift;
  for (EdgeId id = instance.input.edge_count(); id < instance.input.measurable_count(); ++id) {
    const double depth =
        budget.expired() ? 1 : depth_around(id, graph, lengths, carried, near, budget);
    double trust = 1 / (1 + std::pow(std::log(depth) / odd_depth, 2));
    // Where a genome's two ends repeat each other, a path takes one copy, and the other is left
    // over.
    if (near_ends.covered(id) > lengths[id] / 5)
      trust *= carried[id] > 0 ? trust_in_fading : trust_in_fading * trust_in_fading;
    drift.push_back({static_cast<std::uint32_t>(std::lround(Drift::usual * depth)),
                     static_cast<std::uint32_t>(std::ceil(Drift::usual * trust))});
  }
  return drift;
}

}  // namespace mfd
