#include "mfd/core/graph/mirrors.hpp"

#include <algorithm>
#include <unordered_map>

namespace mfd {

NodeList mirror_nodes(const InputGraph& graph) {
  NodeList mirrors;
  std::unordered_map<std::string_view, NodeId> ids;
  for (EdgeId id = graph.edge_count(); id < graph.measurable_count(); ++id) {
    for (const std::string_view tag : graph.node_facts[id - graph.edge_count()].tags) {
      if (!tag.starts_with(mirror_tag)) continue;
      for (NodeId any = ids.size(); any < graph.node_count(); ++any) ids[graph.names[any]] = any;
      mirrors.resize(graph.node_count(), none);
      const NodeId own = graph.edges[id].tail;
      const auto other = ids.find(tag.substr(mirror_tag.size()));
      if (other == ids.end() || other->second == own || mirrors[own] != none ||
          mirrors[other->second] != none)
        throw InvalidGraph("node " + graph.describe_node(own) + " has the wrong tag " +
                               quoted_excerpt(tag) + "; see mfd-stream(5)",
                           id);
      mirrors[mirrors[own] = other->second] = own;
    }
  }
  if (const auto lone = std::ranges::find(mirrors, none); lone != mirrors.end())
    throw InvalidGraph("node " + graph.describe_node(lone - mirrors.begin()) +
                       " has no mirror image, though other nodes have; see mfd-stream(5)");
  return mirrors;
}

Mirrors mirror_edges(const InputGraph& graph) {
  const NodeList nodes = mirror_nodes(graph);
  if (nodes.empty()) return {};
  if (!graph.subpaths.empty())
    throw InvalidGraph("a graph with both strands cannot have subpaths; give them as reads", none,
                       0);
  const EdgeFinder finder(graph.given_edges());
  const ExtraFinder extras(graph);
  std::vector<EdgeId> images;
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const NodeId tail = nodes[graph.edges[id].head];
    const Role role = graph.role(id);
    if (role == Role::edge) {
      const auto found = finder.between(tail, nodes[graph.edges[id].tail]);
      images.push_back(found.size() == 1 ? found.front() : none);
    } else {
      images.push_back(extras.find(role == Role::node    ? role
                                   : role == Role::start ? Role::end
                                                         : Role::start,
                                   tail));
    }
    if (images.back() == none)
      throw InvalidGraph(
          graph.describe_edge(id) + " needs exactly one mirror image; see mfd-stream(5)", id);
  }
  return Mirrors(std::move(images));
}

NodeList mirror_image(const NodeList& nodes, const NodeList& mirrors) {
  if (mirrors.empty()) return {};
  NodeList image(nodes.rbegin(), nodes.rend());
  for (NodeId& node : image) node = node == ReadClass::gap ? node : mirrors[node];
  return image;
}

}  // namespace mfd
