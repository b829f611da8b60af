#include "mfd/reads/thread/copies.hpp"

namespace mfd {

CopyChooser::CopyChooser(const Instance& instance)
    : instance_(instance),
      copies_(instance.input),
      edges_(instance.input.given_edges()),
      extras_(instance.input) {}

NodeId CopyChooser::first_copy(NodeId node) const {
  while (copies_.original(node) != none) node = copies_.original(node);
  return node;
}

NodeId CopyChooser::rank(NodeId node) const {
  const EdgeId entry = extras_.find(Role::node, node);
  return entry == none ? 0 : instance_.problem.graph.edge(entry).tail;
}

NodeList CopyChooser::choose(const NodeList& nodes) const {
  for (NodeId first = first_copy(nodes.front()); first != none; first = copies_.copy(first)) {
    NodeList chosen{first};
    for (std::size_t at = 1; at < nodes.size() && chosen.size() == at; ++at) {
      if (nodes[at] == ReadClass::gap) {
        chosen.push_back(ReadClass::gap);
        continue;
      }
      const auto follows = [&](NodeId node) {
        if (chosen.back() != ReadClass::gap) return !edges_.between(chosen.back(), node).empty();
        return rank(node) >= rank(chosen[at - 2]) || copies_.copy(node) == none;
      };
      NodeId node = first_copy(nodes[at]);
      while (node != none && !follows(node)) node = copies_.copy(node);
      if (node != none) chosen.push_back(node);
    }
    if (chosen.size() == nodes.size()) return chosen;
  }
  return {};
}

}  // namespace mfd
