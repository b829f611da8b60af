#include "mfd/fit/search/left_out.hpp"

#include "mfd/fit/problem/chains.hpp"

namespace mfd {

void warn_of_what_is_left_out(Record& record) {
  if (!record.answer.paths) return;
  const InputGraph& graph = record.instance.input;
  for (const EdgeId id : stranded_edges(record.instance.problem.graph)) {
    if (graph.edges[id].low == 0) continue;
    return record.warn(graph.describe_edge(id) +
                       " lies on no path from a source to a sink, and stays unexplained; name "
                       "nodes under `starts` and `ends`");
  }
  if (!record.answer.paths->empty() || graph.edges.empty() || graph.is_without_support()) return;
  const auto is_positive = [](const Edge& edge) { return edge.low > 0; };
  record.warn(std::ranges::all_of(graph.edges, &Edge::is_unmeasured)
                  ? "it has no paths, since no edge or node was measured; give weights, or name "
                    "their tag with mfd-import --coverage-tag"
              : std::ranges::none_of(graph.edges, is_positive)
                  ? "it has no paths, since all its weights are 0"
                  : "it has no paths, since no weight stands out from the noise");
}

}  // namespace mfd
