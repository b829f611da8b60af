#include "mfd/fit/transcripts/given.hpp"

#include <cmath>

#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {

GivenTranscripts::GivenTranscripts(ReadModel& model, const std::vector<WeightedNodes>& given)
    : model_(model), strays_(model), isoforms_(model, strays_, first_precursors(model)) {
  transcripts_.reserve(given.size());
  for (const auto& [nodes, depth] : given) {
    Transcript& transcript = transcripts_.emplace_back(Transcript{nodes});
    model.describe(transcript);
    isoforms_.members.push_back({&transcript, depth / model.depth_per_level(transcript)});
  }
  isoforms_.fit_levels(tuning::precursor_rounds, model.precursors.size());
}

double GivenTranscripts::cost() const {
  double cost = isoforms_.cost();
  for (std::size_t id = 0; id < model_.counts.size(); ++id)
    cost += model_.counts[id] * std::log(model_.all_reads / model_.strays[id]);
  return cost;
}

std::vector<Abundance> GivenTranscripts::abundances() const {
  std::vector<Abundance> all;
  for (const Isoform& member : std::span(isoforms_.members).subspan(model_.precursors.size()))
    all.push_back(
        {std::max(member.transcript->effective_length,
                  model_.law->constants.least_effective_share * member.transcript->length),
         isoforms_.reads_of(member)});
  return all;
}

std::vector<WeightedNodes> weigh_known_transcripts(ReadModel& model) {
  const Background strays(model);
  Isoforms isoforms(model, strays, first_precursors(model));
  std::vector<Transcript> transcripts;
  transcripts.reserve(model.gene.known.size());
  for (const NodeList& nodes : model.gene.known) {
    Transcript& transcript = transcripts.emplace_back(Transcript{nodes});
    model.describe(transcript);
    if (!transcript.chances.empty())
      isoforms.members.push_back({&transcript, first_level(model, transcript)});
  }
  isoforms.fit_levels(tuning::weighing_rounds);
  constexpr double least_reads = 0.05;  // EM comes close to 0, but never reaches it
  std::vector<WeightedNodes> weighed;
  for (const Isoform& member : std::span(isoforms.members).subspan(model.precursors.size())) {
    const Transcript& transcript = *member.transcript;
    if (const double reads = isoforms.reads_of(member); reads >= least_reads)
      weighed.push_back({transcript.nodes,
                         reads / transcript.effective_length * model.depth_per_level(transcript)});
  }
  return weighed;
}

}  // namespace mfd
