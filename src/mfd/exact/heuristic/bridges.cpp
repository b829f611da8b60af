#include "mfd/exact/heuristic/bridges.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/core/graph/sequence_trie.hpp"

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
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return start(a) < start(b); });
  return order;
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

}  // namespace mfd
