#include "mfd/core/model/minimum_facts.hpp"

#include <algorithm>

namespace mfd {

bool reads_the_same(const InputGraph& graph, const Decomposition& one, const Decomposition& other) {
  const auto as_read = [&](const Decomposition& paths) {
    std::vector<std::pair<Flow, NodeList>> lines;
    for (const WeightedPath& path : paths)
      lines.emplace_back(path.weight, graph.nodes_of(path.route));
    std::ranges::sort(lines);
    return lines;
  };
  return as_read(one) == as_read(other);
}

}  // namespace mfd
