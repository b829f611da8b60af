#include "mfd/core/graph/known_routes.hpp"

#include <set>

namespace mfd {

KnownRoutes::KnownRoutes(const InputGraph& graph)
    : graph_(graph),
      edges_(graph.given_edges()),
      extras_(graph),
      has_way_in_(graph.node_count()),
      has_way_out_(graph.node_count()) {
  for (const Edge& edge : graph.given_edges()) has_way_in_[edge.head] = has_way_out_[edge.tail] = 1;
}

Route KnownRoutes::of(const KnownPath& path) const {
  const auto refuse = [&](const std::string& cause) {
    return InvalidGraph("the known path " + quoted_excerpt(path.name) + cause);
  };
  const NodeList& nodes = path.nodes;
  if (has_way_in_[nodes.front()] != 0 && extras_.find(Role::start, nodes.front()) == none)
    throw refuse(" starts at " + graph_.describe_node(nodes.front()) +
                 ", which is no source; give the whole path, or list that node under `starts`");
  if (has_way_out_[nodes.back()] != 0 && extras_.find(Role::end, nodes.back()) == none)
    throw refuse(" ends at " + graph_.describe_node(nodes.back()) +
                 ", which is no sink; give the whole path, or list that node under `ends`");
  Route route;
  route.reserve(nodes.size());
  for (std::size_t at = 1; at < nodes.size(); ++at) {
    const std::span<const EdgeId> between = edges_.between(nodes[at - 1], nodes[at]);
    if (between.empty())
      throw refuse(" takes " + graph_.describe_nodes({nodes[at - 1], nodes[at]}) +
                   ", which is no edge; add that with the weight 0, or correct the path");
    route.push_back(between.front());
  }
  return extras_.complete(nodes.front(), std::move(route));
}

CountedWalks known_walks(const InputGraph& graph) {
  if (graph.known.empty()) return {};
  const KnownRoutes routes(graph);
  std::set<Route> distinct;
  Decomposition paths;
  for (const KnownPath& path : graph.known) {
    if (const auto [route, is_new] = distinct.insert(routes.of(path)); is_new)
      paths.push_back({1, *route});
  }
  return counted(paths);
}

}  // namespace mfd
