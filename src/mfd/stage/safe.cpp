#include "mfd/filter/filter.hpp"
#include "mfd/safety/safe_paths.hpp"
#include "mfd/solve/steps.hpp"

namespace mfd {

int run_safe(int argc, char** argv) {
  CommandLine command("mfd-safe", "Add all maximal safe paths: those in every decomposition.",
                      "mfd-safe genes.graph.gz -f jsonl");
  const auto add_safe_paths = [](Record& record, Context& context) {
    if (record.annotations.safe_paths) return;
    const auto paths = any_decomposition(record.instance, record.answer, context.budget);
    if (paths)
      record.annotations.safe_paths = record.instance.input.nodes_of(
          maximal_safe_paths(record.instance.problem.graph, *paths, context.budget));
  };
  return run_filter(command.parse(argc, argv), {add_safe_paths});
}

}  // namespace mfd
