#include "mfd/fit/problem/chain_reads.hpp"

#include <numeric>
#include <tuple>

namespace mfd {
namespace {

/// A walk takes the only way out of a node at least as often as any way in, and the reverse.
Route without_implied_chains(const FlowGraph& graph, const Route& route) {
  const auto meet = [&](EdgeId first, EdgeId second) {
    return graph.edge(first).head == graph.edge(second).tail;
  };
  if (std::count(route.begin() + 1, route.end(), route.front()) > 0) return route;
  Route kept{route.front()};
  for (std::size_t at = 1; at < route.size(); ++at) {
    const NodeId node = graph.edge(route[at]).tail;
    if (meet(route[at - 1], route[at]) && graph.out(node).size() == 1) continue;
    if (kept.size() > 1 && meet(kept.back(), route[at]) && graph.in(node).size() == 1)
      kept.pop_back();
    kept.push_back(route[at]);
  }
  return kept;
}

}  // namespace

ChainReads::ChainReads(const FlowGraph& graph, std::vector<ReadRoutes> reads)
    : first_placement_(graph.edge_count() + 1), origins_with_(graph.edge_count()) {
  for (ReadRoutes& read : reads) {
    for (Route& route : read.placements) route = without_implied_chains(graph, route);
  }
  const auto key = [](const ReadRoutes& read) { return std::tie(read.origin, read.placements); };
  std::ranges::sort(reads, {}, key);
  for (std::size_t at = 0; at < reads.size(); ++at) {
    const ReadRoutes& read = reads[at];
    if (at == 0 || read.origin != reads[at - 1].origin) {
      for (const EdgeId chain : read.origin) origins_with_[chain].push_back(origin_count_);
      ++origin_count_;
    }
    if (at == 0 || key(read) != key(reads[at - 1])) {
      for (const Route& route : read.placements)
        placements_.push_back({static_cast<std::uint32_t>(classes_.size()), route});
      classes_.push_back({0, static_cast<std::uint32_t>(origin_count_ - 1)});
    }
    classes_.back().count += read.count;
    worst_cost_ -= read.count * std::log(read_chance(0, 0));
  }
  std::ranges::stable_sort(placements_, {},
                           [](const Placement& any) { return any.chains.front(); });
  for (const Placement& placement : placements_) ++first_placement_[placement.chains.front() + 1];
  std::partial_sum(first_placement_.begin(), first_placement_.end(), first_placement_.begin());
}

}  // namespace mfd
