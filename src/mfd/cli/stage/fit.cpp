#include "mfd/fit/fit.hpp"

#include <atomic>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/core/model/guesses.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/fit/likelihood/drift.hpp"
#include "mfd/fit/problem/chains.hpp"
#include "mfd/fit/transcripts/assemble.hpp"
#include "mfd/text/io/number.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
namespace {

/// An option that was given, and the model that it serves.
using ModelOption = std::pair<std::string, FitModel>;

void declare(CommandLine& command, FitOptions& options, std::vector<ModelOption>& given) {
  command.choice("--model", {fit_model_names.begin(), fit_model_names.end()},
                 "What to minimise (default likelihood, or transcripts after mfd-splice)",
                 [&](std::size_t index) {
                   options.model = static_cast<FitModel>(index);
                   given.emplace_back("--model", options.model);
                 });
  command.option(
      "-k", "N",
      "At most so many paths (default: any number for likelihood and cover, else the width)",
      [&](const std::string& text) { options.most_paths = whole_number(text, 1, max_edges); });
  command.option("--effort", "N", "Search so many times longer (default 1)",
                 [&](const std::string& text) {
                   options.effort = whole_number(text, 1, FitOptions::most_effort);
                 });
  command.option(
      "--bootstrap", "N",
      "Give each path its support: the share of N refits on resampled weights and reads that have "
      "it",
      [&](const std::string& text) { options.refits = whole_number(text, 1, 1'000'000); });
  command.option("--seed", "N", "For the bootstrap (default 1)",
                 [&](const std::string& text) { options.seed = whole_number(text, 0, none); });
  const auto real = [&](const char* name, const char* help, bool may_be_zero, auto& target) {
    command.option(name, "X", help, [&given, &target, name, may_be_zero](const std::string& text) {
      const std::optional<double> value = parse_real(text);
      if (!value || (*value == 0 && !may_be_zero))
        throw UsageError(quoted_excerpt(text) + " is not a " + (may_be_zero ? "" : "positive ") +
                         "number, such as 1 or 0.15");
      target = *value;
      given.emplace_back(name, FitModel::likelihood);
    });
  };
  real("--dispersion", "Counting noise: variance over mean, 1 for read counts (default: estimated)",
       false, options.noise.dispersion);
  real("--spread", "Further noise, as a share of the weight (default: estimated)", true,
       options.noise.spread);
  real("--penalty",
       "What a path must gain in log-likelihood (default 5; for transcripts, by the reads)", true,
       options.penalty);
  real("--read-length", "Bases of a read, for nodes that have lengths (default 150)", false,
       options.noise.read_length);
  real("--fading", "Bases at each end of a genome over which depth fades (default 400)", true,
       options.fading);
  command.option("--tolerance", "X",
                 "For the discordant models: the share by which a weight may be off (default 0.1)",
                 [&](const std::string& text) {
                   const auto share = parse_decimal(text);
                   const auto millionths = share ? share->in_units_of(max_decimals) : std::nullopt;
                   if (!millionths)
                     throw UsageError(quoted_excerpt(text) + " is not a share, such as 0.1");
                   options.tolerance = *millionths;
                   given.emplace_back("--tolerance", FitModel::discordant);
                 });
}

/// The records of mfd-splice get the model transcripts, unless an option is another model's.
void choose_for_library(const Record& record, const std::vector<ModelOption>& given,
                        FitOptions& options) {
  const InputGraph& graph = record.instance.input;
  const auto penalties = std::ranges::count(given, "--penalty", &ModelOption::first);
  options.library = library_in(record.origin.header);
  if (!options.library) return;
  if (std::ssize(given) == penalties && !graph.reads.empty() && graph.subpaths.empty())
    options.model = FitModel::transcripts;
  if (options.model == FitModel::transcripts && penalties == 0)
    options.penalty = usual_penalty(*options.library);
}

void warn_of_what_is_left_out(Record& record) {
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

void warn_of_unexplained_reads(Record& record, const Decomposition& paths) {
  const InputGraph& graph = record.instance.input;
  const FlowSum unexplained = paths.empty() ? 0 : count_unexplained_reads(record.instance, paths);
  if (4 * unexplained > graph.read_count())
    record.warn(decimal_text(100 * unexplained / graph.read_count()) +
                "% of its reads lie in none of the paths; check that they list their nodes in the "
                "direction of the edges, and that -k or --penalty allows enough paths");
}

void warn_of_guesses(Record& record) {
  std::size_t count = 0;
  for (const std::vector<std::size_t>& places : find_guesses(record)) count += places.size();
  if (count > 0)
    record.warn(
        "junctions at which its paths are a guess, as repeats can be joined in other ways too: " +
        std::to_string(count) + "; for the pieces that are sure, add mfd-view --cut-guesses");
}

}  // namespace

int run_fit(int argc, char** argv) {
  CommandLine command("mfd-fit", "Find the paths that best explain measured weights.",
                      "mfd-fit coverage.csv -f table");
  FitOptions options;
  std::vector<ModelOption> given;
  double time_limit = 0;
  declare(command, options, given);
  std::optional<bool> drifts;
  command.choice(
      "--drift", {"no", "yes"},
      "Whether depth drifts along the nodes (default: where they have sequences or overlaps)",
      [&](std::size_t index) {
        drifts = index == 1;
        given.emplace_back("--drift", FitModel::likelihood);
      });
  command.time_limit(time_limit);
  const CommonOptions common = command.parse(argc, argv);
  for (const auto& [name, model] : given) {
    if (name == "--model" || (name == "--penalty" && is_likelihood(options.model))) continue;
    if (model != options.model && !(counts_discordance(model) && counts_discordance(options.model)))
      command.refuse(name + " needs --model " + std::string(name_of(model)));
  }
  std::atomic<std::uint64_t> without_transcript = 0;
  const auto fit_record = [&](Record& record, Context& context) {
    context.budget.set_time_limit(time_limit);
    restore_measured(record);
    FitOptions own = options;
    choose_for_library(record, given, own);
    own.is_assembly = drifts.value_or(NodeTags(record.instance.input).shows_assembly());
    fit(record.instance, own, record.answer, context.budget);
    if (!record.answer.reason.empty() && !record.answer.infeasible)
      record.warn(record.answer.reason);
    if (own.model == FitModel::transcripts) {
      if (record.path_count() == 0) ++without_transcript;
      return;
    }
    if (record.answer.paths) warn_of_what_is_left_out(record);
    if (record.instance.has_both_strands()) warn_of_guesses(record);
    if (record.answer.paths && options.model == FitModel::likelihood &&
        record.answer.reason.empty())
      warn_of_unexplained_reads(record, *record.answer.paths);
    if (options.model != FitModel::likelihood && !record.instance.input.reads.empty())
      record.warn("its reads are passed on unused, as only --model likelihood weighs them");
    if (drifts.value_or(false) && !may_drift(record.instance.input))
      record.warn(
          "--drift yes has no effect, as the nodes' lengths add up to less than 2,000 bases");
  };
  const int status = run_filter(common, {fit_record, {}, 0, true});
  if (without_transcript > 0 && !common.quiet)
    Console(common.tool, true)
        .say("loci without a transcript, as theirs are too short or have too few reads: " +
             std::to_string(without_transcript));
  return status;
}

}  // namespace mfd
