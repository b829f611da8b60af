#include "mfd/core/graph/unlimited_edges.hpp"

#include <algorithm>

namespace mfd {

// No path need weigh more than the largest low end, or given weight. On each edge, mark passes of
// paths until their weights reach the low end, which they then pass by less than one weight. Mark a
// pass for each step of a subpath too. Paths and round trips without a mark can go. After that a
// path takes an edge once at most between two of its marks, so at most twice as often as it has
// marks.
FlowSum enough_flow(const InputGraph& graph) {
  Flow heaviest = graph.weights.empty() ? 1 : graph.weights.back();
  for (const Edge& edge : graph.edges) heaviest = std::max(heaviest, edge.low);
  FlowSum marked = 0;
  for (const Edge& edge : graph.edges) {
    if (edge.low > 0)
      marked +=
          edge.is_unlimited() ? edge.low + heaviest : std::min(edge.high, edge.low + heaviest);
  }
  // A subpath's steps are its edges and its weighted nodes, so at most two for each node.
  for (const NodeList& subpath : graph.subpaths) marked += FlowSum{heaviest} * 2 * subpath.size();
  return 2 * marked + 2;
}

Flow cap_unlimited_edges(std::vector<Edge>& edges, NodeId sink, const InputGraph& graph) {
  if (std::ranges::none_of(edges, &Edge::is_unlimited)) return 0;
  const FlowSum enough = enough_flow(graph);
  if (enough <= no_limit) return no_limit;

  // Nor can an edge carry more than fits into its tail, or out of its head.
  std::vector<FlowSum> entering(sink + 1);
  std::vector<FlowSum> leaving(sink + 1);
  entering.front() = leaving.back() = flow_ceiling;
  for (const Edge& edge : edges) {
    const Flow most = edge.is_unlimited() ? flow_ceiling : edge.high;
    entering[edge.head] += most;
    leaving[edge.tail] += most;
  }
  Flow highest = 0;
  for (Edge& edge : edges) {
    if (!edge.is_unlimited()) continue;
    const FlowSum cap = std::min({enough, entering[edge.tail] + 1, leaving[edge.head] + 1});
    edge.high = static_cast<Flow>(std::clamp<FlowSum>(cap, no_limit, flow_ceiling));
    highest = std::max(highest, edge.high);
  }
  return highest;
}

}  // namespace mfd
