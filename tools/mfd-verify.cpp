#include "mfd/filter/filter.hpp"

using namespace mfd;

int main(int argc, char** argv) {
  CommandLine command("mfd-verify",
                      "Check every decomposition against its graph, in exact arithmetic.",
                      "mfd-verify genes.mfd.gz -f tsv");
  // The reader verifies all paths that a record brings.
  return run_filter(command.parse(argc, argv), {[](Record&, Context&) {}});
}
