#include "mfd/exact/heuristic/greedy_width.hpp"

#include <algorithm>
#include <cassert>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/tuning.hpp"

namespace mfd {
namespace {

class Greedy {
 public:
  Greedy(const FlowGraph& graph, Budget& budget)
      : graph_(graph), left_(graph.edge_count()), onward_(graph.node_count()), budget_(budget) {
    std::ranges::transform(graph.edges(), left_.begin(), &Edge::low);
  }

  Decomposition run() && {
    const Ticks stop = budget_.ticks() + tuning::most_greedy_ticks;
    paths_.reserve(graph_.out(FlowGraph::source).size() + graph_.in(graph_.sink()).size());
    FlowSum unrouted = 0;
    for (const EdgeId id : graph_.out(FlowGraph::source)) unrouted += left_[id];
    route_.reserve(graph_.node_count());
    while (unrouted > 0 && point_along_widest()) {
      take_path();
      unrouted -= paths_.back().weight;
      if (budget_.is_before(stop)) continue;
      if (!graph_.is_acyclic()) continue;  // peeling could go round in circles
      peel();
      break;
    }
    return std::move(paths_);
  }

 private:
  struct Onward {
    Flow width;
    EdgeId edge;
  };

  bool point_along_widest() {
    if (graph_.is_acyclic()) {
      sweep<false>();
    } else {
      std::ranges::fill(onward_, Onward{0, none});
      while (sweep<true>()) budget_.abandon_if_overdue();
    }
    return onward_[FlowGraph::source].width > 0;
  }

  /// With `Again`, a node turns only to an edge that is wider than what it has, so the pointers
  /// never form a cycle. Returns whether any node has turned.
  template <bool Again>
  bool sweep() {
    bool widened = false;
    onward_[graph_.sink()].width = max_flow;
    for (NodeId node = graph_.sink(); node-- > 0;) {
      Onward best = Again ? onward_[node] : Onward{0, none};
      for (const EdgeId id : graph_.out(node)) {
        const Flow width = std::min(left_[id], onward_[graph_.edge(id).head].width);
        best.edge ^= (best.edge ^ id) &
                     -static_cast<EdgeId>(width > best.width);  // a branch would be a coin toss
        best.width = std::max(best.width, width);
      }
      widened |= Again && best.width > onward_[node].width;
      onward_[node] = best;
    }
    budget_.spend(graph_.edge_count());
    return widened;
  }

  void take_path() {
    Flow weight = max_flow;
    route_.clear();
    for (NodeId node = FlowGraph::source; node != graph_.sink();
         node = graph_.edge(route_.back()).head) {
      route_.push_back(onward_[node].edge);
      weight = std::min(weight, left_[route_.back()]);
    }
    assert(weight > 0);
    for (const EdgeId id : route_) left_[id] -= weight;
    check_path_edges(path_edges_ += route_.size());
    paths_.push_back({weight, route_});
  }

  // The flow is conserved, so a walk along edges with flow left always gets to the sink.
  void peel() {
    std::vector<std::vector<EdgeId>> waiting(graph_.sink());
    const auto point_to_next = [&](NodeId node) {
      while (!waiting[node].empty() && left_[waiting[node].back()] == 0) waiting[node].pop_back();
      onward_[node].edge = waiting[node].empty() ? none : waiting[node].back();
    };
    for (NodeId node = 0; node < graph_.sink(); ++node) {
      waiting[node].assign(graph_.out(node).begin(), graph_.out(node).end());
      std::ranges::sort(waiting[node], {}, [&](EdgeId id) { return std::pair(left_[id], id); });
      point_to_next(node);
    }
    while (onward_[FlowGraph::source].edge != none) {
      take_path();
      for (const EdgeId id : route_) point_to_next(graph_.edge(id).tail);
      budget_.spend(4 * route_.size());
      budget_.abandon_if_overdue();
    }
  }

  const FlowGraph& graph_;
  std::vector<Flow> left_;
  std::vector<Onward> onward_;
  Budget& budget_;
  Route route_;
  Decomposition paths_;
  std::size_t path_edges_ = 0;
};

}  // namespace

Decomposition greedy_width(const FlowGraph& graph, Budget& budget) {
  return Greedy(graph, budget).run();
}

}  // namespace mfd
