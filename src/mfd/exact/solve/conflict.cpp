#include "mfd/exact/solve/conflict.hpp"

#include "mfd/core/base/decimal.hpp"

namespace mfd {
namespace {

std::string describe_edges(const InputGraph& input, const std::vector<EdgeId>& edges) {
  constexpr std::size_t most_shown = 10;
  std::string text;
  for (std::size_t at = 0; at < std::min(edges.size(), most_shown); ++at) {
    text += (at > 0 ? ", " : "") + input.describe_edge(edges[at]);
  }
  if (edges.size() > most_shown)
    text += " and " + std::to_string(edges.size() - most_shown) + " more";
  return text;
}

std::string describe_conflict(const InputGraph& input, const Conflict& conflict) {
  if (!conflict.stranded_cycle.empty()) {
    return "the cycle " + input.describe_nodes(input.nodes_of(conflict.stranded_cycle)) +
           " has to carry flow, but no walk from a source to a sink can get there; name one of its "
           "nodes under `starts` and `ends`";
  }
  if (conflict.demanding.empty() && conflict.limiting.empty())
    return conflict.involves_subpaths
               ? "no paths within the flows can contain all the subpaths"
               : "too little flow leads to the cycles for walks to get to all of them";
  FlowSum demand = 0;
  FlowSum limit = 0;
  for (const EdgeId id : conflict.demanding) demand += input.edges[id].low;
  for (const EdgeId id : conflict.limiting) limit += input.edges[id].high;
  const std::string limits = conflict.limiting.empty()
                                 ? "no path from a source to a sink can take it"
                                 : "at most " + decimal_text(limit, input.decimals) + " fits on " +
                                       describe_edges(input, conflict.limiting);
  const std::string need = "at least " + decimal_text(demand, input.decimals) + " must flow on " +
                           describe_edges(input, conflict.demanding);
  if (!conflict.involves_subpaths)
    return (input.intervals ? "the intervals conflict: " : "the weights conflict: ") + need +
           ", but " + limits;
  return "the subpaths need more flow than there is: " + limits +
         (conflict.demanding.empty() ? "" : ", and " + need);
}

}  // namespace

void mark_infeasible(const Instance& instance, const Conflict& conflict, Answer& answer) {
  for (const EdgeId id : conflict.limiting) {
    if (instance.input.edges[id].is_unlimited()) throw Abandoned(too_large_to_prove);
  }
  answer = {};
  answer.infeasible = true;
  answer.reason = describe_conflict(instance.input, conflict);
}

}  // namespace mfd
