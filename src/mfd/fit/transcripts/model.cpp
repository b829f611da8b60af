#include "mfd/fit/transcripts/model.hpp"

#include <cmath>

#include "mfd/core/model/fit_error.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/transcripts/choice.hpp"
#include "mfd/fit/transcripts/given.hpp"
#include "mfd/fit/transcripts/stretch_sweep.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

struct Assembled {
  /// A walk's weight is its mean depth, or for long reads their number.
  CountedWalks walks;
  /// No limit on work or time has cut the search short.
  bool is_complete;
};

double unit_of(const InputGraph& graph) {
  return static_cast<double>(power_of_ten(graph.decimals));
}

Assembled assemble(const Instance& instance, const FitTerms& terms, std::size_t effort,
                   Budget& budget) {
  const Gene gene(instance.input);
  Assembled assembled{{}, true};
  if (gene.reads.empty()) return assembled;
  ReadModel model(gene, terms);
  StretchSweep sweep(model);
  if (!terms.is_known_only)
    assembled.is_complete = sweep.run(terms.most_paths.value_or(none), effort, budget);
  for (const auto& [nodes, depth] : terms.is_known_only
                                        ? weigh_known_transcripts(model)
                                        : choose_transcripts(model, sweep.found(), terms.least))
    assembled.walks.push_back(gene.walk_of(
        nodes, std::llround(std::clamp<double>(depth * unit_of(instance.input), 1, max_flow))));
  return assembled;
}

FlowSum transcripts_error(const Instance& instance, const FitTerms& terms,
                          const CountedWalks& walks, const std::vector<Flow>& /*slacks*/) try {
  const Gene gene(instance.input);
  ReadModel model(gene, terms);
  std::vector<WeightedNodes> given;
  for (const CountedWalk& walk : walks)
    given.push_back(
        {gene.nodes_of(walk), static_cast<double>(walk.weight) / unit_of(instance.input)});
  return in_thousandths(GivenTranscripts(model, given).cost());
} catch (const Unsupported& refusal) {
  throw InvalidGraph(refusal.what());
}

std::vector<Abundance> share_out_reads(const Instance& instance, const FitTerms& terms,
                                       const std::vector<WeightedNodes>& paths) {
  const Gene gene(instance.input);
  ReadModel model(gene, terms);
  std::vector<WeightedNodes> given = paths;
  for (WeightedNodes& path : given) path.nodes = gene.own_nodes(path.nodes);
  return GivenTranscripts(model, given).abundances();
}

void fit_transcripts(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget) {
  if (!options.library)
    throw Unsupported(
        "the model transcripts needs the library= in the header that mfd-splice writes; use "
        "--model likelihood");
  FitTerms terms{options.model, options.most_paths, {}};
  terms.library = options.library;
  terms.least = options.least;
  terms.is_known_only = options.is_known_only;
  terms.penalty = options.penalty.value_or(law_of(*options.library)->constants.penalty);
  auto [walks, is_complete] = assemble(instance, terms, options.effort, budget);
  BestFit(instance, terms, answer, budget).offer({std::move(walks), {}});
  if (!is_complete)
    answer.reason =
        "the limit on work cut the search short, so transcripts may be missing; raise --effort";
}

std::optional<CountedWalks> refit_transcripts(const Instance& instance, const FitTerms& terms,
                                              std::size_t effort, double /*share*/,
                                              Budget& budget) {
  auto [walks, is_complete] = assemble(instance, terms, effort, budget);
  return is_complete ? std::optional(std::move(walks)) : std::nullopt;
}

bool is_from_mfd_splice(const Instance& instance, const FitOptions& options) {
  const InputGraph& graph = instance.input;
  return options.library && !(graph.reads.empty() && graph.known.empty()) && graph.subpaths.empty();
}

}  // namespace

constexpr FitModel transcripts_model{
    .name = "transcripts",
    .revision = 3,
    .counts = FitModel::Error::nats,
    .has_library = true,
    .suits = is_from_mfd_splice,
    .error = transcripts_error,
    .fit = fit_transcripts,
    .refit = refit_transcripts,
    .abundances = share_out_reads,
    .without_paths = "loci without a transcript, as theirs are too short or have too few reads"};

}  // namespace mfd
