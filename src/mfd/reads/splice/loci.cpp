#include "mfd/reads/splice/loci.hpp"

#include <algorithm>

#include "mfd/core/graph/peaks.hpp"
#include "mfd/core/model/reads.hpp"
#include "mfd/reads/splice/junctions.hpp"
#include "mfd/reads/splice/read_classes.hpp"
#include "mfd/reads/splice/single_exons.hpp"
#include "mfd/reads/splice/strands.hpp"
#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

/// The genes of a graph: its connected parts, once the links are gone that are negligible beside
/// the depth on both their sides. A read or pair that lies in two counts in each. No link of a
/// known transcript is cut.
std::vector<SpliceGraph> split_into_genes(const SpliceGraph& whole, Omissions& omissions) {
  std::vector<double> depths;
  for (const SpliceGraph::Segment& segment : whole.segments) depths.push_back(segment.depth);
  std::vector<Saddle> saddles;
  for (const auto& [tail, head, reads, is_known] : whole.links)
    saddles.push_back({tail, head, is_known ? INFINITY : static_cast<double>(reads)});
  const std::vector<std::uint32_t> gene_of =
      group_by_peaks(std::move(depths), std::move(saddles), [](double reads, double lower, double) {
        return reads + 1 < tuning::link_between_genes * lower;
      });
  std::vector<SpliceGraph> genes;
  NodeList own_id;
  for (NodeId node = 0; node < gene_of.size(); ++node) {
    if (gene_of[node] == genes.size()) genes.emplace_back();
    own_id.push_back(genes[gene_of[node]].segments.size());
    genes[gene_of[node]].segments.push_back(whole.segments[node]);
  }
  for (const auto& [tail, head, reads, is_known] : whole.links) {
    if (gene_of[tail] == gene_of[head])
      genes[gene_of[tail]].links.push_back({own_id[tail], own_id[head], reads, is_known});
    else
      ++omissions[Omission::link_between_genes];
  }
  for (const auto& [count, nodes, by_sample] : whole.reads) {
    std::uint32_t gene = none;
    for (const NodeId node : nodes) {
      if (node != ReadClass::gap && gene_of[node] != gene)
        genes[gene = gene_of[node]].reads.push_back({count, {}, by_sample});
      genes[gene].reads.back().nodes.push_back(node == ReadClass::gap ? node : own_id[node]);
    }
  }
  for (SpliceGraph::Known known : whole.known) {
    SpliceGraph& gene = genes[gene_of[known.nodes.front()]];
    for (NodeId& node : known.nodes) node = own_id[node];
    gene.known.push_back(std::move(known));
  }
  for (SpliceGraph& gene : genes) join_equal_reads(gene.reads);
  return genes;
}

bool has_junction(const SpliceGraph& graph) {
  return std::ranges::any_of(graph.links, [&](const SpliceGraph::Link& link) {
    return graph.segments[link.tail].span.end != graph.segments[link.head].span.begin;
  });
}

/// A pileup for each Strand, without drowned junctions. Those claim reads for their strand, so the
/// reads are sorted again once they are gone.
std::vector<Pileup> pile_up_strands(Bundle& bundle, const Experiment& experiment,
                                    Omissions& omissions) {
  for (;;) {
    std::vector<Pileup> pileups;
    for (std::vector<Fragment>& fragments : sort_by_strand(bundle))
      pileups.emplace_back(bundle, std::move(fragments), experiment.library).samples =
          experiment.samples.size();
    const std::vector<Span> drowned = find_drowned_introns(pileups);
    if (drowned.empty()) return pileups;
    omissions[Omission::dropped_junction] += std::ssize(drowned);
    drop_junctions(bundle, drowned);
  }
}

/// A known transcript without a strand goes where most of its reads are.
void share_out_known(const Bundle& bundle, std::vector<Pileup>& pileups) {
  for (const KnownTranscript* transcript : bundle.known) {
    const auto depth_under = [&](const Pileup& pileup) {
      double bases = 0;
      for (const Span exon : transcript->exons)
        bases += pileup.depth.mean(exon) * static_cast<double>(exon.length());
      return bases;
    };
    Pileup& pileup =
        transcript->strand != Strand::unknown
            ? pileups[static_cast<std::size_t>(transcript->strand)]
            : *std::ranges::max_element(pileups.rbegin(), pileups.rend(), {}, depth_under);
    pileup.known.push_back(transcript);
  }
}

template <typename Counted>
Flow sum_of_counts(const std::vector<Counted>& all) {
  Flow sum = 0;
  for (const Counted& some : all) sum += some.count;
  return sum;
}

/// Where most mates are missing, as beside a gap in the genome, the fit must not expect pairs.
Library library_of(const Pileup& pileup) {
  Flow lead_of_pairs = 0;
  for (const Fragment& fragment : pileup.fragments)
    lead_of_pairs += fragment.is_pair() ? fragment.count : -fragment.count;
  Library library = pileup.library;
  if (lead_of_pairs <= -tuning::lead_of_single_reads) library.fragment_length = 0;
  return library;
}

/// Aligners that are told of a stranded library tag the unspliced reads too.
bool has_tags_on_unspliced(const std::vector<Fragment>& fragments) {
  Flow lead = 0;
  for (const Fragment& fragment : fragments) {
    if (!fragment.is_spliced())
      lead += fragment.tagged != Strand::unknown ? fragment.count : -fragment.count;
  }
  return lead > 0;
}

}  // namespace

void thin_out(Bundle& bundle, const Library& library) {
  // Until their junctions are corrected, hardly two noisy long reads are alike. The junctions are
  // judged again at the end, and counted then.
  if (Omissions uncounted; library.has_long_reads) correct_junctions(bundle, true, uncounted);
  bundle.shrink();
}

std::vector<GeneLocus> find_loci(Bundle bundle, const Experiment& experiment,
                                 Omissions& omissions) {
  bundle.close();
  orient_fragments(bundle, experiment.samples);
  if (experiment.samples.size() > 1) mark_junctions_of_samples(bundle);
  correct_junctions(bundle, experiment.library.has_long_reads, omissions);
  std::vector<Pileup> pileups = pile_up_strands(bundle, experiment, omissions);
  share_out_known(bundle, pileups);
  const bool is_stranded = std::ranges::any_of(experiment.samples, [](const Protocol& sample) {
    return sample.strandedness != Strandedness::unstranded;
  });
  SingleExonJudge single_exons(bundle, experiment.samples.size());

  std::vector<GeneLocus> loci;
  for (const Strand strand : {Strand::forward, Strand::reverse, Strand::unknown}) {
    const Pileup& pileup = pileups[static_cast<std::size_t>(strand)];
    if (pileup.fragments.empty() && pileup.known.empty()) continue;
    SpliceGraph whole = build_splice_graph(pileup);
    whole.reads = count_read_classes(pileup, whole, experiment.has_named_samples);
    omissions[Omission::fragment_outside_exons] +=
        sum_of_counts(pileup.fragments) - sum_of_counts(whole.reads);
    const bool are_unspliced_stranded = is_stranded || has_tags_on_unspliced(pileup.fragments);
    const Library library = library_of(pileup);
    for (SpliceGraph& gene : split_into_genes(whole, omissions)) {
      const bool is_spliced = has_junction(gene);
      const bool is_known = !gene.known.empty();
      const auto stands_out = [&](const SpliceGraph::Segment& segment) {
        return single_exons.stands_out(pileup, segment.span);
      };
      if (!is_known &&
          (gene.reads.empty() || (!is_spliced && std::ranges::none_of(gene.segments, stands_out))))
        ++omissions[Omission::faint_locus];
      else
        loci.push_back({std::move(gene),
                        is_known || is_spliced || are_unspliced_stranded ? strand : Strand::unknown,
                        library});
    }
  }
  std::ranges::stable_sort(loci, {}, &GeneLocus::span);
  return loci;
}

}  // namespace mfd
