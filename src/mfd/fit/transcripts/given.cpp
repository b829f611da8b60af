#include "mfd/fit/transcripts/given.hpp"

#include <cmath>
#include <numeric>

#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {

GivenTranscripts::GivenTranscripts(const Gene& gene, const FitTerms& terms,
                                   const std::vector<WeightedNodes>& given)
    : model(gene, terms), strays_(model), isoforms_(model, strays_, {}) {
  transcripts_.reserve(given.size());
  for (const WeightedNodes& path : given)
    model.describe(transcripts_.emplace_back(Transcript{path.nodes}));
}

void GivenTranscripts::start_at(const std::vector<double>& depths) {
  strays_.means = model.strays;
  isoforms_.members = first_precursors(model);
  for (std::size_t at = 0; at < depths.size(); ++at)
    isoforms_.members.push_back(
        {&transcripts_[at], depths[at] / model.depth_per_level(transcripts_[at])});
}

void GivenTranscripts::set_depths(const std::vector<double>& depths) {
  start_at(depths);
  isoforms_.fit_levels(tuning::precursor_rounds, model.precursors.size());
}

std::vector<double> GivenTranscripts::fit_depths(const std::vector<double>& first) {
  start_at(first);
  const std::span<Isoform> members = std::span(isoforms_.members).subspan(model.precursors.size());
  // From 0 a level could never rise.
  for (Isoform& member : members) {
    if (member.level == 0) member.level = first_level(model, *member.transcript);
  }
  isoforms_.fit_levels(tuning::weighing_rounds);
  constexpr double least_reads = 0.05;  // EM comes close to 0, but never reaches it
  std::vector<double> depths;
  for (const Isoform& member : members) {
    const double reads = isoforms_.reads_of(member);
    depths.push_back(reads < least_reads ? 0
                                         : reads / member.transcript->effective_length *
                                               model.depth_per_level(*member.transcript));
  }
  return depths;
}

double GivenTranscripts::cost() const {
  double cost = isoforms_.cost();
  for (std::size_t id = 0; id < model.counts.size(); ++id)
    cost += model.counts[id] * std::log(model.all_reads / model.strays[id]);
  return cost;
}

std::vector<Abundance> GivenTranscripts::abundances() const {
  std::vector<Abundance> all;
  for (const Isoform& member : std::span(isoforms_.members).subspan(model.precursors.size()))
    all.push_back({std::max(member.transcript->effective_length,
                            model.law->constants.least_effective_share * member.transcript->length),
                   isoforms_.reads_of(member)});
  return all;
}

GivenTranscripts& GivenBySample::of(std::size_t sample) {
  FitTerms terms = terms_;
  const Library& own = terms.library.emplace(gene_.samples[sample].library);
  GivenTranscripts& transcripts =
      by_library_.try_emplace({own.read_length, own.fragment_length}, gene_, terms, given_)
          .first->second;
  transcripts.model.take_sample(sample);
  return transcripts;
}

std::vector<double> weights_of(const std::vector<WeightedNodes>& paths) {
  std::vector<double> weights(paths.size());
  std::ranges::transform(paths, weights.begin(), &WeightedNodes::weight);
  return weights;
}

std::vector<WeightedNodes> weigh_known_transcripts(const Gene& gene, const FitTerms& terms) {
  std::vector<WeightedNodes> known;
  for (const NodeList& nodes : gene.known) known.push_back({nodes, 0});
  const std::vector<double> depths =
      GivenTranscripts(gene, terms, known).fit_depths(weights_of(known));
  for (std::size_t at = 0; at < known.size(); ++at) known[at].weight = depths[at];
  return known;
}

void weigh_by_sample(const Gene& gene, const FitTerms& terms,
                     std::vector<WeightedNodes>& transcripts) {
  double all_reads = 0;
  for (const ReadClass& reads : gene.reads) all_reads += static_cast<double>(reads.count);
  GivenBySample samples(gene, terms, transcripts);
  for (std::size_t sample = 0; sample < gene.samples.size(); ++sample) {
    GivenTranscripts& own = samples.of(sample);
    // What a sample's reads cannot tell apart keeps about the shares of all samples.
    std::vector<double> first = weights_of(transcripts);
    const double share =
        std::accumulate(own.model.counts.begin(), own.model.counts.end(), 0.0) / all_reads;
    for (double& depth : first) depth *= share;
    const std::vector<double> depths = own.fit_depths(first);
    for (std::size_t at = 0; at < depths.size(); ++at)
      transcripts[at].by_sample.push_back(depths[at]);
  }
}

}  // namespace mfd
