#include "mfd/core/graph/mirrors.hpp"

#include <algorithm>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

Mirrors::Ids Mirrors::image(const Ids& ids) const {
  if (empty()) return {};
  Ids image(ids.rbegin(), ids.rend());
  for (std::uint32_t& id : image) id = id == ReadClass::gap ? id : images_[id];
  return image;
}

Mirrors mirror_nodes(const InputGraph& graph) {
  if (std::ranges::none_of(graph.node_facts, &NodeFacts::has<MirrorOf>)) return {};
  NodeList mirrors(graph.node_count(), none);
  const NameTable names = graph.name_table();
  for (EdgeId id = graph.edge_count(); id < graph.measurable_count(); ++id) {
    for (const NodeTag& tag : graph.node_facts[id - graph.edge_count()].tags) {
      if (!tag.is<MirrorOf>()) continue;
      const NodeId own = graph.edges[id].tail;
      const NodeId other = names.find(std::get<MirrorOf>(tag.fact).name);
      if (other == none || other == own || mirrors[own] != none || mirrors[other] != none)
        throw InvalidGraph(graph.describe_wrong(own, tag), id);
      mirrors[mirrors[own] = other] = own;
    }
  }
  if (const auto lone = std::ranges::find(mirrors, none); lone != mirrors.end())
    throw InvalidGraph("node " + graph.describe_node(lone - mirrors.begin()) +
                       " has no mirror image, though other nodes have; see mfd-stream(5)");
  return Mirrors(std::move(mirrors));
}

Mirrors mirror_edges(const InputGraph& graph, const Mirrors& nodes) {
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

}  // namespace mfd
