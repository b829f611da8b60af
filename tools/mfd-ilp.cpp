#include "mfd/filter/filter.hpp"
#include "mfd/stage/ilp.hpp"

using namespace mfd;

int main(int argc, char** argv) {
  CommandLine command("mfd-ilp",
                      "Find a decomposition into the fewest paths, and prove it minimal.",
                      "mfd-ilp genes.graph.gz -f paths");
  SolverSettings settings;
  settings.declare(command);
  const CommonOptions options = command.parse(argc, argv);
  settings.settle(command);
  return run_filter(options, {[&](Record& record, Context& context) {
                      settings.solve_record(record, context.budget);
                    }});
}
