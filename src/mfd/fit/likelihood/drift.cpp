#include "mfd/fit/likelihood/drift.hpp"

#include <cmath>
#include <numeric>
#include <queue>

#include "mfd/core/graph/components.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/fit/likelihood/noise.hpp"
#include "mfd/fit/likelihood/tuning.hpp"

namespace mfd {
namespace {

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

/// What is measured on some stretches, and what the paths carry there.
struct Totals {
  double measured = 0;
  double carried = 0;

  void add(double length, double own_measured, double own_carried) {
    measured += length * own_measured;
    carried += length * own_carried;
  }
  double ratio() const { return carried > 0 ? std::clamp(measured / carried, 0.01, 100.0) : 1; }
};

/// The edges on cycles. How often a walk passes them is just what their depth has to tell.
Flags find_repeats(const FlowGraph& graph) {
  Flags is_repeat(graph.edge_count());
  if (graph.is_acyclic()) return is_repeat;
  Components components;
  components.find(graph);
  for (EdgeId id = 0; id < graph.edge_count(); ++id)
    is_repeat[id] = components.of(graph.edge(id).tail) == components.of(graph.edge(id).head);
  return is_repeat;
}

/// What is measured around the edge, over what the paths carry there. Repeats count only where
/// nothing else is near, or a wrong number of copies would pass for a drift.
double depth_around(EdgeId own, const Flags& is_repeat, const FlowGraph& graph,
                    const std::vector<double>& lengths, const std::vector<double>& carried,
                    Surroundings& near, Budget& budget) {
  constexpr std::size_t most_edges = 1000;
  const Edge& centre = graph.edge(own);
  Totals single;
  Totals repeated;
  for (const EdgeId id :
       near.explore({{0, centre.tail}, {0, centre.head}},
                    std::max(tuning::least_drift_radius, lengths[own] / 2), most_edges)) {
    budget.spend(20);
    if (graph.edge(id).is_unmeasured()) continue;
    (is_repeat[id] != 0 ? repeated : single)
        .add(id == own ? lengths[id] : near.covered(id), static_cast<double>(graph.edge(id).low),
             carried[id]);
  }
  return (single.carried > 0 ? single : repeated).ratio();
}

}  // namespace

std::vector<double> own_lengths(const InputGraph& graph) {
  constexpr std::uint64_t largest_k = 128;
  std::uint64_t shortest = largest_k;
  for (const NodeFacts& facts : graph.node_facts)
    shortest = std::min(shortest, facts.length.value_or(none));
  if (const auto overlap = NodeTags(graph).longest_overlap())
    shortest = std::min(shortest, *overlap + 1);
  std::vector<double> lengths(graph.edges.size());
  for (std::size_t node = 0; node < graph.node_facts.size(); ++node) {
    if (const auto length = graph.node_facts[node].length)
      lengths[graph.edge_count() + node] = static_cast<double>(*length - shortest) + 1;
  }
  return lengths;
}

bool may_drift(const InputGraph& graph) {
  const std::vector<double> lengths = own_lengths(graph);
  return std::accumulate(lengths.begin(), lengths.end(), 0.0) >= tuning::least_drifting_bases;
}

std::vector<Drift> estimate_drift(const Instance& instance, const CountedWalks& walks,
                                  double read_length, double fading, Budget& budget) {
  const FlowGraph& graph = instance.problem.graph;
  const std::vector<double> lengths = own_lengths(instance.input);
  const auto length_of = [&](const CountedWalk& walk) {
    double length = 0;
    for (const auto& [id, count] : walk.uses) length += lengths[id] * static_cast<double>(count);
    return length;
  };
  double longest = 0;
  for (const CountedWalk& walk : walks) longest = std::max(longest, length_of(walk));
  if (longest < tuning::least_drifting_bases) return {};

  std::vector<double> carried(graph.edge_count());
  Surroundings::Centres ends{{0, FlowGraph::source}, {0, graph.sink()}};
  for (const CountedWalk& walk : walks) {
    if (length_of(walk) < longest * tuning::share_of_longest) continue;
    for (const auto& [id, count] : walk.uses) {
      carried[id] += static_cast<double>(walk.weight) * static_cast<double>(count);
      for (const EdgeId copy : {id, instance.problem.mirrors[id]}) {
        const Edge& edge = graph.edge(copy);
        if (edge.tail == FlowGraph::source) ends.emplace_back(lengths[id], edge.head);
        if (edge.head == graph.sink()) ends.emplace_back(lengths[id], edge.tail);
      }
    }
  }
  instance.problem.mirrors.add_up(carried);
  Surroundings near_ends(graph, lengths);
  // A circle has no ends to fade at. One with a single strand may be a genome that ends as it
  // begins.
  near_ends.explore(ends, ends_at_second_cut(instance).empty() ? fading : 0, none);
  Surroundings near(graph, lengths);
  const Flags is_repeat = find_repeats(graph);
  std::vector<EdgeId> nodes(instance.input.node_facts.size());
  std::iota(nodes.begin(), nodes.end(), instance.input.edge_count());
  const auto counts = [&](EdgeId id) { return carried[id] > 0 && !graph.edge(id).is_unmeasured(); };
  std::vector<double> depths(graph.edge_count());
  Totals by_length;
  Totals by_drift;
  for (const EdgeId id : nodes) {
    depths[id] =
        budget.expired() ? 1 : depth_around(id, is_repeat, graph, lengths, carried, near, budget);
    if (!counts(id)) continue;
    by_length.add(lengths[id], static_cast<double>(graph.edge(id).low), carried[id]);
    by_drift.add(lengths[id], depths[id] * carried[id], carried[id]);
  }
  std::vector<double> trusts(graph.edge_count());
  Totals by_trust;
  for (const EdgeId id : nodes) {
    trusts[id] = 1 / (1 + std::pow(std::log(depths[id] / by_drift.ratio()) / tuning::odd_depth, 2));
    // Where a genome's two ends repeat each other, a path takes one copy, and the other is left
    // over.
    if (std::min(near_ends.covered(id), fading) > lengths[id] * tuning::share_in_fading &&
        (is_repeat[id] == 0 || carried[id] == 0))
      trusts[id] *= carried[id] > 0 ? tuning::trust_in_fading
                                    : tuning::trust_in_fading * tuning::trust_in_fading;
    if (counts(id))
      by_trust.add(trust_in(instance.input, id, read_length) * trusts[id],
                   static_cast<double>(graph.edge(id).low), carried[id] * depths[id]);
  }
  // Twice the drift and half the weights would fit as well. A fit goes by trust, and this scale
  // makes it give the mean over the bases.
  const double scale = by_trust.ratio() / by_length.ratio();
  const auto thousandths = [](double factor) {
    return static_cast<std::uint32_t>(std::max(std::lround(Drift::usual * factor), 1L));
  };
  std::vector<Drift> drift;
  drift.reserve(nodes.size());
  for (const EdgeId id : nodes)
    drift.push_back({thousandths(depths[id] * scale), thousandths(trusts[id])});
  return drift;
}

}  // namespace mfd
