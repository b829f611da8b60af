#include "mfd/core/model/reads.hpp"

#include <algorithm>
#include <unordered_map>

#include "mfd/core/model/answer.hpp"

namespace mfd {
namespace {

/// One path, with the places at which it passes each node.
class PathPlaces {
 public:
  PathPlaces(NodeList nodes, const EdgeFinder& edges) : nodes_(std::move(nodes)), edges_(edges) {
    for (std::size_t at = 0; at < nodes_.size(); ++at) places_[nodes_[at]].push_back(at);
  }

  /// Each run between gaps takes its earliest place, which leaves the most nodes for the others.
  bool holds(const NodeList& read) const {
    std::size_t from = 0;
    for (auto first = read.begin(); first != read.end();) {
      const auto places = places_.find(*first);
      if (places == places_.end()) return false;
      auto last = first + 1;
      while (last != read.end() && !edges_.between(last[-1], *last).empty()) ++last;
      const auto length = static_cast<std::size_t>(last - first);
      const auto place = std::ranges::find_if(places->second, [&](std::size_t at) {
        return at >= from && at + length <= nodes_.size() &&
               std::equal(first, last, nodes_.begin() + at);
      });
      if (place == places->second.end()) return false;
      // Both mates may lie in one long node.
      from = *place + length - 1;
      first = last != read.end() && *last == ReadClass::gap ? last + 1 : last;
    }
    return !read.empty();
  }

 private:
  NodeList nodes_;
  const EdgeFinder& edges_;
  std::unordered_map<NodeId, std::vector<std::size_t>> places_;
};

}  // namespace

void tidy_gaps(NodeList& nodes) {
  const auto are_gaps = [](NodeId a, NodeId b) { return a == ReadClass::gap && a == b; };
  nodes.erase(std::unique(nodes.begin(), nodes.end(), are_gaps), nodes.end());
  if (!nodes.empty() && nodes.back() == ReadClass::gap) nodes.pop_back();
  if (!nodes.empty() && nodes.front() == ReadClass::gap) nodes.erase(nodes.begin());
}

void join_equal_reads(std::vector<ReadClass>& reads) {
  for (ReadClass& read : reads) tidy_gaps(read.nodes);
  std::ranges::sort(reads, {}, &ReadClass::nodes);
  std::vector<ReadClass> joined;
  for (ReadClass& read : reads) {
    if (joined.empty() || joined.back().nodes != read.nodes)
      joined.push_back({0, std::move(read.nodes)});
    joined.back().count = std::min(joined.back().count + read.count, max_flow);
    std::vector<Flow>& sums = joined.back().by_sample;
    sums.resize(read.by_sample.size());
    for (std::size_t sample = 0; sample < sums.size(); ++sample)
      sums[sample] += read.by_sample[sample];
  }
  reads = std::move(joined);
}

RepeatCopies::RepeatCopies(const InputGraph& graph) {
  if (std::ranges::none_of(graph.node_facts, &NodeFacts::has<CopyOf>)) return;
  originals_ = copies_ = NodeList(graph.node_count(), none);
  const NameTable names = graph.name_table();
  const ExtraFinder extras(graph);
  for (EdgeId id = graph.edge_count(); id < graph.measurable_count(); ++id) {
    const NodeId node = graph.edges[id].tail;
    for (const NodeTag& tag : graph.node_facts[id - graph.edge_count()].tags) {
      if (!tag.is<CopyOf>()) continue;
      const NodeId original = names.find(std::get<CopyOf>(tag.fact).name);
      if (original == none || extras.find(Role::node, original) >= id ||
          copies_[original] != none || originals_[node] != none)
        throw Unsupported(graph.describe_wrong(node, tag));
      copies_[originals_[node] = original] = node;
    }
  }
}

NodeList RepeatCopies::twin(const NodeList& nodes) const {
  for (const NodeList* others : {&copies_, &originals_}) {
    const auto has_other = [&](NodeId node) {
      return node == ReadClass::gap || (*others)[node] != none;
    };
    if (others->empty() || !std::ranges::all_of(nodes, has_other)) continue;
    NodeList twins = nodes;
    for (NodeId& node : twins) node = node == ReadClass::gap ? node : (*others)[node];
    return twins;
  }
  return {};
}

FlowSum count_unexplained_reads(const Instance& instance, const Decomposition& paths) {
  const InputGraph& graph = instance.input;
  if (graph.reads.empty()) return 0;
  const EdgeFinder edges(graph.given_edges());
  const RepeatCopies copies(graph);
  std::vector<const ReadClass*> left;
  for (const ReadClass& read : graph.reads) left.push_back(&read);
  for (const WeightedPath& path : paths) {
    const PathPlaces places(graph.nodes_of(path.route), edges);
    std::erase_if(left, [&](const ReadClass* read) {
      return places.holds(read->nodes) || places.holds(copies.twin(read->nodes)) ||
             places.holds(instance.problem.node_mirrors.image(read->nodes));
    });
  }
  FlowSum count = 0;
  for (const ReadClass* read : left) count += read->count;
  return count;
}

}  // namespace mfd
