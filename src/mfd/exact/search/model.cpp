#include "mfd/exact/search/model.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/bound/anchors.hpp"

namespace mfd {
namespace {

/// No sum of weights gets past this, by can_search().
constexpr Flow largest_sum = Flow{1} << 60U;

SearchModel::Row throughput(const FlowGraph& graph, NodeId node) {
  FlowSum low = 0;
  FlowSum high = largest_sum;
  for (const auto side : {graph.in(node), graph.out(node)}) {
    if (side.empty()) continue;
    FlowSum side_low = 0;
    FlowSum side_high = 0;
    for (const EdgeId id : side) {
      side_low += graph.edge(id).low;
      side_high += graph.edge(id).high;
    }
    low = std::max(low, side_low);
    high = std::min(high, side_high);
  }
  return {static_cast<Flow>(std::min(low, high)), static_cast<Flow>(high), node, node};
}

}  // namespace

bool SearchModel::can_search(const Problem& problem, std::size_t k) {
  constexpr std::size_t most_entries = 50'000'000;
  const FlowGraph& graph = problem.graph;
  const std::size_t subpaths = problem.subpaths.size();
  std::size_t entries =
      (k / 16 + 1) * (graph.edge_count() + 4 * subpaths) + subpaths * graph.edge_count();
  for (const Edge& edge : graph.edges()) entries += edge.head - edge.tail;
  return entries <= most_entries && FlowSum{graph.largest_flow()} * k < largest_sum;
}

SearchModel::SearchModel(const Problem& searched, Budget& budget)
    : problem(searched),
      graph(searched.graph),
      sum_rows(static_cast<RowId>(whole_blocks(node_row(graph.node_count())))),
      bypass_start(graph.node_count() + 1) {
  rows.reserve(sum_rows + problem.subpaths.size());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edge(id);
    rows.push_back({edge.low, edge.high, edge.tail, edge.head});
    for (NodeId node = edge.tail + 1; node < edge.head; ++node) ++bypass_start[node];
  }
  std::partial_sum(bypass_start.begin(), bypass_start.end(), bypass_start.begin());
  bypass_edges.resize(bypass_start.back());
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    for (NodeId node = graph.edge(id).tail + 1; node < graph.edge(id).head; ++node)
      bypass_edges[--bypass_start[node]] = id;
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) rows.push_back(throughput(graph, node));
  rows.resize(sum_rows, {0, 0, FlowGraph::source, FlowGraph::source});
  for (const Subpath& subpath : problem.subpaths) {
    rows.push_back({1, largest_sum, FlowGraph::source, FlowGraph::source});
    const Flags allowed = edges_allowed_by(graph, subpath);
    std::vector<EdgeId>& stray = strays.emplace_back();
    for (EdgeId id = 0; id < graph.edge_count(); ++id) {
      if (allowed[id] == 0) stray.push_back(id);
    }
    budget.spend(4 * subpath.size() * graph.edge_count());
    budget.abandon_if_overdue();
  }

  const Anchors chosen = choose_anchors(problem, budget);
  anchors = chosen.edges;
  std::ranges::stable_sort(anchors, std::greater(), [&](RowId id) { return rows[id].low; });
  for (const std::uint32_t index : chosen.subpaths) anchors.push_back(subpath_row(index));
}

}  // namespace mfd
