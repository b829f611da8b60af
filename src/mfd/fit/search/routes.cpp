#include "mfd/fit/search/routes.hpp"

#include "mfd/core/graph/flow_router.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/antichain.hpp"

namespace mfd {
namespace {

/// The graph with each component drawn out into an edge. One walk can tour a whole component, so
/// the walks that it takes to cover the one graph are as many as the paths for the other.
struct Outline {
  FlowGraph graph;
  /// For a component's edge, a flagged chain in it, or `none`.
  std::vector<EdgeId> chain_of;

  Outline(const FitProblem& problem, const Flags& wanted)
      : chain_of(problem.rank.back() + 1, none) {
    const auto components = static_cast<NodeId>(chain_of.size());
    std::vector<Edge> edges;
    for (NodeId rank = 0; rank < components; ++rank)
      edges.push_back(weighted_edge(2 * rank, 2 * rank + 1, 0));
    for (EdgeId chain = 0; chain < wanted.size(); ++chain) {
      const NodeId from = problem.rank[problem.graph.edge(chain).tail];
      const NodeId to = problem.rank[problem.graph.edge(chain).head];
      if (from != to) {
        edges.push_back(weighted_edge(2 * from + 1, 2 * to, wanted[chain]));
        chain_of.push_back(chain);
      } else if (wanted[chain] != 0) {
        edges[from].low = 1;
        chain_of[from] = chain;
      }
    }
    graph = FlowGraph(2 * components, std::move(edges));
  }
};

}  // namespace

RouteMaker::RouteMaker(const FitProblem& problem)
    : problem_(problem),
      from_source_(search_tree(problem.graph, FlowGraph::source, true)),
      to_sink_(search_tree(problem.graph, problem.graph.sink(), false)),
      reached_by_(problem.graph.node_count(), none) {}

bool RouteMaker::connect(NodeId from, NodeId to, CountedWalk& walk, Budget& budget) {
  const FlowGraph& graph = problem_.graph;
  std::vector<NodeId> queue{from};
  for (std::size_t next = 0; next < queue.size() && from != to && reached_by_[to] == none; ++next) {
    for (const EdgeId id : graph.out(queue[next])) {
      const NodeId head = graph.edge(id).head;
      if (reached_by_[head] != none || problem_.rank[head] > problem_.rank[to]) continue;
      reached_by_[head] = id;
      queue.push_back(head);
    }
  }
  const bool found = from == to || reached_by_[to] != none;
  for (; found && to != from; to = graph.edge(reached_by_[to]).tail)
    walk.uses.push_back({reached_by_[to], 1});
  for (const NodeId node : queue) reached_by_[node] = none;
  budget.spend(4 * queue.size());
  budget.abandon_if_overdue();
  return found;
}

// A walk may take the steps in any order, but passes components in theirs. The chains of one step
// are parallel, so any of them will do.
std::optional<Uses> RouteMaker::through(Subpath constraint, Budget& budget) {
  const FlowGraph& graph = problem_.graph;
  const auto place = [&](const EdgeSet& step) {
    return problem_.rank[graph.edge(step.front()).tail] +
           problem_.rank[graph.edge(step.front()).head];
  };
  std::ranges::stable_sort(constraint, {}, place);
  constraint.erase(std::unique(constraint.begin(), constraint.end()), constraint.end());
  CountedWalk walk{0, {}};
  NodeId at = graph.edge(constraint.front().front()).tail;
  for (NodeId node = at; node != FlowGraph::source; node = graph.edge(from_source_[node]).tail)
    walk.uses.push_back({from_source_[node], 1});
  for (const EdgeSet& step : constraint) {
    if (!connect(at, graph.edge(step.front()).tail, walk, budget)) return {};
    walk.uses.push_back({step.front(), 1});
    at = graph.edge(step.front()).head;
  }
  for (; at != graph.sink(); at = graph.edge(to_sink_[at]).head)
    walk.uses.push_back({to_sink_[at], 1});
  budget.spend(8 * walk.uses.size());
  walk.tidy();
  return std::move(walk.uses);
}

std::vector<Uses> RouteMaker::cover(const Flags& wanted, bool tour, Budget& budget) {
  const Outline outline(problem_, wanted);
  FlowRouter router(outline.graph, sweep_low_ends(outline.graph));
  if (!router.route(budget)) throw Abandoned("time ran out before any paths were found");
  std::vector<Flow> flows = router.flows();
  // What each component's paths leave it by, the heaviest last.
  std::vector<Route> exits(problem_.rank.back());
  for (std::uint32_t rank = 0; rank < exits.size(); ++rank) {
    for (const EdgeId id : outline.graph.out(2 * rank + 1)) {
      if (flows[id] > 0) exits[rank].push_back(id);
    }
    std::ranges::stable_sort(exits[rank], {},
                             [&](EdgeId id) { return problem_.chains[outline.chain_of[id]].mean; });
  }
  std::vector<Uses> walks;
  for (std::size_t length = 0; !exits.front().empty();) {
    CountedWalk walk{0, {}};
    for (NodeId at = FlowGraph::source; at != problem_.graph.sink();) {
      Route& ways = exits[problem_.rank[at]];
      const EdgeId chain = outline.chain_of[ways.back()];
      if (--flows[ways.back()] == 0) ways.pop_back();
      connect(at, problem_.graph.edge(chain).tail, walk, budget);
      walk.uses.push_back({chain, 1});
      at = problem_.graph.edge(chain).head;
    }
    walk.tidy();
    check_path_edges(length += 4 * walk.uses.size());
    walks.push_back(std::move(walk.uses));
  }
  if (tour && !problem_.graph.is_acyclic()) add_tours(wanted, walks, budget);
  return walks;
}

// A circulation over all chains of a component hangs together, so any walk that visits can take it.
void RouteMaker::add_tours(const Flags& wanted, std::vector<Uses>& walks, Budget& budget) const {
  const FlowGraph& graph = problem_.graph;
  const auto rank_of = [&](EdgeId chain) { return problem_.rank[graph.edge(chain).tail]; };
  std::vector<std::size_t> visitor(graph.node_count(), none);
  Flags missed = wanted;
  for (std::size_t index = 0; index < walks.size(); ++index) {
    for (const Use& use : walks[index]) {
      missed[use.edge] = 0;
      visitor[rank_of(use.edge)] = index;
    }
  }
  Flags needs_a_tour(graph.node_count());
  for (EdgeId chain = 0; chain < missed.size(); ++chain)
    needs_a_tour[rank_of(chain)] |= missed[chain];
  std::vector<Edge> edges = graph.edges();
  std::vector<Flow> flows;
  for (EdgeId chain = 0; chain < edges.size(); ++chain) {
    edges[chain].low =
        flows.emplace_back(problem_.is_on_cycle(chain) ? needs_a_tour[rank_of(chain)] : 0);
    edges[chain].high *= edges[chain].low;
  }
  const Digraph toured(graph.node_count(), std::move(edges));
  FlowRouter router(toured, flows);
  if (!router.route(budget)) throw Abandoned("time ran out before any paths were found");
  std::vector<Uses> tours(walks.size());
  for (EdgeId chain = 0; chain < flows.size(); ++chain) {
    if (flows[chain] > 0) tours[visitor[rank_of(chain)]].push_back({chain, router.arc(chain).flow});
  }
  for (std::size_t index = 0; index < walks.size(); ++index)
    walks[index] = combined(walks[index], tours[index], 1);
}

bool has_walks_for_constraints(const FitProblem& problem, Budget& budget) {
  if (problem.constraints.empty()) return true;
  RouteMaker routes(problem);
  return std::ranges::all_of(problem.constraints, [&](const Subpath& constraint) {
    return constraint.size() == 1 || routes.through(constraint, budget);
  });
}

std::vector<EdgeId> independent_chains(const FitProblem& problem, const Flags& wanted,
                                       Budget& budget) {
  const Outline outline(problem, wanted);
  std::vector<EdgeId> chains = heaviest_antichain(outline.graph, budget).edges;
  for (EdgeId& id : chains) id = outline.chain_of[id];
  return chains;
}

}  // namespace mfd
