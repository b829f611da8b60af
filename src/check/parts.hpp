#pragma once

// A certificate gives each node a level: 0 for sources, the top for sinks, and such that no edge
// that may carry flow leads down. The nodes of one level are merged, and the edges among them
// forgotten. Every path or walk then climbs from the bottom to the top, so a decomposition of the
// graph is one of the merged graph too, and a lower bound for that holds for the graph. The levels
// in between are split into parts that no edge joins. So no path passes two parts, and their bounds
// add up.

#include "check/record.hpp"

namespace check {

/// A part numbers its levels, edges and subpaths from 0, in the graph's order, and counts flows in
/// units. A row is something that a path takes or not: first come the edges, and then the levels.
struct Part {
  Index top() const { return entering.size() - 1; }
  Index row_of(Index level) const { return edges.size() + level; }

  /// For each level, its edges.
  std::vector<List> entering, leaving;
  std::vector<Edge> edges = {};
  /// Some path takes all the rows of each.
  std::vector<List> subpaths = {};
};

struct MergedGraph {
  /// `sizes` has the number of inner levels of each part.
  MergedGraph(const Graph& graph, const List& levels, const List& sizes) {
    constexpr Index outside = SIZE_MAX;
    std::vector<std::pair<Index, Index>> homes{
        {outside, 0}};  // each level's part, and its number there
    for (const Index size : sizes) {
      if (size == 0 || homes.size() + size > levels.size())
        throw Wrong("a part has no levels, or too many");
      for (Index level = 1; level <= size; ++level) homes.emplace_back(parts.size(), level);
      parts.push_back({std::vector<List>(size + 2), std::vector<List>(size + 2)});
    }
    const Index top = homes.size();
    homes.emplace_back(outside, 0);
    if (levels.size() != graph.is_source.size()) throw Wrong("the levels are of another graph");
    for (Index node = 0; node < levels.size(); ++node) {
      if (levels[node] > (graph.is_source[node] ? 0 : top) ||
          (graph.is_sink[node] && levels[node] < top))
        throw Wrong("a source is not at the bottom level, or a sink not at the top");
    }
    std::map<std::pair<Index, Index>, Index> sole_edges;
    for (const auto& [tail, head, low, high] : graph.edges) {
      if (high == 0 || levels[tail] == levels[head]) continue;
      const auto [tail_part, from] = homes[levels[tail]];
      const auto [head_part, to] = homes[levels[head]];
      if (levels[tail] > levels[head] || (tail_part != head_part && from > 0 && to > 0))
        throw Wrong("an edge leads to a lower level, or joins two parts");
      if (from == 0 && to == 0) {
        direct_edges += low > 0 ? 1 : 0;
        continue;
      }
      Part& part = parts[std::min(tail_part, head_part)];
      if (graph.between.at({tail, head}).size() == 1) sole_edges[{tail, head}] = part.edges.size();
      part.leaving[from].push_back(part.edges.size());
      part.entering[to > 0 ? to : part.top()].push_back(part.edges.size());
      part.edges.push_back({from, to > 0 ? to : part.top(), low / graph.unit, high / graph.unit});
    }
    // The paths have been checked, so one of them has each subpath, which thus lies in one part at
    // most. Whatever path has it passes its nodes' levels, and takes its edges that have no
    // parallel.
    for (const List& nodes : graph.subpaths) {
      Index part = outside;
      List rows;
      for (Index at = 0; at < nodes.size(); ++at) {
        const auto [home, level] = homes[levels[nodes[at]]];
        if (at > 0 && sole_edges.contains({nodes[at - 1], nodes[at]}))
          rows.push_back(sole_edges[{nodes[at - 1], nodes[at]}]);
        if (home != outside) rows.push_back(parts[part = home].row_of(level));
      }
      if (part != outside) parts[part].subpaths.push_back(std::move(rows));
    }
  }

  /// The edges from the bottom to the top that must carry flow. Each needs a path of its own.
  Index direct_edges = 0;
  std::vector<Part> parts;
};

}  // namespace check
