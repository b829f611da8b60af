#include "mfd/fit/transcripts/read_model.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

/// The nodes, and the segments just beyond their ends, into which reads may run on: annotated ends
/// are seldom exact.
NodeList with_overhangs(const Gene& gene, NodeList nodes) {
  const double begin = gene.segments[nodes.front()].begin;
  const double end = gene.segments[nodes.back()].end;
  for (NodeId node = nodes.front(); node > 0 && !gene.is_junction(node - 1, node) &&
                                    begin - gene.segments[node].begin < tuning::overhang;
       --node)
    nodes.insert(nodes.begin(), node - 1);
  for (NodeId node = nodes.back();
       node + 1 < gene.segments.size() && !gene.is_junction(node, node + 1) &&
       gene.segments[node].end - end < tuning::overhang;
       ++node)
    nodes.push_back(node + 1);
  return nodes;
}

}  // namespace

ReadModel::ReadModel(const Gene& of_gene, const FitTerms& terms)
    : gene(of_gene),
      law(law_of(terms.library.value())),
      starting(gene.segments.size()),
      penalty_(terms.penalty),
      first_class_(gene.segments.size() + 1),
      bits_(gene.segments.size() / 64 + 1),
      offsets_(gene.segments.size()) {
  for (const ReadClass& reads : gene.reads) ++first_class_[reads.nodes.front() + 1];
  std::partial_sum(first_class_.begin(), first_class_.end(), first_class_.begin());
  for (const Gene::Stretch& stretch : gene.stretches)
    add_stretch(stretch, terms.library.value().read_length);
}

void ReadModel::add_stretch(const Gene::Stretch& stretch, double read_length) {
  const auto [first, last] = stretch.nodes;
  Transcript& precursor = precursors.emplace_back(
      Transcript{{}, stretch.nodes, {}, law->precursor_starts(gene, stretch.nodes)});
  double bases = 0;
  for (NodeId node = first; node <= last; ++node) {
    const Gene::Segment& segment = gene.segments[node];
    bases += segment.depth * segment.length();
    shapes.push_back(law->bias_shape(segment));
    for (const std::vector<Gene::Link>& links : segment.links) add_choice(links);
  }
  const double before = all_reads;
  for (std::uint32_t id = first_class_[first]; id < first_class_[last + 1]; ++id)
    add_class(gene.reads[id], precursor);
  const double reads = all_reads - before;
  fragment_bases_.push_back(bases > 0 && reads > 0 ? bases / reads : read_length);
  precursor.most_level = tuning::precursor_for_junction * stretch.heaviest_junction /
                         law->depth_per_level(1, 1, fragment_bases_.back());
}

std::uint32_t ReadModel::deepest_stretch(NodeRange nodes) const {
  const auto begin = gene.stretches.begin();
  return std::ranges::max_element(begin + gene.segments[nodes.first].stretch,
                                  begin + gene.segments[nodes.last].stretch + 1, {},
                                  &Gene::Stretch::deepest) -
         begin;
}

double ReadModel::severity(NodeRange nodes) const {
  return 1 + gene.stretches[deepest_stretch(nodes)].deepest / law->constants.depth_for_severity;
}

double ReadModel::weight_of_samples(NodeRange nodes) const {
  if (!split) return 1;
  const double of_all = severity(nodes);
  return of_all / (1 + (of_all - 1) / split->samples_in(deepest_stretch(nodes)));
}

void ReadModel::take_sample(std::size_t sample) {
  const Library& library = gene.samples[sample].library;
  std::ranges::fill(fragment_bases_, library.read_length * (library.fragment_length > 0 ? 2 : 1));
  std::ranges::fill(starting, 0);
  calm = tuning::calm / severity({0, static_cast<NodeId>(gene.segments.size() - 1)});
  for (std::size_t at = 0; at < precursors.size(); ++at) {
    const Gene::Stretch& stretch = gene.stretches[at];
    const std::uint32_t first = first_class_[stretch.nodes.first];
    const std::uint32_t end = first_class_[stretch.nodes.last + 1];
    double own = 1;
    double all = 1;
    for (std::uint32_t id = first; id < end; ++id) {
      own += counts[id] = static_cast<double>(gene.reads[id].by_sample[sample]);
      all += static_cast<double>(gene.reads[id].count);
      starting[gene.reads[id].nodes.front()] += counts[id];
    }
    for (std::uint32_t id = first; id < end; ++id)
      strays[id] = own / all * law->strays(gene.segments[gene.reads[id].nodes.front()]);
    precursors[at].most_level = own / all * tuning::precursor_for_junction *
                                stretch.heaviest_junction /
                                law->depth_per_level(1, 1, fragment_bases_[at]);
  }
}

void ReadModel::add_choice(const std::vector<Gene::Link>& links) {
  double all = 0;
  for (const Gene::Link& link : links) all += link.reads;
  for (const Gene::Link& link : links) {
    link_costs_.resize(std::max<std::size_t>(link_costs_.size(), link.id + 1));
    link_costs_[link.id] +=
        law->constants.route_share * std::log(all / link.reads) +
        (links.size() > 1 && !links[1].is_unread() && !link.is_junction ? tuning::through_site : 0);
  }
}

void ReadModel::add_class(const ReadClass& reads, Transcript& precursor) {
  const NodeList& nodes = reads.nodes;
  const Gene::Segment& origin = gene.segments[nodes.front()];
  const Gene::Segment& last = gene.segments[nodes.back()];
  const std::size_t first_mask = masks_.size();
  Extent& extent = extents_.emplace_back(Extent{nodes.back()});
  bool is_spliced = false;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    if (nodes[at] == ReadClass::gap) {
      if (extent.before_gap == none) extent = {extent.last, nodes[at - 1], nodes[at + 1]};
      continue;
    }
    const bool goes_on = at > 0 && nodes[at - 1] != ReadClass::gap;
    is_spliced |= goes_on && gene.is_junction(nodes[at - 1], nodes[at]);
    for (NodeId node = goes_on ? nodes[at - 1] + 1 : nodes[at]; node <= nodes[at]; ++node) {
      if (masks_.size() == first_mask || masks_.back().word != node / 64)
        masks_.push_back({node / 64, 0, 0});
      masks_.back().asked |= std::uint64_t{1} << node % 64;
    }
    masks_.back().wanted |= std::uint64_t{1} << nodes[at] % 64;
  }
  extent.masks_end = masks_.size();
  const auto id = static_cast<std::uint32_t>(counts.size());
  is_unspliced.push_back(is_spliced ? 0 : 1);
  all_reads += static_cast<double>(reads.count);
  starting[nodes.front()] += counts.emplace_back(static_cast<double>(reads.count));
  strays.push_back(law->strays(origin));
  const double gap = extent.before_gap == none ? 0
                                               : gene.segments[extent.after_gap].begin -
                                                     gene.segments[extent.before_gap].end;
  const ReadPlace place{{origin.length(), last.length()}, {}, gap, 0, gene.tail_side};
  if (!is_spliced)
    precursor.chances.push_back({id, static_cast<float>(law->precursor_chance(place))});
}

// A transcript that stops where nearly all reads go on is mostly a piece of a longer one. That does
// not change with the depth, so a deep gene can pay for its true inner ends.
double ReadModel::cost_of_end(NodeId node, std::size_t side, double factor) const {
  const Gene::Segment& last = gene.segments[node];
  if (!last.goes_on(side)) return 0;
  const double arriving = std::max(last.depth, last.reads_across(1 - side));
  const double going_on = last.reads_across(side) + tuning::reads_by_chance;
  return factor * tuning::inner_end +
         law->constants.end_against_reads * going_on / std::max(arriving, going_on);
}

double ReadModel::cost_of(const Transcript& transcript) const {
  const NodeList& nodes = transcript.nodes;
  const double factor = severity(transcript.ends());
  if (transcript.is_known) return factor * tuning::share_for_known * penalty_;
  double cost = penalty_;
  if (gene.known_like(nodes) == nullptr) {
    if (!gene.known.empty()) cost += law->constants.new_beside_known;
    for (std::size_t at = 1; at < nodes.size(); ++at)
      cost += link_costs_[gene.link(nodes[at - 1], nodes[at])->id];
  }
  const double left = cost_of_end(nodes.front(), Gene::left, factor);
  const double right = cost_of_end(nodes.back(), Gene::right, factor);
  // Real depth rises and falls by more than any bias explains, and in a deep gene a piece from the
  // middle would gain by following that.
  const double piece = left > 0 && right > 0 ? (factor - 1) * law->constants.two_inner_ends : 0;
  return factor * cost + left + right + piece;
}

void ReadModel::describe(Transcript& transcript) {
  const NodeList& nodes = transcript.nodes;
  assert(std::ranges::adjacent_find(nodes, [&](NodeId tail, NodeId head) {
           return gene.link(tail, head) == nullptr;
         }) == nodes.end());
  transcript.is_known = gene.is_known(nodes);
  const NodeList widened = transcript.is_known ? with_overhangs(gene, nodes) : NodeList();
  const NodeList& reached = transcript.is_known ? widened : nodes;
  std::ranges::fill(bits_, 0);
  for (double offset = gene.segments[reached.front()].begin - gene.segments[nodes.front()].begin;
       const NodeId node : reached) {
    bits_[node / 64] |= std::uint64_t{1} << node % 64;
    offsets_[node] = std::exchange(offset, offset + gene.segments[node].length());
  }
  const auto end_of = [&](NodeId node) { return offsets_[node] + gene.segments[node].length(); };
  const double length = transcript.length = end_of(nodes.back());
  transcript.extent = {reached.front(), reached.back()};
  transcript.cost = cost_of(transcript);
  transcript.starts.clear();
  transcript.chances.clear();
  transcript.effective_length = law->list_starts(gene, nodes, length, transcript.starts);

  const auto is_met = [&](const Mask& mask) {
    return (bits_[mask.word] & mask.asked) == mask.wanted;
  };
  for (const NodeId node : reached) {
    if (node > nodes.back()) break;
    for (std::uint32_t id = first_class_[node]; id < first_class_[node + 1]; ++id) {
      const Extent& extent = extents_[id];
      if (extent.last < nodes.front() ||
          !std::all_of(masks_.begin() + (id == 0 ? 0 : extents_[id - 1].masks_end),
                       masks_.begin() + extent.masks_end, is_met))
        continue;
      const ReadPlace place{
          {gene.segments[node].length(), gene.segments[extent.last].length()},
          {offsets_[node], length - end_of(extent.last)},
          extent.before_gap == none ? 0 : offsets_[extent.after_gap] - end_of(extent.before_gap),
          length,
          gene.tail_side};
      transcript.chances.push_back({id, static_cast<float>(law->chance(place))});
    }
  }
}

double ReadModel::depth_per_level(const Transcript& transcript) const {
  return law->depth_per_level(transcript.effective_length, transcript.length,
                              fragment_bases_[deepest_stretch(transcript.ends())]);
}

}  // namespace mfd
