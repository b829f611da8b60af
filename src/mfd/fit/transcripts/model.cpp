#include "mfd/fit/transcripts/model.hpp"

#include <cmath>
#include <map>
#include <numeric>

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
  CountedWalks walks = {};
  /// If there are samples: for the nodes of each walk in the given graph, its weight in each.
  std::map<NodeList, std::vector<Flow>> by_sample = {};
  /// No limit on work or time has cut the search short.
  bool is_complete = true;
};

double unit_of(const InputGraph& graph) {
  return static_cast<double>(power_of_ten(graph.decimals));
}

std::vector<WeightedNodes> search_transcripts(const Gene& gene, const FitTerms& terms,
                                              std::size_t effort, Budget& budget,
                                              bool& is_complete) {
  ReadModel model(gene, terms);
  if (gene.samples.size() > 1) model.split.emplace(gene);
  StretchSweep sweep(model);
  is_complete = sweep.run(terms.most_paths.value_or(none), effort, budget);
  return choose_transcripts(model, sweep.found(), terms.least);
}

Assembled assemble(const Instance& instance, const FitTerms& terms, std::size_t effort,
                   Budget& budget) {
  const Gene gene(instance.input);
  Assembled assembled;
  if (gene.reads.empty()) return assembled;
  std::vector<WeightedNodes> found =
      terms.is_known_only ? weigh_known_transcripts(gene, terms)
                          : search_transcripts(gene, terms, effort, budget, assembled.is_complete);
  if (gene.samples.size() > 1 && !found.empty()) weigh_by_sample(gene, terms, found);
  for (const auto& [nodes, depth, by_sample] : found) {
    const double most = static_cast<double>(max_flow) /
                        static_cast<double>(std::max<std::size_t>(by_sample.size(), 1));
    std::vector<Flow> weights;
    for (const double own : by_sample.empty() ? std::vector{depth} : by_sample)
      weights.push_back(own > 0 ? std::llround(std::clamp(own * unit_of(instance.input), 1.0, most))
                                : 0);
    const Flow weight = std::accumulate(weights.begin(), weights.end(), Flow{0});
    if (weight == 0) continue;
    assembled.walks.push_back(gene.walk_of(nodes, weight));
    if (!gene.samples.empty()) assembled.by_sample[gene.given_nodes(nodes)] = std::move(weights);
  }
  return assembled;
}

FlowSum transcripts_error(const Instance& instance, const FitTerms& terms,
                          const CountedWalks& walks, const std::vector<Flow>& /*slacks*/) try {
  const Gene gene(instance.input);
  std::vector<WeightedNodes> paths;
  for (const CountedWalk& walk : walks)
    paths.push_back(
        {gene.nodes_of(walk), static_cast<double>(walk.weight) / unit_of(instance.input)});
  GivenTranscripts given(gene, terms, paths);
  given.set_depths(weights_of(paths));
  return in_thousandths(given.cost());
} catch (const Unsupported& refusal) {
  throw InvalidGraph(refusal.what());
}

std::vector<std::vector<Abundance>> share_out_reads(const Instance& instance, const FitTerms& terms,
                                                    const std::vector<WeightedNodes>& given_paths,
                                                    std::optional<std::size_t> only) {
  const Gene gene(instance.input);
  std::vector<WeightedNodes> paths = given_paths;
  for (WeightedNodes& path : paths) path.nodes = gene.own_nodes(path.nodes);
  if (gene.samples.size() < 2) {
    GivenTranscripts given(gene, terms, paths);
    given.set_depths(weights_of(paths));
    return {given.abundances()};
  }
  GivenBySample samples(gene, terms, paths);
  std::vector<std::vector<Abundance>> all;
  for (std::size_t sample = only.value_or(0); sample <= only.value_or(gene.samples.size() - 1);
       ++sample) {
    std::vector<double> depths(paths.size());
    std::ranges::transform(paths, depths.begin(),
                           [&](const WeightedNodes& path) { return path.by_sample[sample]; });
    GivenTranscripts& given = samples.of(sample);
    given.set_depths(depths);
    all.push_back(given.abundances());
  }
  return all;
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
  auto [walks, by_sample, is_complete] = assemble(instance, terms, options.effort, budget);
  // The error is that of all samples together, and so cannot choose between this fit and an earlier
  // one.
  if (!instance.input.samples.empty()) answer = {};
  BestFit(instance, terms, answer, budget).offer({std::move(walks), {}});
  if (!by_sample.empty() && answer.paths) {
    for (const NodeList& nodes : instance.input.nodes_of(*answer.paths))
      answer.fit.value().by_sample.push_back(by_sample.at(nodes));
  }
  if (!is_complete)
    answer.reason =
        "the limit on work cut the search short, so transcripts may be missing; raise --effort";
}

std::optional<CountedWalks> refit_transcripts(const Instance& instance, const FitTerms& terms,
                                              std::size_t effort, double /*share*/,
                                              Budget& budget) {
  auto [walks, by_sample, is_complete] = assemble(instance, terms, effort, budget);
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
