#include "mfd/cli/filter/filter.hpp"
#include "mfd/cli/filter/given_work.hpp"
#include "mfd/exact/bound/independent_paths.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/steps.hpp"
#include "mfd/text/stream/carried_lines.hpp"

namespace mfd {

int run_antichain(int argc, char** argv) {
  CommandLine command(
      "mfd-antichain",
      "Add pairwise independent safe paths, and a lower bound on the number of paths.",
      "mfd-greedy genes.graph.gz | mfd-antichain -f tsv");
  bool wants_longest = false;
  command.flag("--longest", "The independent safe paths of greatest total length", wants_longest);
  const auto add_antichain = [&](Record& record, Context& context) {
    Budget& budget = context.budget;
    const bool longest = wants_longest && !record.instance.has_cycles();
    if (wants_longest && !longest)
      record.warn(
          "--longest cannot be combined with cycles, so the usual independent walks are given");
    take_reduction(record);
    improve_lower_bound(record.instance, record.answer, budget);
    if (record.answer.infeasible || (record.annotations.independent_paths && !longest)) return;
    const FlowGraph& graph = record.instance.problem.graph;
    std::optional<std::vector<Route>> safe = given_safe_paths(record, context.names);
    if (!safe) {
      const auto paths = quick_decomposition(record.instance, record.answer, budget);
      if (!paths) return;
      safe = maximal_safe_paths(graph, *paths, budget);
    }
    record.annotations.independent_paths =
        lines_of_routes("@independent",
                        longest ? longest_independent_paths(graph, *safe, budget)
                                : antichain_safe_paths(graph, *safe, budget),
                        record);
    if (longest) record.answer.raise(count_independent_paths(graph, *safe, budget), Proof::bound);
  };
  return run_filter(command.parse(argc, argv), {add_antichain});
}

}  // namespace mfd
