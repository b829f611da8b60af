#include "mfd/reads/splice/splice_graph.hpp"

#include <algorithm>

#include "mfd/reads/splice/ends.hpp"
#include "mfd/reads/splice/tuning.hpp"

namespace mfd {
namespace {

/// The starts of the gaps between covered spans that lie between the reads of a pair of a likely
/// length.
std::set<Position> gaps_within_pairs(const Pileup& pileup, const std::vector<Span>& covered) {
  const double widest =
      tuning::longest_fragments * pileup.library.fragment_length - 2.0 * pileup.library.read_length;
  std::set<Position> found;
  if (pileup.library.has_long_reads) return found;  // not all of those add to the depth
  std::size_t at = 0;
  for (const Fragment& fragment : pileup.fragments) {
    const Span unread{fragment.mates[0].span.end, fragment.mates[1].span.begin};
    if (unread.length() <= 0 || static_cast<double>(unread.length()) >= widest) continue;
    if (unread.begin <= covered[at].begin || unread.begin > covered[at].end)
      at = std::ranges::lower_bound(covered, unread.begin, {}, &Span::end) - covered.begin();
    for (std::size_t gap = at; covered[gap].end <= unread.end; ++gap)
      found.insert(covered[gap].end);
  }
  return found;
}

/// Where reads lie, joined over short gaps at a low depth and over those that a pair spans, unless
/// a junction accounts for the gap.
std::vector<Span> find_islands(const Pileup& pileup) {
  const std::vector<Span> covered = pileup.depth.covered();
  const std::set<Position> spanned = gaps_within_pairs(pileup, covered);
  const auto is_thin = [&](Position begin) {
    return pileup.depth.mean({begin, begin + tuning::bundle_gap}) < tuning::depth_with_gaps;
  };
  const auto is_chance = [&](Span gap) {
    const bool is_short = gap.length() <= tuning::coverage_gap;
    return !pileup.sites.contains(gap.begin) && !pileup.sites.contains(gap.end) &&
           (spanned.contains(gap.begin) ||
            (is_short && is_thin(gap.begin - tuning::bundle_gap) && is_thin(gap.end)));
  };
  std::vector<Span> islands;
  for (const Span span : covered) {
    if (!islands.empty() && is_chance({islands.back().end, span.begin}))
      islands.back().end = span.end;
    else
      islands.push_back(span);
  }
  return islands;
}

/// The exons of the known transcripts.
struct KnownExons {
  explicit KnownExons(const KnownTranscripts& transcripts) {
    for (const KnownTranscript* transcript : transcripts)
      std::ranges::copy(transcript->exons, std::back_inserter(covered));
    for (const Span exon : covered) borders.insert(borders.end(), {exon.begin, exon.end});
    std::ranges::sort(borders);
    covered = joined(std::move(covered));
  }

  static std::vector<Span> joined(std::vector<Span> spans) {
    std::ranges::sort(spans);
    std::vector<Span> apart;
    for (const Span span : spans) {
      if (apart.empty() || apart.back().end < span.begin) apart.push_back(span);
      apart.back().end = std::max(apart.back().end, span.end);
    }
    return apart;
  }

  bool overlap(Span span) const {
    const auto first = std::ranges::upper_bound(covered, span.begin, {}, &Span::end);
    return first != covered.end() && first->begin < span.end;
  }

  /// Both are sorted.
  std::vector<Span> covered;
  std::vector<Position> borders;
};

/// Thin reads in an intron are from transcripts that were not yet spliced.
bool is_retained(const Pileup& pileup, Span span, double depth) {
  const Flow skipping =
      std::ranges::min(pileup.skipping.steps(span), {}, &Depth::Step::depth).depth;
  return depth >=
         (pileup.library.has_long_reads ? tuning::least_share_of_site : tuning::retained_share) *
             static_cast<double>(skipping);
}

bool is_exonic(const Pileup& pileup, Span span, double depth) {
  if (pileup.site(span.begin).entering > 0 || pileup.site(span.end).leaving > 0) return true;
  // An aligner leaves a read's last few bases in the intron if they happen to match there.
  if (!pileup.library.has_long_reads && span.length() <= tuning::trim &&
      pileup.skipping.at(span.begin) > 0 &&
      (pileup.depth.at(span.end) == 0 || pileup.depth.at(span.begin - 1) == 0))
    return false;
  if (is_retained(pileup, span, depth)) return true;
  return depth >= tuning::depth_in_one_sample &&
         std::ranges::any_of(pileup.of_samples(), [&](const Pileup& sample) {
           const double own = sample.depth.mean(span);
           return own >= tuning::depth_in_one_sample && is_retained(sample, span, own);
         });
}

void add_segments(const Pileup& pileup, const KnownExons& known, Span island, TranscriptEnds& ends,
                  SpliceGraph& graph) {
  std::vector<Position> cuts{island.begin, island.end};
  for (auto site = pileup.sites.upper_bound(island.begin);
       site != pileup.sites.end() && site->first < island.end; ++site)
    cuts.push_back(site->first);
  cuts.insert(cuts.end(), std::ranges::lower_bound(known.borders, island.begin),
              std::ranges::upper_bound(known.borders, island.end));
  if (cuts.size() == 2 && !pileup.sites.contains(island.begin) &&
      !pileup.sites.contains(island.end) && pileup.depth.mean(island) < tuning::single_exon_depth)
    return;
  std::ranges::sort(cuts);
  for (std::size_t at = 1; !pileup.library.has_long_reads && at < cuts.size(); ++at)
    add_depth_steps(pileup, {cuts[at - 1], cuts[at]}, ends);
  for (const std::set<Position>* places : {&ends.begins, &ends.ends, &ends.margins})
    cuts.insert(cuts.end(), places->upper_bound(island.begin), places->lower_bound(island.end));
  std::ranges::sort(cuts);
  for (std::size_t at = 1; at < cuts.size(); ++at) {
    const Span span{cuts[at - 1], cuts[at]};
    if (span.length() == 0) continue;
    if (const double depth = pileup.depth.mean(span);
        known.overlap(span) || is_exonic(pileup, span, depth))
      graph.segments.push_back(
          {span, depth, ends.begins.contains(span.begin), ends.ends.contains(span.end)});
  }
}

void add_links(const Pileup& pileup, SpliceGraph& graph) {
  for (const auto& [intron, reads] : pileup.introns)
    graph.links.push_back(
        {graph.segment_from(intron.begin - 1), graph.segment_from(intron.end), reads});
  for (NodeId head = 1; head < graph.segments.size(); ++head) {
    const Position border = graph.segments[head].span.begin;
    if (graph.segments[head - 1].span.end != border) continue;
    const Pileup::Site site = pileup.site(border);
    const Flow reads = std::min(pileup.depth.at(border - 1) - site.leaving,
                                pileup.depth.at(border) - site.entering);
    if (reads > 0 || site.leaving + site.entering == 0)
      graph.links.push_back({head - 1, head, reads});
  }
  std::ranges::sort(graph.links);
}

/// Adds the known transcripts, and those of their links and ends that no read has shown.
void add_known_paths(const KnownTranscripts& transcripts, SpliceGraph& graph) {
  const std::size_t read_links = graph.links.size();
  for (const KnownTranscript* transcript : transcripts) {
    NodeList& nodes = graph.known.emplace_back(SpliceGraph::Known{transcript, {}}).nodes;
    for (const Span exon : transcript->exons) {
      for (NodeId node = graph.segment_from(exon.begin);
           node < graph.segments.size() && graph.segments[node].span.end <= exon.end; ++node)
        nodes.push_back(node);
    }
    graph.segments[nodes.front()].may_begin = graph.segments[nodes.back()].may_end = true;
    for (std::size_t at = 1; at < nodes.size(); ++at) {
      const SpliceGraph::Link wanted{nodes[at - 1], nodes[at], 0, true};
      const auto links = std::span(graph.links).first(read_links);
      const auto link =
          std::ranges::lower_bound(links, SpliceGraph::Link{wanted.tail, wanted.head, 0});
      if (link != links.end() && link->tail == wanted.tail && link->head == wanted.head)
        link->is_known = true;
      else
        graph.links.push_back(wanted);
    }
  }
  std::ranges::sort(graph.links);
  graph.links.erase(std::unique(graph.links.begin(), graph.links.end()), graph.links.end());
}

/// A transcript may also begin or end at a splice site, if so many times more reads lie within than
/// cross it.
void open_thin_sides(SpliceGraph& graph, double thin) {
  std::vector<Pileup::Site> crossing(graph.segments.size());
  for (const auto& [tail, head, reads, is_known] : graph.links) {
    crossing[tail].leaving += reads;
    crossing[head].entering += reads;
  }
  for (NodeId node = 0; node < crossing.size(); ++node) {
    const auto [leaving, entering] = crossing[node];
    SpliceGraph::Segment& segment = graph.segments[node];
    segment.may_begin |= std::max(segment.depth, static_cast<double>(leaving)) >
                         thin * static_cast<double>(entering + 1);
    segment.may_end |= std::max(segment.depth, static_cast<double>(entering)) >
                       thin * static_cast<double>(leaving + 1);
  }
}

}  // namespace

NodeId SpliceGraph::segment_from(Position base) const {
  return std::ranges::partition_point(
             segments, [&](const Segment& segment) { return segment.span.end <= base; }) -
         segments.begin();
}

bool SpliceGraph::are_linked(NodeId tail, NodeId head) const {
  const auto link = std::ranges::lower_bound(links, Link{tail, head, 0});
  return link != links.end() && link->tail == tail && link->head == head;
}

SpliceGraph build_splice_graph(const Pileup& pileup) {
  SpliceGraph graph;
  TranscriptEnds ends =
      pileup.library.has_long_reads ? find_end_clusters(pileup) : TranscriptEnds{};
  const KnownExons known(pileup.known);
  std::vector<Span> islands = find_islands(pileup);
  std::ranges::copy(known.covered, std::back_inserter(islands));
  for (const Span island : KnownExons::joined(std::move(islands)))
    add_segments(pileup, known, island, ends, graph);
  add_links(pileup, graph);
  add_known_paths(pileup.known, graph);
  open_thin_sides(graph, pileup.library.has_long_reads ? tuning::thin_side_of_long
                                                       : tuning::thin_side_of_short);
  return graph;
}

}  // namespace mfd
