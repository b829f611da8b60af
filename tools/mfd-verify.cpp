#include "mfd/filter/filter.hpp"
#include "mfd/stage/verify.hpp"

using namespace mfd;

int main(int argc, char** argv) {
  CommandLine command("mfd-verify",
                      "Check every decomposition against its graph, in exact arithmetic.",
                      "mfd-verify genes.graph.gz --paths catfish.out -f tsv");
  Stage stage;
  command.option("--paths", "FILE", "Check this file's paths, a block for each graph, in order",
                 [&](const std::string& path) {
                   if (path.empty()) throw UsageError("the file name is empty");
                   stage.companion = path;
                 });
  CommonOptions options = command.parse(argc, argv);
  if (stage.companion.empty() && options.inputs.size() == 2 &&
      is_paths_file(options.inputs.back())) {
    stage.companion = options.inputs.back();
    options.inputs.pop_back();
  }
  if (stage.companion == "-" && std::count(options.inputs.begin(), options.inputs.end(), "-") > 0) {
    command.refuse("the graphs and the paths cannot both come from stdin");
  }
  // Paths that a record brings along are verified as it is read.
  stage.apply = [&](Record& record, Context& context) {
    if (!stage.companion.empty()) adopt_companion_paths(record, context, stage.companion);
  };
  return run_filter(options, stage);
}
