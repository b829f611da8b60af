#include "mfd/cli/filter/filter.hpp"
#include "mfd/cli/filter/given_work.hpp"
#include "mfd/exact/solve/steps.hpp"

namespace mfd {

int run_greedy(int argc, char** argv) {
  CommandLine command("mfd-greedy",
                      "Add a heuristic decomposition, unless the record has a better one.",
                      "mfd-greedy --method best genes.graph.gz -f paths");
  Method method = Method::greedy_width;
  command.choice("--method", {"greedy-width", "best"}, "The heuristic (default greedy-width)",
                 [&](std::size_t index) { method = static_cast<Method>(index); });
  const auto guess = [&](Record& record, Context& context) {
    if (method == Method::best) record.answer.drop_unconfirmed();
    take_reduction(record);
    improve_by_heuristic(record.instance, method, record.answer, context.budget);
  };
  return run_filter(command.parse(argc, argv), {guess});
}

}  // namespace mfd
