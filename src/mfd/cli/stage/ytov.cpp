#include "mfd/cli/filter/filter.hpp"
#include "mfd/exact/reduce/reduction_lines.hpp"
#include "mfd/exact/solve/steps.hpp"

namespace mfd {

int run_ytov(int argc, char** argv) {
  CommandLine command("mfd-ytov", "Add the Y-to-V reduced graph, and how to map its paths back.",
                      "mfd-ytov genes.graph.gz | mfd-safe | mfd-antichain | mfd-ilp -f paths");
  const auto reduce = [](Record& record, Context& context) {
    if (!record.annotations.reduction &&
        check_feasible(record.instance, record.answer, context.budget))
      describe_reduction(record);
  };
  return run_filter(command.parse(argc, argv), {reduce});
}

}  // namespace mfd
