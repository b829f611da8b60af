#include "mfd/core/graph/verify.hpp"

#include <string>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/exact/solve/numbered_graph.hpp"
#include "mfd/exact/solve/steps.hpp"
#include "mfd/text/import/paths_file.hpp"

namespace mfd {
namespace {

/// The graph that the paths were found on: the one given, or one that `mfd-view -f catfish` made.
enum class Solved : std::uint8_t { given, numbered, reduced };

Decomposition read_companion(Record& record, const Context& context, Solved solved,
                             std::uint64_t& line) {
  const InputGraph& given = record.instance.input;
  if (solved == Solved::given)
    return read_paths(*context.companion, record, given, context.names, line);
  const NumberedGraph numbered(record.instance, solved == Solved::reduced);
  const NameTable names = numbered.graph().name_table();
  Decomposition paths =
      numbered.restore(read_paths(*context.companion, record, numbered.graph(), names, line));
  if (const auto fault = find_fault(given, paths)) throw InvalidGraph(*fault);
  return paths;
}

/// Verifies the paths of the context's companion record, and puts them on the record in place of
/// its own, with the lower bound to count them against. Wrong paths make the record invalid.
void adopt_companion_paths(Record& record, Context& context, const std::string& file,
                           Solved solved) {
  std::uint64_t line = context.companion != nullptr ? context.companion->line : 0;
  try {
    if (context.companion == nullptr) throw InvalidGraph("the file ends before this graph's paths");
    record.answer.paths = read_companion(record, context, solved, line);
  } catch (const InvalidGraph& fault) {
    record.reject(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + fault.what(), false);
    return record.fail(record.rejection->reason);
  }
  record.answer.drop_unconfirmed();
  record.answer.reason.clear();
  improve_lower_bound(record.instance, record.answer, context.budget);
}

}  // namespace

int run_verify(int argc, char** argv) {
  CommandLine command("mfd-verify",
                      "Check every decomposition against its graph, in exact arithmetic.",
                      "mfd-verify genes.graph.gz --paths catfish.out -f tsv");
  Stage stage;
  command.option("--paths", "FILE", "Check this file's paths, a block for each graph, in order",
                 [&](const std::string& path) { stage.companion = path; });
  bool numbered = false;
  bool reduced = false;
  command.flag("--catfish", "The paths are for the graphs of mfd-view -f catfish", numbered);
  command.flag("--reduced", "The paths are for the graphs of mfd-view -f catfish --reduced",
               reduced);
  CommonOptions options = command.parse(argc, argv);
  if (stage.companion.empty() && options.inputs.size() == 2 &&
      is_paths_file(options.inputs.back())) {
    stage.companion = options.inputs.back();
    options.inputs.pop_back();
  }
  if (stage.companion == "-" && std::count(options.inputs.begin(), options.inputs.end(), "-") > 0) {
    command.refuse("the graphs and the paths cannot both come from stdin");
  }
  const Solved solved = reduced ? Solved::reduced : numbered ? Solved::numbered : Solved::given;
  if (solved != Solved::given && stage.companion.empty())
    command.refuse("--catfish and --reduced need --paths");
  // Paths that a record brings along are verified as it is read, and so is a fit's error.
  stage.takes_measurements = stage.companion.empty();
  stage.apply = [&](Record& record, Context& context) {
    if (!stage.companion.empty()) adopt_companion_paths(record, context, stage.companion, solved);
  };
  return run_filter(options, stage);
}

}  // namespace mfd
