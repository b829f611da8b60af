#include "mfd/fit/transcripts/read_model.hpp"

#include <cassert>
#include <cmath>
#include <numeric>

#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {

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

void ReadModel::add_choice(const std::vector<Gene::Link>& links) {
  double all = 0;
  for (const Gene::Link& link : links) all += link.reads;
  for (const Gene::Link& link : links) {
    link_costs_.resize(std::max<std::size_t>(link_costs_.size(), link.id + 1));
    link_costs_[link.id] += tuning::route_share * std::log(all / link.reads) +
                            (links.size() > 1 && !link.is_junction ? tuning::through_site : 0);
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

// Real depth rises and falls along a gene by more than any bias explains. The deeper the gene, the
// more a transcript would gain by following that, with an end inside an exon or just past one.
double ReadModel::cost_of_end(const NodeList& nodes, std::size_t side) const {
  const auto from_end = [&](std::size_t steps) {
    return nodes[side == Gene::left ? steps : nodes.size() - 1 - steps];
  };
  const auto doubt = [&](const Gene::Segment& segment) {
    return law->constants.deep_inner_end * segment.depth /
           (segment.depth + law->constants.depth_for_severity);
  };
  const Gene::Segment& last = gene.segments[from_end(0)];
  if (!last.links[side].empty()) return tuning::inner_end + doubt(last);
  if (nodes.size() == 1) return 0;
  const Gene::Segment& before = gene.segments[from_end(1)];
  const bool ends_in_intron =
      before.links[side].size() > 1 && (before.end == last.begin || last.end == before.begin);
  return ends_in_intron ? doubt(before) : 0;
}

double ReadModel::cost_of(const NodeList& nodes) const {
  double cost = penalty_ + cost_of_end(nodes, Gene::left) + cost_of_end(nodes, Gene::right);
  for (std::size_t at = 1; at < nodes.size(); ++at)
    cost += link_costs_[gene.link(nodes[at - 1], nodes[at])->id];
  return cost * severity({nodes.front(), nodes.back()});
}

void ReadModel::describe(Transcript& transcript) {
  const NodeList& nodes = transcript.nodes;
  assert(std::ranges::adjacent_find(nodes, [&](NodeId tail, NodeId head) {
           return gene.link(tail, head) == nullptr;
         }) == nodes.end());
  double& length = transcript.length = 0;
  std::ranges::fill(bits_, 0);
  for (const NodeId node : nodes) {
    bits_[node / 64] |= std::uint64_t{1} << node % 64;
    offsets_[node] = length;
    length += gene.segments[node].length();
  }
  const auto end_of = [&](NodeId node) { return offsets_[node] + gene.segments[node].length(); };
  transcript.extent = {nodes.front(), nodes.back()};
  transcript.cost = cost_of(nodes);
  transcript.starts.clear();
  transcript.chances.clear();
  transcript.effective_length = law->list_starts(gene, nodes, length, transcript.starts);

  const auto is_met = [&](const Mask& mask) {
    return (bits_[mask.word] & mask.asked) == mask.wanted;
  };
  for (const NodeId node : nodes) {
    for (std::uint32_t id = first_class_[node]; id < first_class_[node + 1]; ++id) {
      const Extent& extent = extents_[id];
      if (!std::all_of(masks_.begin() + (id == 0 ? 0 : extents_[id - 1].masks_end),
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
                              fragment_bases_[deepest_stretch(transcript.extent)]);
}

}  // namespace mfd
