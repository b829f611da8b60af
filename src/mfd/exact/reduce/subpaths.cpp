#include "mfd/exact/reduce/subpaths.hpp"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>

#include "mfd/core/graph/paths.hpp"

namespace mfd {
namespace {

/// Comparing subpaths is optional, so it is skipped where it would take seconds.
constexpr std::size_t most_steps = 100'000'000;

using PackedEdges = boost::dynamic_bitset<>;

PackedEdges pack(const Flags& flags) {
  PackedEdges bits(flags.size());
  for (std::size_t id = 0; id < flags.size(); ++id) bits[id] = flags[id] != 0;
  return bits;
}

/// Whether an edge that must be used lies only on routes of allowed edges.
bool follows_from_an_edge(const FlowGraph& graph, const Flags& allowed) {
  Flags stray_before(graph.node_count());
  Flags stray_after(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    for (const EdgeId id : graph.in(node))
      stray_before[node] |= stray_before[graph.edge(id).tail] | (allowed[id] ^ 1U);
  }
  for (NodeId node = graph.node_count(); node-- > 0;) {
    for (const EdgeId id : graph.out(node)) {
      const Edge& edge = graph.edge(id);
      const auto strays = static_cast<std::uint8_t>(stray_after[edge.head] | (allowed[id] ^ 1U));
      if (edge.low > 0 && strays == 0 && stray_before[node] == 0) return true;
      stray_after[node] |= strays;
    }
  }
  return false;
}

}  // namespace

void drop_implied_subpaths(Problem& problem) {
  std::vector<Subpath>& subpaths = problem.subpaths;
  std::size_t set_count = 0;
  for (Subpath& subpath : subpaths) {
    subpath.erase(std::unique(subpath.begin(), subpath.end()), subpath.end());
    set_count += subpath.size();
  }
  std::ranges::sort(subpaths);
  subpaths.erase(std::unique(subpaths.begin(), subpaths.end()), subpaths.end());
  if (!problem.graph.is_acyclic()) {
    // Some walk uses each edge that has to carry flow.
    std::erase_if(subpaths, [&](const Subpath& subpath) {
      return subpath.size() == 1 && std::ranges::any_of(subpath[0], [&](EdgeId id) {
               return problem.graph.edge(id).low > 0;
             });
    });
    return;
  }
  const std::size_t edge_count = problem.graph.edge_count();
  if (4 * set_count * edge_count > most_steps) return;

  struct Candidate {
    std::ptrdiff_t allowed_count;
    PackedEdges allowed;
    Subpath subpath;
  };
  std::vector<Candidate> candidates;
  for (Subpath& subpath : subpaths) {
    const Flags allowed = edges_allowed_by(problem.graph, subpath);
    if (follows_from_an_edge(problem.graph, allowed)) continue;
    candidates.push_back({std::ranges::count(allowed, 1), pack(allowed), std::move(subpath)});
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::allowed_count);

  // A subpath implies another if the other allows all the edges that it allows.
  subpaths.clear();
  std::vector<PackedEdges> stricter;
  std::size_t steps = 0;
  for (Candidate& candidate : candidates) {
    const auto implies = [&](const PackedEdges& other) {
      return other.is_subset_of(candidate.allowed);
    };
    steps += stricter.size();
    if (steps < most_steps && std::ranges::any_of(stricter, implies)) continue;
    stricter.push_back(std::move(candidate.allowed));
    subpaths.push_back(std::move(candidate.subpath));
  }
}

}  // namespace mfd
