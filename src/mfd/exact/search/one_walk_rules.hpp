#pragma once

#include "mfd/core/graph/components.hpp"

namespace mfd {

/// The rules that make a count for each edge a walk, for the search over walks and for the proofs
/// of fits. Once each range is a single count, the two together pass exactly the walks.
///
/// A `Walk` holds a range for each edge, and one for a return edge from the sink to the source. It
/// has `passes(id)`, `narrow(id, low, high)`, `fail(id)`, and `is_crowd()` for several walks in
/// one.
class OneWalkRules {
 public:
  explicit OneWalkRules(const FlowGraph& graph) : graph_(graph) {}

  EdgeId return_edge() const { return graph_.edge_count(); }

  /// A walk enters a node as often as it leaves. A self-loop does both at once, but only at a node
  /// that the walk gets to.
  template <typename Walk>
  void balance(NodeId node, Walk&& walk) const {
    struct Sum {
      FlowSum low = 0;
      FlowSum high = 0;
    };
    const EdgeId returning = return_edge();
    const std::span<const EdgeId> in =
        node == FlowGraph::source ? std::span(&returning, 1) : graph_.in(node);
    const std::span<const EdgeId> out =
        node == graph_.sink() ? std::span(&returning, 1) : graph_.out(node);
    const auto is_loop = [&](EdgeId id) {
      return id != returning && graph_.edge(id).tail == graph_.edge(id).head;
    };
    FlowSum least = 0;
    const auto add_up = [&](std::span<const EdgeId> side) {
      Sum sum;
      for (const EdgeId id : side) {
        const Range count = walk.passes(id);
        if (count.high == 0) continue;
        if (is_loop(id)) {
          least |= count.low > 0 ? 1 : 0;
        } else {
          sum = {sum.low + count.low, sum.high + count.high};
        }
      }
      return sum;
    };
    const Sum entering = add_up(in);
    const Sum leaving = add_up(out);
    least = std::max({least, entering.low, leaving.low});
    const FlowSum most = std::min(entering.high, leaving.high);
    if (least > most) return walk.fail(in.front());
    for (const auto& [side, sum] : {std::pair(in, entering), std::pair(out, leaving)}) {
      if (sum.low == sum.high && most > 0) continue;
      const Flow room = static_cast<Flow>(std::min<FlowSum>(most - sum.low, flow_ceiling));
      const Flow spare = static_cast<Flow>(std::min<FlowSum>(sum.high - least, flow_ceiling));
      for (const EdgeId id : side) {
        const Range count = walk.passes(id);
        if (count.low == count.high) continue;
        if (!is_loop(id)) {
          walk.narrow(id, count.high - spare, count.low + room);
        } else if (most == 0) {
          walk.narrow(id, 0, 0);
        }
      }
    }
  }

  /// Among the edges that a walk may still use, it runs through the strongly connected components
  /// in their order, and passes an edge between two of them once at most. That one run has to hold
  /// all that the walk must use, so an edge is of use only if it lies on a run with as much. This
  /// is what rules out a cycle that the walk does not get to.
  template <typename Walk>
  void order_components(Walk&& walk) {
    components_.find(graph_, [&](EdgeId id) { return walk.passes(id).high > 0; });
    const bool is_crowd = walk.is_crowd();
    const auto required = [&](EdgeId id) { return walk.passes(id).low > 0 && !is_crowd ? 1 : 0; };
    const auto for_usable_edges = [&](const auto& nodes, const auto& visit) {
      for (const NodeId node : nodes) {
        Tally& from = tallies_[components_.of(node)];
        for (const EdgeId id : graph_.out(node)) {
          if (walk.passes(id).high > 0)
            visit(id, from, tallies_[components_.of(graph_.edge(id).head)]);
        }
      }
    };
    const std::vector<NodeId>& backward = components_.nodes_backward();
    tallies_.assign(components_.count(), {});
    if (components_.of(graph_.sink()) != none) tallies_[components_.of(graph_.sink())].after = 0;
    std::int64_t total = 0;
    for_usable_edges(backward, [&](EdgeId id, Tally& from, const Tally& to) {
      total += required(id);
      if (&from == &to) {
        from.own += required(id);
      } else if (to.after >= 0) {
        from.after = std::max(from.after, required(id) + to.own + to.after);
      }
    });
    tallies_.front().before = 0;
    for_usable_edges(
        std::vector(backward.rbegin(), backward.rend()), [&](EdgeId id, Tally& from, Tally& to) {
          const std::int64_t so_far = from.before + from.own + (&from == &to ? 0 : required(id));
          if (&from != &to) to.before = std::max(to.before, so_far);
          if (to.after < 0 || so_far + (&from == &to ? 0 : to.own) + to.after < total)
            return walk.narrow(id, 0, 0);
          if (&from == &to || is_crowd) return;
          walk.narrow(id, 0, 1);
          ++from.crossing;
          --to.crossing;
          from.crossing_ids ^= id;
          to.crossing_ids ^= id;
        });
    for (EdgeId id = 0; id < graph_.edge_count(); ++id) {
      if (components_.of(graph_.edge(id).tail) == none) walk.narrow(id, 0, 0);
    }
    // The run crosses each gap in the order, so an edge that is alone over a gap is needed.
    Tally gap;
    for (const Tally& tally : tallies_) {
      gap.crossing += tally.crossing;
      gap.crossing_ids ^= tally.crossing_ids;
      if (gap.crossing == 1 && walk.passes(return_edge()).low > 0)
        walk.narrow(gap.crossing_ids, 1, 1);
    }
  }

  /// The number of nodes that the last order_components() reached from the source.
  std::size_t reached_node_count() const { return components_.nodes_backward().size(); }

 private:
  /// How many things that a walk must use lie in a component, before it and after it.
  struct Tally {
    std::int64_t own = 0;
    std::int64_t before = -1;
    std::int64_t after = -1;
    /// The change in the usable edges over the gap after it, and in the XOR of their ids.
    std::int64_t crossing = 0;
    EdgeId crossing_ids = 0;
  };

  const FlowGraph& graph_;
  Components components_;
  std::vector<Tally> tallies_;
};

}  // namespace mfd
