#include "mfd/exact/heuristic/bridged_flow.hpp"

#include <algorithm>

#include "mfd/core/graph/components.hpp"
#include "mfd/core/graph/paths.hpp"
#include "mfd/core/graph/sequence_trie.hpp"
#include "mfd/exact/heuristic/greedy_width.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {
namespace {

/// The subpaths that lie inside no other, each once, in the topological order of their starts.
std::vector<std::size_t> outermost(const FlowGraph& graph, const std::vector<Subpath>& subpaths,
                                   const SequenceTrie& trie) {
  Flags inside(trie.prefixes().size());
  for (const SequenceTrie::Prefix& prefix : trie.prefixes())
    inside[prefix.parent] = inside[prefix.suffix] = 1;
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < subpaths.size(); ++index) {
    if (std::exchange(inside[trie.state_of(index)], 1) == 0) order.push_back(index);
  }
  const auto start = [&](std::size_t index) {
    return graph.edge(subpaths[index].front().front()).tail;
  };
  std::ranges::stable_sort(order, {}, start);
  return order;
}

/// A bridge of one unit would cost a path of its own, so each takes all that its route has left.
/// One that turns back in a cycle stays thin, and is mostly left for a light walk to pick up.
void widen_bridges(BridgedFlow& flow) {
  const std::size_t first_bridge = flow.edges.size() - flow.bridges.size();
  for (std::size_t index = 0; index < flow.bridges.size(); ++index) {
    Flow spare = max_flow;
    for (const EdgeId id : flow.bridges[index]) {
      const Edge& edge = flow.edges[id];
      spare = std::min(spare, edge.tail < edge.head ? edge.low : 0);
    }
    for (const EdgeId id : flow.bridges[index]) flow.edges[id].high = flow.edges[id].low -= spare;
    flow.edges[first_bridge + index].high = flow.edges[first_bridge + index].low += spare;
  }
}

Decomposition decompose_exact(FlowGraph graph, Budget& budget) {
  const Problem problem{graph.is_acyclic() ? std::move(graph) : sorted_by_components(graph), {}};
  const Reduction reduction(problem);
  Partition partition = split_into_parts(reduction.reduced());
  Decomposition paths = std::move(partition.direct);
  for (const Part& part : partition.parts)
    part.lift(greedy_width(part.problem.graph, budget), paths);
  reduction.expand(paths);
  return paths;
}

}  // namespace

// Subpaths are taken in topological order. Each extends the chain that overlaps it most: a chain
// with less overlap is a prefix of that one, so it serves any later subpath at no greater cost.
std::vector<Subpath> chain_subpaths(const FlowGraph& graph, const std::vector<Subpath>& subpaths) {
  std::vector<SequenceTrie::Sequence> sequences;
  for (const Subpath& subpath : subpaths) {
    sequences.emplace_back();
    for (const EdgeSet& step : subpath) sequences.back().push_back(step.front());
  }
  const SequenceTrie trie(sequences);
  const std::vector<SequenceTrie::Prefix>& prefixes = trie.prefixes();

  struct ChainEnd {
    std::size_t chain;
    /// The chain's length at the time. It is out of date if the chain has grown.
    std::size_t length;
  };
  std::vector<Subpath> chains;
  std::vector<std::vector<ChainEnd>> ending_in(prefixes.size());
  for (const std::size_t index : outermost(graph, subpaths, trie)) {
    SequenceTrie::State overlap = trie.state_of(index);
    for (; overlap != SequenceTrie::empty; overlap = prefixes[overlap].parent) {
      std::vector<ChainEnd>& ends = ending_in[overlap];
      while (!ends.empty() && chains[ends.back().chain].size() != ends.back().length)
        ends.pop_back();
      if (!ends.empty()) break;
    }
    if (overlap == SequenceTrie::empty) chains.emplace_back();
    const std::size_t chain =
        overlap == SequenceTrie::empty ? chains.size() - 1 : ending_in[overlap].back().chain;
    const Subpath& subpath = subpaths[index];
    chains[chain].insert(chains[chain].end(), subpath.begin() + prefixes[overlap].length,
                         subpath.end());
    for (auto end = prefixes[trie.state_of(index)].suffix; end != SequenceTrie::empty;
         end = prefixes[end].suffix)
      ending_in[end].push_back({chain, chains[chain].size()});
  }
  return chains;
}

std::optional<EdgeSet> BridgedFlow::set_aside(const Subpath& chain) {
  Route route;
  std::vector<Edge> before;
  for (const EdgeSet& step : chain) {
    // Serving a low end first leaves parallel edges the widest range together.
    const EdgeId id = std::ranges::max(
        step, {}, [&](EdgeId any) { return std::pair(edges[any].low, edges[any].high); });
    if (edges[id].high == 0) {
      for (std::size_t at = route.size(); at-- > 0;) edges[route[at]] = before[at];
      return step;
    }
    route.push_back(id);
    before.push_back(edges[id]);
    edges[id].low = std::max<Flow>(edges[id].low - 1, 0);
    --edges[id].high;
  }
  edges.push_back({edges[route.front()].tail, edges[route.back()].head, 1, 1});
  bridges.push_back(std::move(route));
  return {};
}

void BridgedFlow::fix(const std::vector<Flow>& flows) {
  for (EdgeId id = 0; id < flows.size(); ++id) edges[id].low = edges[id].high = flows[id];
}

Decomposition BridgedFlow::decompose(const FlowGraph& graph, Budget& budget) && {
  widen_bridges(*this);
  Decomposition paths = decompose_exact({graph.node_count(), edges}, budget);
  if (bridges.empty()) return paths;
  for (WeightedPath& path : paths) path.route = cross_bridges(path.route);
  merge_equal_routes(paths);
  return paths;
}

Route BridgedFlow::cross_bridges(const Route& route) const {
  const std::size_t first_bridge = edges.size() - bridges.size();
  Route whole;
  for (const EdgeId id : route) {
    if (id < first_bridge) {
      whole.push_back(id);
    } else {
      whole.insert(whole.end(), bridges[id - first_bridge].begin(),
                   bridges[id - first_bridge].end());
    }
  }
  return whole;
}

}  // namespace mfd
