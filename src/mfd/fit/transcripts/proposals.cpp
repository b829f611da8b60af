#include "mfd/fit/transcripts/proposals.hpp"

#include <cmath>

namespace mfd {
namespace {

/// How far a piece of a transcript is continued along the heaviest links, within its stretch.
enum class Reach : std::uint8_t { first_stop, last_stop };

/// Continues the nodes to one side. Where they meet the guide, they follow that to its end.
void extend(const Gene& gene, NodeList& nodes, std::size_t side, Reach reach,
            const NodeList& guide) {
  const auto outer = [&] { return side == Gene::left ? nodes.begin() : nodes.end(); };
  for (NodeId node = side == Gene::left ? nodes.front() : nodes.back();;) {
    if (const auto met = std::ranges::lower_bound(guide, node);
        met != guide.end() && *met == node) {
      nodes.insert(outer(), side == Gene::left ? guide.begin() : met + 1,
                   side == Gene::left ? met : guide.end());
      return;
    }
    const Gene::Segment& segment = gene.segments[node];
    if (segment.may_stop[side] && !segment.goes_on(side)) return;
    node = segment.links[side].front().other;
    if (segment.may_stop[side] &&
        (reach == Reach::first_stop || gene.segments[node].stretch != segment.stretch))
      return;
    nodes.insert(outer(), node);
  }
}

/// The result lasts until the next call.
const NodeList& completed(const Gene& gene, std::span<const NodeId> piece, Reach left, Reach right,
                          const NodeList& guide = {}) {
  static thread_local NodeList nodes;
  nodes.assign(piece.begin(), piece.end());
  extend(gene, nodes, Gene::left, left, guide);
  extend(gene, nodes, Gene::right, right, guide);
  return nodes;
}

/// The reads' nodes, with each gap filled by a short and heavy way; up to a gap that has none.
NodeList without_gaps(const Gene& gene, const NodeList& reads) {
  NodeList nodes;
  for (std::size_t at = 0; at < reads.size(); ++at) {
    if (reads[at] != ReadClass::gap) {
      nodes.push_back(reads[at]);
      continue;
    }
    const NodeId from = nodes.back();
    const NodeId to = reads[at + 1];
    std::vector<std::pair<double, NodeId>> best(to - from + 1, {INFINITY, none});
    best.back().first = 0;
    for (NodeId node = to; node > from; --node) {
      for (const Gene::Link& link : gene.segments[node].links[Gene::left]) {
        const double distance =
            best[node - from].first + gene.segments[link.other].length() / 100 + 1 / link.reads;
        if (link.other >= from && distance < best[link.other - from].first)
          best[link.other - from] = {distance, node};
      }
    }
    if (best.front().second == none) break;
    for (NodeId node = best.front().second; node != to; node = best[node - from].second)
      nodes.push_back(node);
  }
  return nodes;
}

}  // namespace

void propose_for_reads(const ReadModel& model, const Isoforms& isoforms, std::size_t classes,
                       const Propose& propose) {
  const Gene& gene = model.gene;
  std::vector<std::pair<double, std::size_t>> worst;
  const auto& [precursor, level, shares] = isoforms.members.front();
  auto unspliced = precursor->chances.begin();
  for (std::uint32_t id = model.first_class(precursor->extent.first);
       id < model.first_class(precursor->extent.last + 1); ++id) {
    double explained = isoforms.mean(id);
    if (unspliced != precursor->chances.end() && unspliced->id == id)
      explained = std::max(explained - level * unspliced++->value, model.strays[id]);
    const double due =
        model.law->level_for(model.counts[id], gene.segments[gene.reads[id].nodes.front()]);
    const double heed = model.is_unspliced[id] != 0 ? 0.3 : 1;
    if (2 * due > explained)
      worst.emplace_back(-heed * model.counts[id] * std::log1p(due / explained), id);
  }
  classes = std::min(classes, worst.size());
  std::ranges::partial_sort(worst, worst.begin() + static_cast<std::ptrdiff_t>(classes));
  for (const auto& [lack, id] : std::span(worst).first(classes)) {
    const NodeList piece = without_gaps(gene, gene.reads[id].nodes);
    for (const Reach left : {Reach::last_stop, Reach::first_stop}) {
      for (const Reach right : {Reach::last_stop, Reach::first_stop}) {
        if (model.law->constants.spans_molecule || left == right)
          propose(completed(gene, piece, left, right), 0);
      }
    }
    for (std::size_t member = 1; member < isoforms.members.size(); ++member) {
      const NodeList& guide = isoforms.members[member].transcript->nodes;
      if (guide.front() > piece.back() || piece.front() > guide.back()) continue;
      const NodeList& nodes = completed(gene, piece, Reach::last_stop, Reach::last_stop, guide);
      propose(nodes, member);
      propose(nodes, 0);
    }
  }
}

void propose_variants(const Gene& gene, const Isoforms& isoforms, std::size_t member,
                      const Propose& propose) {
  const NodeList& own = isoforms.members[member].transcript->nodes;
  for (std::size_t at = 0; at < own.size(); ++at) {
    const Gene::Segment& segment = gene.segments[own[at]];
    for (const std::size_t side : {Gene::left, Gene::right}) {
      const bool is_left = side == Gene::left;
      const NodeId next =
          is_left ? (at > 0 ? own[at - 1] : none) : (at + 1 < own.size() ? own[at + 1] : none);
      const std::span<const NodeId> kept =
          is_left ? std::span(own).subspan(at) : std::span(own).first(at + 1);
      if (next != none && segment.may_stop[side])
        propose(NodeList(kept.begin(), kept.end()), member);
      for (const Gene::Link& link : segment.links[side]) {
        if (link.other == next || link.is_unread()) continue;
        NodeList piece(kept.begin(), kept.end());
        piece.insert(is_left ? piece.begin() : piece.end(), link.other);
        propose(completed(gene, piece, Reach::last_stop, Reach::last_stop, own), member);
        propose(completed(gene, piece, Reach::first_stop, Reach::first_stop), member);
      }
    }
  }
}

void for_each_crossover(const NodeList& first, const NodeList& second,
                        const std::function<void(const NodeList&, const NodeList&)>& cross) {
  auto other = second.begin();
  for (auto own = first.begin(); own != first.end(); ++own) {
    while (other != second.end() && *other < *own) ++other;
    if (other == second.end()) return;
    const bool is_own_first = own == first.begin();
    const bool is_other_first = other == second.begin();
    const bool came_together =
        is_own_first || is_other_first ? is_own_first && is_other_first : own[-1] == other[-1];
    if (*other != *own || came_together) continue;
    if (std::equal(own, first.end(), other, second.end())) return;
    NodeList one(first.begin(), own);
    NodeList two(second.begin(), other);
    one.insert(one.end(), other, second.end());
    two.insert(two.end(), own, first.end());
    cross(one, two);
  }
}

}  // namespace mfd
