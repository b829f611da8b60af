#include "mfd/splice/loci.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "mfd/model/reads.hpp"
#include "mfd/splice/junctions.hpp"
#include "mfd/splice/read_classes.hpp"
#include "mfd/splice/strands.hpp"
#include "mfd/splice/tuning.hpp"

namespace mfd {
namespace {

/// A pair whose reads lie in two parts counts in each.
std::vector<SpliceGraph> connected_parts(SpliceGraph whole) {
  boost::disjoint_sets_with_storage<> sets(whole.segments.size());
  for (const SpliceGraph::Link& link : whole.links) sets.union_set(link.tail, link.head);
  std::vector<SpliceGraph> parts;
  std::vector<std::uint32_t> part_of(whole.segments.size(), none);
  NodeList own_id;
  for (NodeId node = 0; node < part_of.size(); ++node) {
    std::uint32_t& part = part_of[sets.find_set(node)];
    if (part == none) part = parts.size(), parts.emplace_back();
    part_of[node] = part;
    own_id.push_back(parts[part].segments.size());
    parts[part].segments.push_back(whole.segments[node]);
  }
  for (const auto& [tail, head, reads] : whole.links)
    parts[part_of[tail]].links.push_back({own_id[tail], own_id[head], reads});
  const auto add = [&](Flow count, NodeList nodes) {
    SpliceGraph& part = parts[part_of[nodes.front()]];
    for (NodeId& node : nodes) node = node == ReadClass::gap ? node : own_id[node];
    part.reads.push_back({count, std::move(nodes)});
  };
  for (auto& [count, nodes] : whole.reads) {
    if (part_of[nodes.front()] != part_of[nodes.back()]) {
      const auto gap = std::ranges::find(nodes, ReadClass::gap);
      add(count, {gap + 1, nodes.end()});
      nodes.erase(gap, nodes.end());
    }
    add(count, std::move(nodes));
  }
  for (SpliceGraph& part : parts) join_equal_reads(part.reads);
  return parts;
}

bool has_junction(const SpliceGraph& graph) {
  return std::ranges::any_of(graph.links, [&](const SpliceGraph::Link& link) {
    return graph.segments[link.tail].span.end != graph.segments[link.head].span.begin;
  });
}

/// Of all reads on both strands, with their introns.
Depth footprint_of(const Bundle& bundle) {
  Depth::Builder footprint(bundle.span);
  for (const Fragment& fragment : bundle.fragments) {
    for (const SplicedRead& read : fragment.reads()) footprint.add(read.span, fragment.count);
  }
  return footprint.finish();
}

}  // namespace

void thin_out(Bundle& bundle, const LibrarySurvey& survey) {
  // Until their junctions are corrected, hardly two noisy long reads are alike.
  if (survey.library().has_long_reads) correct_junctions(bundle, true);
  bundle.shrink();
}

std::vector<GeneLocus> find_loci(Bundle bundle, const LibrarySurvey& survey) {
  const Library library = survey.library();
  bundle.close();
  correct_junctions(bundle, library.has_long_reads);
  const auto by_strand = sort_by_strand(bundle, survey.strandedness());
  std::optional<Depth> footprint;
  // A gene of one exon has to stand out from the introns and from the other strand's strays.
  const auto stands_out = [&](const SpliceGraph::Segment& segment) {
    if (segment.depth < tuning::single_exon_depth) return false;
    if (!footprint) footprint = footprint_of(bundle);
    return segment.depth >= tuning::single_exon_share * footprint->mean(segment.span);
  };
  std::vector<GeneLocus> loci;
  for (const Strand strand : {Strand::forward, Strand::reverse, Strand::unknown}) {
    const std::vector<Fragment>& fragments = by_strand[static_cast<std::size_t>(strand)];
    if (fragments.empty()) continue;
    const Pileup pileup(bundle, fragments, library);
    SpliceGraph whole = build_splice_graph(pileup);
    whole.reads = count_read_classes(pileup, whole);
    for (SpliceGraph& part : connected_parts(std::move(whole))) {
      const bool is_spliced = has_junction(part);
      if (part.reads.empty() || (!is_spliced && std::ranges::none_of(part.segments, stands_out)))
        continue;
      const bool is_known = is_spliced || survey.strandedness() != Strandedness::unstranded;
      loci.push_back({std::move(part), is_known ? strand : Strand::unknown});
    }
  }
  std::ranges::stable_sort(loci, {}, &GeneLocus::span);
  return loci;
}

}  // namespace mfd
