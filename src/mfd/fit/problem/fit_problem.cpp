#include "mfd/fit/problem/fit_problem.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <numeric>

#include "mfd/core/graph/components.hpp"
#include "mfd/fit/problem/chains.hpp"

namespace mfd {
namespace {

/// Subpaths in terms of live chains. A step without any is left empty.
std::vector<Subpath> subpaths_of_chains(const Problem& measured, const Chains& chains,
                                        const Flags& live) {
  std::vector<Subpath> subpaths;
  for (const Subpath& subpath : measured.subpaths) {
    Subpath& steps = subpaths.emplace_back();
    for (const EdgeSet& set : subpath) {
      EdgeSet step;
      for (const EdgeId id : set) {
        if (live[chains.chain_of[id]] != 0) step.push_back(chains.chain_of[id]);
      }
      if (steps.empty() || steps.back() != step) steps.push_back(std::move(step));
    }
  }
  return subpaths;
}

/// In the form of ChainReads::Placement.
Route chains_of(const Route& edges, const Chains& chains) {
  Route route;
  for (const EdgeId id : edges) {
    if (route.empty() || route.back() != chains.chain_of[id]) route.push_back(chains.chain_of[id]);
  }
  if (chains.graph.is_acyclic()) return route;
  std::map<EdgeId, std::size_t> times;
  for (const EdgeId id : edges) {
    std::size_t& most = times[chains.chain_of[id]];
    most = std::max<std::size_t>(most, std::ranges::count(edges, id));
  }
  Route sorted{route.front()};
  for (const auto& [chain, count] : times) sorted.insert(sorted.end(), count, chain);
  return times.size() == route.size() && sorted.size() == route.size() + 1 ? route : sorted;
}

/// Puts the reads on live chains. Reads that no walk can hold cost the same in every fit, and are
/// dropped.
void put_on_chains(std::vector<ReadRoutes>& reads, const Chains& chains, const Flags& live) {
  const auto is_dead = [&](EdgeId chain) { return live[chain] == 0; };
  for (ReadRoutes& read : reads) {
    for (EdgeId& id : read.origin) id = chains.chain_of[id];
    std::erase_if(read.origin, is_dead);
    for (Route& route : read.placements) route = chains_of(route, chains);
    std::erase_if(read.placements,
                  [&](const Route& route) { return std::ranges::any_of(route, is_dead); });
  }
  std::erase_if(reads, [](const ReadRoutes& read) { return read.placements.empty(); });
}

void share_out_reads(std::vector<ReadRoutes> reads, const std::vector<std::uint32_t>& part_of,
                     const std::vector<EdgeId>& own_id, std::vector<FitProblem>& parts) {
  std::vector<std::vector<ReadRoutes>> of_part(reads.empty() ? 0 : parts.size());
  for (ReadRoutes& read : reads) {
    const std::uint32_t part = part_of[read.origin.front()];
    std::erase_if(read.placements, [&](const Route& route) {
      return std::ranges::any_of(route, [&](EdgeId chain) { return part_of[chain] != part; });
    });
    for (EdgeId& chain : read.origin) chain = own_id[chain];
    for (Route& route : read.placements) {
      for (EdgeId& chain : route) chain = own_id[chain];
    }
    of_part[part].push_back(std::move(read));
  }
  for (std::size_t part = 0; part < of_part.size(); ++part)
    parts[part].reads = ChainReads(parts[part].graph, std::move(of_part[part]));
}

Flags live_chains(const Chains& chains, const std::vector<EdgeId>& shunned) {
  if (shunned.empty()) return live_edges(chains.graph);
  std::vector<Edge> edges = chains.graph.edges();
  for (const EdgeId id : shunned) edges[chains.chain_of[id]].high = 0;
  return live_edges({chains.graph.node_count(), std::move(edges)});
}

/// Each live chain's part, numbered from 0; `none` for the others.
std::vector<std::uint32_t> find_parts(const Chains& chains, const Flags& live,
                                      const std::vector<Subpath>& subpaths,
                                      const std::vector<ReadRoutes>& reads, bool separate) {
  const FlowGraph& graph = chains.graph;
  boost::disjoint_sets_with_storage<> sets(graph.edge_count());
  const auto join = [&](EdgeId& first, EdgeId id) {
    if (live[id] != 0) sets.union_set(first = first == none ? id : first, id);
  };
  for (NodeId node = 1; node < graph.sink(); ++node) {
    EdgeId first = none;
    for (const EdgeId id : graph.incident(node)) join(first, id);
  }
  for (const Subpath& subpath : subpaths) {
    EdgeId first = none;
    for (const EdgeSet& step : subpath) {
      for (const EdgeId id : step) join(first, id);
    }
  }
  for (const ReadRoutes& read : reads) {
    EdgeId first = none;
    for (const EdgeId id : read.origin) join(first, id);
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) sets.union_set(id, chains.mirrors[id]);
  std::vector<std::uint32_t> part_of(graph.edge_count(), none);
  std::uint32_t count = 0;
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    if (live[id] == 0) continue;
    std::uint32_t& leaders = part_of[sets.find_set(id)];
    if (leaders == none) leaders = separate ? count++ : 0;
    part_of[id] = leaders;
  }
  return part_of;
}

/// The edges' nodes are numbered anew, in the order that they have.
void set_graph(FitProblem& problem, std::vector<Edge> edges, NodeId sink) {
  std::vector<NodeId> nodes{FlowGraph::source, sink};
  for (const Edge& edge : edges) nodes.push_back(edge.head);
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  for (Edge& edge : edges) {
    for (NodeId* node : {&edge.tail, &edge.head})
      *node = std::lower_bound(nodes.begin(), nodes.end(), *node) - nodes.begin();
  }
  problem.graph = FlowGraph(static_cast<NodeId>(nodes.size()), std::move(edges));
  problem.rank.resize(nodes.size());
  std::iota(problem.rank.begin(), problem.rank.end(), 0);
  if (problem.graph.is_acyclic()) return;
  problem.graph = sorted_by_components(problem.graph);
  Components components;
  components.find(problem.graph);
  for (std::uint32_t& node : problem.rank) node = components.of(node);
}

}  // namespace

Flags FitProblem::chains_from(Flow weight) const {
  Flags flags;
  for (const Chain& chain : chains)
    flags.push_back(!chain.weights.empty() && chain.weights.back() >= weight ? 1 : 0);
  return flags;
}

void FitProblem::add_constraint(Subpath constraint) {
  for (const EdgeId chain : constraint.front()) chains[chain].opens.push_back(constraints.size());
  constraints.push_back(std::move(constraint));
}

std::vector<Use> FitProblem::on_one_strand(std::vector<Use> uses) const {
  if (mirrors.empty()) return uses;
  CountedWalk walk{0, std::move(uses)};
  for (Use& use : walk.uses) use.edge = mirrors.first(use.edge);
  walk.tidy();
  return std::move(walk.uses);
}

std::vector<Use> FitProblem::chains_of(const CountedWalk& walk) const {
  std::vector<Use> uses;
  for (EdgeId chain = 0; chain < chains.size(); ++chain) {
    const EdgeId first = chains[chain].edges.front();
    const auto use = std::ranges::lower_bound(walk.uses, first, {}, &Use::edge);
    if (use != walk.uses.end() && use->edge == first) uses.push_back({chain, use->count});
  }
  return uses;
}

CountedWalk FitProblem::expand(Flow weight, const std::vector<Use>& uses) const {
  CountedWalk walk{weight, {}};
  for (const Use& use : uses) {
    for (const EdgeId id : chains[use.edge].edges) walk.uses.push_back({id, use.count});
  }
  walk.tidy();
  return walk;
}

std::optional<std::vector<FitProblem>> make_fit_problems(const Problem& measured, bool separate,
                                                         std::vector<ReadRoutes> reads,
                                                         const std::vector<EdgeId>& shunned) {
  const Chains chains = find_chains(measured.graph, measured.mirrors);
  const Flags live = live_chains(chains, shunned);
  std::vector<Subpath> subpaths = subpaths_of_chains(measured, chains, live);
  for (const Subpath& subpath : subpaths) {
    if (std::ranges::any_of(subpath, &EdgeSet::empty)) return {};
  }
  put_on_chains(reads, chains, live);
  const std::vector<std::uint32_t> part_of = find_parts(chains, live, subpaths, reads, separate);
  std::vector<std::vector<Edge>> edges(separate ? 0 : 1);
  std::vector<EdgeId> own_id(part_of.size());
  for (EdgeId chain = 0; chain < part_of.size(); ++chain) {
    if (part_of[chain] == none) continue;
    if (part_of[chain] == edges.size()) edges.emplace_back();
    own_id[chain] = static_cast<EdgeId>(edges[part_of[chain]].size());
    edges[part_of[chain]].push_back(chains.graph.edge(chain));
  }
  std::vector<FitProblem> parts(edges.size());
  for (std::size_t part = 0; part < parts.size(); ++part) {
    parts[part].chains.resize(edges[part].size());
    set_graph(parts[part], std::move(edges[part]), chains.graph.sink());
  }
  for (EdgeId id = 0; id < measured.graph.edge_count(); ++id) {
    if (live[chains.chain_of[id]] == 0) continue;
    FitProblem::Chain& chain =
        parts[part_of[chains.chain_of[id]]].chains[own_id[chains.chain_of[id]]];
    chain.edges.push_back(id);
    const Edge& edge = measured.graph.edge(id);
    if (edge.is_unmeasured()) continue;
    chain.weights.push_back(edge.low);
    chain.mean += (static_cast<double>(edge.low) - chain.mean) / chain.weights.size();
  }
  for (FitProblem& part : parts) {
    std::vector<EdgeId> images;
    for (FitProblem::Chain& chain : part.chains) {
      std::ranges::sort(chain.weights);
      const EdgeId own = chains.chain_of[chain.edges.front()];
      if (!measured.mirrors.empty())
        images.push_back(own_id[live[chains.mirrors[own]] != 0 ? chains.mirrors[own] : own]);
    }
    part.mirrors = Mirrors(std::move(images));
  }
  for (Subpath& subpath : subpaths) {
    FitProblem& part = parts[part_of[subpath.front().front()]];
    for (EdgeSet& step : subpath) {
      for (EdgeId& chain : step) chain = own_id[chain];
    }
    part.add_constraint(std::move(subpath));
  }
  share_out_reads(std::move(reads), part_of, own_id, parts);
  return parts;
}

}  // namespace mfd
