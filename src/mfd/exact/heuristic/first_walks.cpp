#include "mfd/exact/heuristic/first_walks.hpp"

#include "mfd/core/graph/components.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/heuristic/bridged_flow.hpp"
#include "mfd/exact/heuristic/circulations.hpp"
#include "mfd/exact/heuristic/tuning.hpp"

namespace mfd {
namespace {

/// A cycle of the circulation that the edge is part of.
Route cycle_at(EdgeId first, const FlowGraph& graph, const std::vector<Flow>& flows) {
  std::vector<EdgeId> onward(graph.node_count(), none);
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (flows[id] > 0) onward[graph.edge(id).tail] = id;
  }
  const NodeId node = graph.edge(first).tail;
  onward[node] = first;
  return cycle_from(node, graph.edges(), onward, true);
}

/// What the intervals, and the ways from the source to the sink, rule out by themselves.
std::optional<Conflict> find_plain_conflict(const Problem& problem, const Flags& live,
                                            Budget& budget) {
  const FlowGraph& graph = problem.graph;
  auto found = find_feasible_flow(graph, budget);
  if (auto* conflict = std::get_if<Conflict>(&found)) return std::move(*conflict);
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    // In a conserved flow, what is on no route from the source to the sink goes round in circles.
    if (graph.edge(id).low > 0 && live[id] == 0)
      return Conflict{{}, {}, false, cycle_at(id, graph, std::get<std::vector<Flow>>(found))};
  }
  for (const Subpath& subpath : problem.subpaths) {
    for (const EdgeSet& step : subpath) {
      if (std::ranges::none_of(step, [&](EdgeId id) { return live[id] != 0; }))
        return Conflict{{}, {}, true};
    }
  }
  return {};
}

/// The subpath with a shortest route in each gap. Nothing if one has none.
std::optional<Subpath> without_gaps(const FlowGraph& graph, const Subpath& subpath,
                                    Budget& budget) {
  Subpath whole;
  for (const EdgeSet& step : subpath) {
    const NodeId goal = graph.edge(step.front()).tail;
    NodeId node = whole.empty() ? goal : graph.edge(whole.back().front()).head;
    if (node != goal) {
      const std::vector<EdgeId> toward = search_tree(graph, goal, false);
      budget.spend(2 * Ticks{graph.edge_count()});
      budget.abandon_if_overdue();
      if (toward[node] == none) return {};
      for (; node != goal; node = graph.edge(toward[node]).head) whole.push_back({toward[node]});
    }
    whole.push_back(step);
  }
  return whole;
}

/// Tries again and again, each time with more demands on the flow: a bridge for each subpath that
/// was missed, and a way from the source to each cycle that was stranded.
class Attempts {
 public:
  Attempts(const Problem& problem, const Flags& live, Budget& budget)
      : problem_(problem), budget_(budget) {
    std::vector<Edge> edges = problem.graph.edges();
    for (EdgeId id = 0; id < edges.size(); ++id) edges[id].high *= live[id];
    graph_ = FlowGraph(problem.graph.node_count(), edges_ = std::move(edges));
  }

  std::variant<CountedWalks, Conflict, Undecided> run() && {
    for (int round = 0; round < tuning::most_walk_rounds; ++round) {
      std::optional<CountedWalks> walks = attempt();
      if (!walks) break;
      std::vector<const Subpath*> missed = unmet_subpaths(problem_, edges_of(*walks), budget_);
      if (missed.empty() && !is_stranded_) return std::move(*walks);
      for (std::size_t index = 0;
           round == tuning::lazy_walk_rounds && index < problem_.subpaths.size(); ++index)
        missed.push_back(&problem_.subpaths[index]);
      for (const Subpath* subpath : missed) {
        if (auto whole = without_gaps(graph_, *subpath, budget_))
          bridged_.push_back(std::move(*whole));
      }
    }
    return Undecided{};
  }

 private:
  std::optional<CountedWalks> attempt() {
    BridgedFlow flow{edges_, {}};
    for (const Subpath& chain : chain_subpaths(graph_, bridged_)) flow.set_aside(chain);
    auto found = find_feasible_flow(FlowGraph(graph_.node_count(), flow.edges), budget_);
    if (std::holds_alternative<Conflict>(found)) return {};
    auto& flows = std::get<std::vector<Flow>>(found);
    flow.fix(flows);
    flows.resize(graph_.edge_count());
    for (const Route& bridge : flow.bridges) {
      for (const EdgeId id : bridge) ++flows[id];
    }
    CountedWalks walks = counted(std::move(flow).decompose(graph_, budget_));
    const std::vector<EdgeId> untouched = absorb_circulations(graph_, flows, walks);
    is_stranded_ = !untouched.empty();
    if (is_stranded_) lead_flow_to(untouched);
    return walks;
  }

  void lead_flow_to(const std::vector<EdgeId>& stranded) {
    const std::vector<EdgeId> reached_by = search_tree(graph_, FlowGraph::source, true);
    Flags is_led(graph_.node_count());
    for (const EdgeId id : stranded) {
      for (NodeId node = graph_.edge(id).tail;
           node != FlowGraph::source && std::exchange(is_led[node], 1) == 0;
           node = graph_.edge(reached_by[node]).tail)
        edges_[reached_by[node]].low = std::max<Flow>(edges_[reached_by[node]].low, 1);
    }
  }

  const Problem& problem_;
  Budget& budget_;
  /// Edges that no walk can use carry nothing here.
  FlowGraph graph_;
  /// The graph's edges, with the low ends raised on the ways to stranded cycles.
  std::vector<Edge> edges_;
  std::vector<Subpath> bridged_;
  bool is_stranded_ = false;
};

}  // namespace

std::variant<CountedWalks, Conflict, Undecided> first_walks(const Problem& problem,
                                                            Budget& budget) {
  const Flags live = live_edges(problem.graph);
  if (auto conflict = find_plain_conflict(problem, live, budget)) return std::move(*conflict);
  return Attempts(problem, live, budget).run();
}

CountedWalks walks_of_flow(const FlowGraph& graph, const std::vector<Flow>& flows, Budget& budget) {
  BridgedFlow flow{graph.edges(), {}};
  flow.fix(flows);
  CountedWalks walks = counted(std::move(flow).decompose(graph, budget));
  absorb_circulations(graph, flows, walks);
  return walks;
}

}  // namespace mfd
