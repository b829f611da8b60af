#include "mfd/text/stream/digest.hpp"

#include "mfd/text/io/fields.hpp"

namespace mfd {

Hash digest_of(const InputGraph& graph) {
  Hash hash;
  hash.add(graph.edges.size() << 8U | static_cast<unsigned>(graph.decimals) << 1U |
           (graph.intervals ? 1U : 0U));
  for (const std::string_view name : graph.names) hash.add(name);
  for (EdgeId id = 0; id < graph.edges.size(); ++id) {
    const Edge& edge = graph.edges[id];
    hash.add(std::uint64_t{edge.tail} << 32U | edge.head);
    hash.add(static_cast<std::uint64_t>(edge.low));
    // Stored digests have max_flow where the text has no high end at all.
    const bool is_unwritten =
        edge.is_unmeasured() && (!graph.intervals || id >= graph.measurable_count());
    hash.add(static_cast<std::uint64_t>(is_unwritten ? max_flow : edge.high));
  }
  for (const NodeList& subpath : graph.subpaths) {
    hash.add(subpath.size());
    for (const NodeId node : subpath) hash.add(node);
  }
  for (const Role role : graph.extras) hash.add(static_cast<std::uint64_t>(role));
  for (const NodeFacts& facts : graph.node_facts) {
    hash.add(facts.length ? *facts.length + 1 : 0);
    for (const NodeTag& tag : facts.tags) hash.add(tag.text());
  }
  for (const auto& [count, nodes, by_sample] : graph.reads) {
    hash.add(static_cast<std::uint64_t>(count));
    for (const Flow own : by_sample) hash.add(static_cast<std::uint64_t>(own));
    hash.add(nodes.size());
    for (const NodeId node : nodes) hash.add(node);
  }
  for (const auto& [name, library] : graph.samples) {
    hash.add(name);
    hash.add(pair_key(library.read_length, library.fragment_length));
  }
  for (const auto& [name, gene, gene_name, nodes] : graph.known) {
    for (const std::string_view text : {name, gene, gene_name}) hash.add(text);
    hash.add(nodes.size());
    for (const NodeId node : nodes) hash.add(node);
  }
  return hash;
}

Hash digest_of_lines(std::string_view text) {
  Hash hash;
  while (!text.empty()) {
    if (const std::string_view line = trim(take_line(text)); !line.empty()) hash.add(line);
  }
  return hash;
}

}  // namespace mfd
