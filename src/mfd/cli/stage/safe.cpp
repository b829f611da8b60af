#include "mfd/cli/filter/filter.hpp"
#include "mfd/exact/safety/safe_paths.hpp"
#include "mfd/exact/solve/all_minima.hpp"
#include "mfd/exact/solve/steps.hpp"
#include "mfd/text/stream/carried_lines.hpp"

namespace mfd {
namespace {

void add_safe_paths(Record& record, Context& context) {
  if (record.annotations.safe_paths) return;
  const auto paths = quick_decomposition(record.instance, record.answer, context.budget);
  if (paths)
    record.annotations.safe_paths = lines_of_routes(
        "@safe", maximal_safe_paths(record.instance.problem.graph, *paths, context.budget), record);
}

}  // namespace

int run_safe(int argc, char** argv) {
  CommandLine command(
      "mfd-safe",
      "Add all maximal safe paths: those in every decomposition, or in every minimum one.",
      "mfd-safe --minimum genes.graph.gz -f jsonl");
  bool of_minima = false;
  double time_limit = 0;
  command.flag("--minimum", "Those in every minimum decomposition, and whether there is only one",
               of_minima);
  command.time_limit(time_limit);
  const CommonOptions common = command.parse(argc, argv);
  const auto add_minimum_facts = [&](Record& record, Context& context) {
    context.budget.set_time_limit(time_limit);
    std::optional<MinimumFacts>& facts = record.annotations.minimum;
    find_minimum_facts(record.instance, record.answer, facts, context.budget);
    if (!facts || facts->is_decided()) return;
    record.warn("what its minima share is not all decided: " +
                (record.answer.reason.empty() ? "time ran out; pass the record through mfd-safe "
                                                "--minimum again, with a larger --time-limit"
                                              : record.answer.reason));
  };
  return of_minima ? run_filter(common, {add_minimum_facts}) : run_filter(common, {add_safe_paths});
}

}  // namespace mfd
