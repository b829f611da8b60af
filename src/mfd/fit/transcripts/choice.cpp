#include "mfd/fit/transcripts/choice.hpp"

#include <cmath>
#include <deque>

#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

/// The members with one chain of introns, which differ only in their ends.
struct Candidate {
  /// A known one stands for all, or else the one with the most reads.
  const Transcript* transcript;
  NodeList sites;
  double depth = 0;
  /// How many reads it accounts for that have a junction.
  double spliced_reads = 0;
  /// Its depth in each sample, if the search told them apart.
  std::vector<double> by_sample = {};
};

/// Known transcripts that stand for new members go to `store`. Two known ones are never joined.
std::vector<Candidate> join_by_introns(ReadModel& model, std::vector<Isoform> members,
                                       std::deque<Transcript>& store) {
  const Gene& gene = model.gene;
  Background all(model);
  for (const Isoform& member : members) all.add(member);
  members.erase(members.begin(), members.begin() + std::ssize(model.precursors));
  std::ranges::stable_sort(members, std::greater(), [](const Isoform& member) {
    return std::pair(member.transcript->is_known, member.reads());
  });

  std::vector<Candidate> candidates;
  for (const Isoform& member : members) {
    const Transcript* own = member.transcript;
    const NodeList sites = gene.sites_of(own->nodes);
    auto joined = std::ranges::find_if(candidates, [&](const Candidate& any) {
      return (!own->is_known || any.transcript == own) && any.sites == sites &&
             (!sites.empty() || gene.are_one(any.transcript->ends(), own->ends()));
    });
    if (joined == candidates.end()) {
      if (const NodeList* const known = own->is_known ? nullptr : gene.known_like(own->nodes)) {
        model.describe(store.emplace_back(Transcript{*known}));
        own = &store.back();
      }
      joined = candidates.insert(candidates.end(), {own, sites});
    }
    // The reads that it accounts for, which unlike its level hold no guess at the bias.
    double reads = 0;
    for (const auto [id, chance] : member.transcript->chances) {
      const double share = model.counts[id] * member.level * chance / all.means[id];
      reads += share;
      if (model.is_unspliced[id] == 0) joined->spliced_reads += share;
    }
    const double depth =
        reads / joined->transcript->effective_length * model.depth_per_level(*joined->transcript);
    joined->depth += depth;
    joined->by_sample.resize(model.split ? model.split->samples() : 0);
    for (std::size_t sample = 0; sample < joined->by_sample.size(); ++sample)
      joined->by_sample[sample] += depth * member.shares[sample];
  }
  return candidates;
}

/// A last exon as short as the inner ones, at a low depth, is where the reads ran out.
bool is_broken_off(const ReadModel& model, const Candidate& candidate) {
  const Gene& gene = model.gene;
  const NodeList& nodes = candidate.transcript->nodes;
  if (candidate.sites.empty() || candidate.depth >= model.law->constants.open_depth) return false;
  const bool is_left = gene.tail_side == Gene::left;
  const NodeId first = is_left ? nodes.front() : candidate.sites.back();
  const NodeId last = is_left ? candidate.sites.front() : nodes.back();
  return gene.segments[last].end - gene.segments[first].begin < tuning::open_tail;
}

/// Whether the candidate has a junction of a single read, at each of whose sites lies a deeper
/// spliced transcript that does not reach the other: one stray read between two genes.
bool fuses_two_genes(const Gene& gene, const Candidate& candidate,
                     const std::vector<Candidate>& all) {
  const auto has_deeper = [&](NodeId site, const auto& is_on_its_side) {
    return std::ranges::any_of(all, [&](const Candidate& other) {
      return other.depth > candidate.depth && !other.sites.empty() &&
             other.transcript->ends().overlaps({site, site}) &&
             is_on_its_side(other.transcript->ends());
    });
  };
  for (std::size_t at = 0; at < candidate.sites.size(); at += 2) {
    const NodeId donor = candidate.sites[at];
    const NodeId acceptor = candidate.sites[at + 1];
    if (gene.link(donor, acceptor)->reads < 2 &&
        has_deeper(donor, [&](NodeRange extent) { return extent.last < acceptor; }) &&
        has_deeper(acceptor, [&](NodeRange extent) { return extent.first > donor; }))
      return true;
  }
  return false;
}

/// The greatest depth among the candidates that overlap this one, in a sample or in all.
double strongest_around(const Candidate& candidate, const std::vector<Candidate>& all,
                        std::optional<std::size_t> sample = {}) {
  double strongest = 0;
  for (const Candidate& other : all) {
    if (other.transcript->ends().overlaps(candidate.transcript->ends()))
      strongest = std::max(strongest, sample ? other.by_sample[*sample] : other.depth);
  }
  return strongest;
}

/// The depth that it has to stand out from. If it is deep and no minor isoform in one sample, the
/// others do not count.
double depth_of_rival(const Candidate& candidate, const std::vector<Candidate>& all,
                      double least_share) {
  double rival = strongest_around(candidate, all);
  for (std::size_t sample = 0; sample < candidate.by_sample.size(); ++sample) {
    const double own = candidate.by_sample[sample];
    if (own < tuning::depth_in_a_sample) continue;
    if (const double strongest = strongest_around(candidate, all, sample);
        own >= least_share * strongest)
      rival = std::min(rival, strongest);
  }
  return rival;
}

bool is_credible(const ReadModel& model, const Candidate& candidate,
                 const std::vector<Candidate>& all, const Thresholds& asked) {
  const double strongest =
      depth_of_rival(candidate, all, asked.share.value_or(tuning::share_in_a_sample));
  const bool is_known = candidate.transcript->is_known;
  const ReadLaw::Constants& least = model.law->constants;
  const double introns = static_cast<double>(candidate.sites.size()) / 2;
  const double usual_depth = is_known ? least.least_known_depth
                             : introns == 0 && !model.gene.known.empty()
                                 ? tuning::new_single_exon_depth
                                 : least.least_depth;
  if (candidate.transcript->length < asked.length.value_or(is_known ? 0 : tuning::least_length) ||
      candidate.depth < asked.depth.value_or(usual_depth) ||
      candidate.depth < asked.share.value_or(is_known ? 0 : least.least_share) * strongest)
    return false;

  double support = candidate.depth;
  bool has_unread_junction = false;
  for (std::size_t at = 0; at < candidate.sites.size(); at += 2) {
    const Gene::Link& junction = *model.gene.link(candidate.sites[at], candidate.sites[at + 1]);
    support = std::min(support, junction.reads);
    has_unread_junction |= junction.is_unread();
  }
  if (has_unread_junction)
    return is_known && candidate.depth < tuning::depth_with_unread_junction &&
           candidate.depth >= tuning::share_with_unread_junction * strongest;
  if (is_known) return true;
  return (asked.share || support >= least.minor_isoform * std::sqrt(strongest)) &&
         !fuses_two_genes(model.gene, candidate, all) && !is_broken_off(model, candidate) &&
         (introns == 0 ? candidate.depth : introns * candidate.spliced_reads) >=
             least.least_junction_reads;
}

}  // namespace

std::vector<WeightedNodes> choose_transcripts(ReadModel& model, std::vector<Isoform> found,
                                              const Thresholds& least) {
  std::deque<Transcript> store;
  const std::vector<Candidate> candidates = join_by_introns(model, std::move(found), store);
  std::vector<WeightedNodes> chosen;
  for (const Candidate& candidate : candidates) {
    if (is_credible(model, candidate, candidates, least))
      chosen.push_back({candidate.transcript->nodes, candidate.depth});
  }
  return chosen;
}

}  // namespace mfd
