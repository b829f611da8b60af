#include "mfd/core/model/graph_builder.hpp"

#include <cassert>
#include <utility>

#include "mfd/core/model/reads.hpp"

namespace mfd {

Weight Weight::exactly(Flow units, int places) {
  for (; places > 0 && units % 10 == 0; --places) units /= 10;
  return {{units, places}, Decimal{units, places}};
}

void GraphBuilder::begin(InputGraph& graph) {
  graph_ = &graph;
  names_.clear();
  has_weight_.clear();
}

const Edge& GraphBuilder::add_edge(std::string_view tail, std::string_view head,
                                   const Weight& weight) {
  InputGraph& graph = *graph_;
  if (graph.edges.size() == max_edges) throw InvalidGraph(too_many_edges());
  const auto& [low, high] = weight;
  const int places = std::max({graph.decimals, low.places, high.value_or(low).places});
  const auto scaled = [&](Decimal value) {
    if (const auto units = value.in_units_of(places)) return *units;
    throw InvalidGraph(std::string("a flow passes the limit of 10^15") +
                       (places > 0 ? " units of the last decimal place" : "") +
                       "; scale the flows down");
  };
  if (places > graph.decimals) {
    for (Edge& edge : graph.edges) {
      if (!edge.is_unlimited()) edge.high = scaled({edge.high, graph.decimals});
      edge.low = scaled({edge.low, graph.decimals});
    }
    graph.decimals = places;
  }
  const Edge edge{names_.find_or_add(tail), names_.find_or_add(head), scaled(low),
                  high ? scaled(*high) : no_limit};
  if (edge.low > edge.high)
    throw InvalidGraph("the interval " + decimal_text(edge.low, places) + ".." +
                       decimal_text(edge.high, places) + " is backwards; write the low end first");
  return graph.edges.emplace_back(edge);
}

NodeId GraphBuilder::add_node(std::string_view name, const Weight& weight, NodeFacts facts) {
  assert(graph_->extras.size() == graph_->node_facts.size());  // no start or end has come yet
  const NodeId node = add_edge(name, name, weight).tail;
  graph_->extras.push_back(Role::node);
  graph_->node_facts.push_back(std::move(facts));
  has_weight_.resize(names_.names().size());
  if (std::exchange(has_weight_[node], 1) != 0)
    throw InvalidGraph("node " + quoted_excerpt(name) + " has a second weight; keep one");
  return node;
}

void GraphBuilder::add_subpath(NodeList nodes) {
  if (graph_->subpaths.size() == max_subpaths)
    throw InvalidGraph("the graph passes the limit of " + std::to_string(max_subpaths) +
                       " subpaths; drop the repeats, or take a sample");
  graph_->subpaths.push_back(std::move(nodes));
}

void GraphBuilder::add_reads(ReadClass reads) {
  if (graph_->reads.size() == max_read_classes) throw InvalidGraph(too_many_read_classes());
  tidy_gaps(reads.nodes);
  if (reads.nodes.empty())
    throw InvalidGraph("the reads name no node; write `count node node ...`");
  graph_->reads.push_back(std::move(reads));
}

}  // namespace mfd
