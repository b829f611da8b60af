#include "mfd/fit/problem/chains.hpp"

namespace mfd {

Chains find_chains(const FlowGraph& measured, const Mirrors& mirrors) {
  const auto is_link = [&](NodeId node) {
    if (measured.incident(node).size() != 2) return false;
    const EdgeId in = measured.in(node).front();
    const EdgeId out = measured.out(node).front();
    // Every cycle has a node that leads back, and keeps it, or a ring would be no chain at all.
    if (measured.edge(out).head <= node) return false;
    // Both strands are cut alike, and at a hairpin, so that no chain has a measurement twice.
    const Edge& image = measured.edge(mirrors[in]);
    return mirrors.empty() || (image.head > image.tail && mirrors[in] != in && mirrors[out] != out);
  };
  std::vector<NodeId> number(measured.node_count(), 0);
  NodeId count = 1;
  for (NodeId node = 1; node < measured.sink(); ++node)
    number[node] = is_link(node) ? none : count++;
  number.back() = count++;
  std::vector<EdgeId> chain_of(measured.edge_count());
  std::vector<Edge> edges;
  for (EdgeId first = 0; first < measured.edge_count(); ++first) {
    const NodeId tail = number[measured.edge(first).tail];
    if (tail == none) continue;
    NodeId head = 0;
    for (EdgeId id = first;; id = measured.out(head).front()) {
      chain_of[id] = static_cast<EdgeId>(edges.size());
      head = measured.edge(id).head;
      if (number[head] != none) break;
    }
    edges.push_back({tail, number[head], 0, no_limit});
  }
  std::vector<EdgeId> images(mirrors.empty() ? 0 : edges.size());
  for (EdgeId id = 0; !mirrors.empty() && id < chain_of.size(); ++id)
    images[chain_of[id]] = chain_of[mirrors[id]];
  return {FlowGraph(count, std::move(edges)), std::move(chain_of), Mirrors(std::move(images))};
}

std::vector<EdgeId> stranded_edges(const FlowGraph& measured) {
  if (measured.is_acyclic()) return {};
  const Chains chains = find_chains(measured);
  const Flags live = live_edges(chains.graph);
  std::vector<EdgeId> stranded;
  for (EdgeId id = 0; id < measured.edge_count(); ++id) {
    if (live[chains.chain_of[id]] == 0) stranded.push_back(id);
  }
  return stranded;
}

}  // namespace mfd
