#include "mfd/core/model/subpath_doubts.hpp"

#include <algorithm>
#include <set>

#include "mfd/core/graph/reachability.hpp"
#include "mfd/core/graph/verify.hpp"

namespace mfd {

void warn_of_forced_edges(Record& record) {
  const InputGraph& input = record.instance.input;
  if (input.subpaths.empty()) return;
  const EdgeFinder finder(input.given_edges());
  Reachability reachability(input);
  std::set<std::pair<NodeId, NodeId>> seen;
  for (const NodeList& nodes : input.subpaths) {
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      const NodeId tail = nodes[at - 1];
      const NodeId head = nodes[at];
      if (finder.between(tail, head).empty() || !seen.emplace(tail, head).second ||
          reachability.has_detour(tail, head) != true)
        continue;
      return record.warn(
          "subpath " + input.describe_nodes(nodes) + " forces the edge " +
          input.describe_nodes({tail, head}) +
          "; flowpaths asks only for its nodes, as mfd-fit --model discordant-nodes does");
    }
  }
}

void warn_of_subpaths_in_pieces(Record& record) {
  const InputGraph& input = record.instance.input;
  const std::optional<Fit>& fit = record.answer.fit;
  if (!record.answer.paths || input.subpaths.empty() || !record.instance.has_cycles() ||
      (fit && fit->terms.model->subpaths_ask_only_nodes))
    return;
  const Flags is_whole = subpaths_in_one_piece(input, *record.answer.paths);
  if (std::ranges::count(is_whole, 0) == 0) return;
  const EdgeFinder finder(input.given_edges());
  const auto is_gap = [&](NodeId tail, NodeId head) { return finder.between(tail, head).empty(); };
  std::vector<const NodeList*> apart;
  for (std::size_t index = 0; index < is_whole.size(); ++index) {
    const NodeList& nodes = input.subpaths[index];
    if (is_whole[index] == 0 && std::ranges::adjacent_find(nodes, is_gap) == nodes.end())
      apart.push_back(&nodes);
  }
  if (apart.empty()) return;
  record.warn("subpath " + input.describe_nodes(*apart.front()) +
              " is met only in pieces: a walk uses all of its edges, but not in a row" +
              (apart.size() > 1 ? "; so are " + std::to_string(apart.size() - 1) + " more" : ""));
}

}  // namespace mfd
