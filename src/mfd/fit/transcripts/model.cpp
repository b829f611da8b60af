#include "mfd/fit/transcripts/model.hpp"

#include <cmath>

#include "mfd/core/model/fit_error.hpp"
#include "mfd/fit/search/best_fit.hpp"
#include "mfd/fit/transcripts/stretch_sweep.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

/// The members with one chain of introns, which differ only in their ends.
struct Candidate {
  /// The one with the most reads stands for all.
  const Transcript* transcript;
  /// The nodes on either side of each intron.
  NodeList sites;
  double depth = 0;
  /// How many reads it accounts for that have a junction.
  double spliced_reads = 0;
};

/// Whether two with the same introns are one transcript. Two of one exon may also be neighbours
/// whose ends overlap.
bool are_one(const Gene& gene, NodeRange one, NodeRange other) {
  const auto bases = [&](NodeId first, NodeId last) {
    return gene.segments[last].end - gene.segments[first].begin;
  };
  return bases(std::max(one.first, other.first), std::min(one.last, other.last)) >
         tuning::neighbours_overlap *
             std::min(bases(one.first, one.last), bases(other.first, other.last));
}

NodeList sites_of(const Gene& gene, const NodeList& nodes) {
  NodeList sites;
  for (std::size_t at = 1; at < nodes.size(); ++at) {
    if (gene.is_junction(nodes[at - 1], nodes[at]))
      sites.insert(sites.end(), {nodes[at - 1], nodes[at]});
  }
  return sites;
}

std::vector<Candidate> join_by_introns(const ReadModel& model, std::vector<Isoform> members) {
  Background all(model);
  for (const Isoform& member : members) all.add(member);
  members.erase(members.begin(), members.begin() + std::ssize(model.precursors));
  std::ranges::stable_sort(members, std::greater(), &Isoform::reads);
  std::vector<Candidate> candidates;
  for (const Isoform& member : members) {
    const NodeList sites = sites_of(model.gene, member.transcript->nodes);
    const auto same = std::ranges::find_if(candidates, [&](const Candidate& any) {
      return any.sites == sites && (!sites.empty() || are_one(model.gene, any.transcript->extent,
                                                              member.transcript->extent));
    });
    Candidate& joined = same != candidates.end()
                            ? *same
                            : candidates.emplace_back(Candidate{member.transcript, sites});
    // The reads that it accounts for, which unlike its level hold no guess at the bias.
    double reads = 0;
    for (const auto [id, chance] : member.transcript->chances) {
      const double own = model.counts[id] * member.level * chance / all.means[id];
      reads += own;
      if (model.is_unspliced[id] == 0) joined.spliced_reads += own;
    }
    joined.depth +=
        reads / joined.transcript->effective_length * model.depth_per_level(*joined.transcript);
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
             other.transcript->extent.overlaps({site, site}) &&
             is_on_its_side(other.transcript->extent);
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

bool is_credible(const ReadModel& model, const Candidate& candidate,
                 const std::vector<Candidate>& all) {
  double strongest = 0;
  for (const Candidate& other : all) {
    if (other.transcript->extent.overlaps(candidate.transcript->extent))
      strongest = std::max(strongest, other.depth);
  }
  double support = candidate.depth;
  for (std::size_t at = 0; at < candidate.sites.size(); at += 2)
    support =
        std::min(support, model.gene.link(candidate.sites[at], candidate.sites[at + 1])->reads);
  if (candidate.transcript->length < tuning::least_length ||
      support < tuning::minor_isoform * std::sqrt(strongest) ||
      fuses_two_genes(model.gene, candidate, all))
    return false;
  const ReadLaw::Constants& least = model.law->constants;
  const double introns = static_cast<double>(candidate.sites.size()) / 2;
  return candidate.depth >= least.least_depth && !is_broken_off(model, candidate) &&
         (introns == 0 ? candidate.depth : introns * candidate.spliced_reads) >=
             least.least_junction_reads;
}

struct Assembled {
  /// A walk's weight is its mean depth, or for long reads their number.
  CountedWalks walks;
  /// No limit on work or time has cut the search short.
  bool is_complete;
};

Assembled assemble(const Instance& instance, const FitTerms& terms, std::size_t effort,
                   Budget& budget) {
  const Gene gene(instance.input);
  ReadModel model(gene, terms);
  StretchSweep sweep(model);
  Assembled assembled{{}, sweep.run(terms.most_paths.value_or(none), effort, budget)};
  const std::vector<Candidate> candidates = join_by_introns(model, sweep.found());
  const auto unit = static_cast<double>(power_of_ten(instance.input.decimals));
  for (const Candidate& candidate : candidates) {
    if (is_credible(model, candidate, candidates))
      assembled.walks.push_back(
          gene.walk_of(candidate.transcript->nodes,
                       std::llround(std::clamp<double>(candidate.depth * unit, 1, max_flow))));
  }
  return assembled;
}

/// The negative log-likelihood of the reads, and the cost of the walks.
FlowSum transcripts_error(const Instance& instance, const FitTerms& terms,
                          const CountedWalks& walks, const std::vector<Flow>& /*slacks*/) try {
  const Gene gene(instance.input);
  ReadModel model(gene, terms);
  const Background strays(model);
  Isoforms isoforms(model, strays, first_precursors(model));
  std::vector<Transcript> transcripts(walks.size());
  const auto unit = static_cast<double>(power_of_ten(instance.input.decimals));
  for (std::size_t at = 0; at < walks.size(); ++at) {
    transcripts[at].nodes = gene.nodes_of(walks[at]);
    model.describe(transcripts[at]);
    isoforms.members.push_back({&transcripts[at], static_cast<double>(walks[at].weight) / unit /
                                                      model.depth_per_level(transcripts[at])});
  }
  isoforms.fit_levels(tuning::precursor_rounds, model.precursors.size());
  double cost = isoforms.cost();
  for (std::size_t id = 0; id < model.counts.size(); ++id)
    cost += model.counts[id] * std::log(model.all_reads / model.strays[id]);
  return in_thousandths(cost);
} catch (const Unsupported& refusal) {
  throw InvalidGraph(refusal.what());
}

void fit_transcripts(const Instance& instance, const FitOptions& options, Answer& answer,
                     Budget& budget) {
  if (!options.library)
    throw Unsupported(
        "the model transcripts needs the library= in the header that mfd-splice writes; use "
        "--model likelihood");
  FitTerms terms{options.model, options.most_paths, {}};
  terms.library = options.library;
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
  return options.library && !instance.input.reads.empty() && instance.input.subpaths.empty();
}

}  // namespace

constexpr FitModel transcripts_model{
    .name = "transcripts",
    .revision = 2,
    .counts = FitModel::Error::nats,
    .has_library = true,
    .suits = is_from_mfd_splice,
    .error = transcripts_error,
    .fit = fit_transcripts,
    .refit = refit_transcripts,
    .without_paths = "loci without a transcript, as theirs are too short or have too few reads"};

}  // namespace mfd
