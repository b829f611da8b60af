#include "mfd/reads/thread/kmer_index.hpp"

#include <algorithm>
#include <bit>

#include "mfd/reads/thread/tuning.hpp"

namespace mfd {
namespace {

constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15U;

std::size_t choose_k(const SegmentGraph& graph) {
  std::size_t overlap = 0;
  for (SegmentId id = 0; id < graph.size(); ++id)
    overlap = std::max<std::size_t>(overlap, graph[id].overlap_ahead);
  const std::size_t least = std::bit_width(graph.bases().size()) / 2 + tuning::spare_seed_bases;
  return overlap < tuning::largest_k ? std::max(least, overlap + 1) : least;
}

std::uint32_t check_of(std::uint64_t hash) { return static_cast<std::uint32_t>(hash >> 8U) | 1U; }

}  // namespace

KmerIndex::KmerIndex(const SegmentGraph& graph)
    : graph_(graph),
      k_(choose_k(graph)),
      slots_(std::bit_ceil(2 * graph.bases().size() + 4096)),
      free_slots_(slots_.size()) {
  for (std::size_t at = 1; at < k_; ++at) power_ *= multiplier;
  for (SegmentId id = 0; id < graph.size(); ++id) {
    for (const SegmentGraph::Link& link : graph[id].links) is_de_bruijn_ &= link.overlap + 1 == k_;
  }
  // Bases in an overlap belong to the next segment.
  const auto own_bases = [&](SegmentId id) { return graph[id].length - graph[id].overlap_ahead; };
  for (SegmentId id = 0; id < graph.size(); ++id) {
    const std::string_view bases = graph.bases(id);
    std::uint64_t hash = 0;
    for (std::uint32_t at = 0; at < own_bases(id) && at + k_ <= bases.size(); ++at) {
      hash =
          at == 0 ? hash_of(bases.substr(0, k_)) : rolled(hash, bases[at - 1], bases[at + k_ - 1]);
      insert(hash, {id, at});
    }
  }
  for (SegmentId id = 0; id < graph.size(); ++id) {
    const auto inside =
        static_cast<std::uint32_t>(std::max<std::size_t>(graph[id].length + 1, k_) - k_);
    for (std::uint32_t at = inside; at < own_bases(id); ++at) insert_across_links({id, at});
  }
}

std::uint64_t KmerIndex::hash_of(std::string_view kmer) const {
  std::uint64_t hash = 0;
  for (const char base : kmer) hash = hash * multiplier + static_cast<unsigned char>(base);
  return hash;
}

std::uint64_t KmerIndex::rolled(std::uint64_t hash, char leaving, char entering) const {
  return (hash - power_ * static_cast<unsigned char>(leaving)) * multiplier +
         static_cast<unsigned char>(entering);
}

std::size_t KmerIndex::slot_of(std::uint64_t hash) const {
  std::size_t at = (hash * multiplier) >> (65U - std::bit_width(slots_.size()));
  while (slots_[at].check != 0 && slots_[at].check != check_of(hash * multiplier))
    at = (at + 1) & (slots_.size() - 1);
  return at;
}

void KmerIndex::insert(std::uint64_t hash, Locus locus) {
  Slot& slot = slots_[slot_of(hash)];
  const std::uint32_t base = graph_[locus.segment].start + locus.offset;
  if (slot.check == 0) {
    // Only a graph that branches at nearly every base fills the table. It does without some seeds.
    if (free_slots_ < slots_.size() / 8) return;
    --free_slots_;
    slot = {check_of(hash * multiplier), base};
  } else if (slot.base != none && slot.base != base) {
    // The two copies of a terminal repeat are one place.
    const SegmentId other = graph_.locus_of(slot.base).segment;
    if (graph_[other].original == locus.segment) {
      slot.base = base;
    } else if (graph_[locus.segment].original != other) {
      slot.base = none;
    }
  }
}

void KmerIndex::insert_across_links(Locus locus) {
  std::vector<std::pair<SegmentId, std::string>> open;
  open.emplace_back(locus.segment, graph_.bases(locus.segment).substr(locus.offset));
  for (int steps = 0; !open.empty() && steps < tuning::most_steps_ahead; ++steps) {
    const auto [last, spelled] = std::move(open.back());
    open.pop_back();
    if (spelled.size() == k_) {
      insert(hash_of(spelled), locus);
      continue;
    }
    // The steps would run out before any earlier link was followed.
    const std::span links(graph_[last].links);
    for (const SegmentGraph::Link& link :
         links.last(std::min<std::size_t>(links.size(), tuning::most_steps_ahead - steps)))
      open.emplace_back(link.head, spelled).second +=
          graph_.bases_after(link).substr(0, k_ - spelled.size());
  }
}

std::optional<KmerIndex::Seed> KmerIndex::find(std::string_view read, std::size_t from,
                                               std::size_t last) const {
  std::uint64_t hash = 0;
  for (std::size_t at = from; at <= last && at + k_ <= read.size(); ++at) {
    hash =
        at == from ? hash_of(read.substr(at, k_)) : rolled(hash, read[at - 1], read[at + k_ - 1]);
    if (const Slot& slot = slots_[slot_of(hash)]; slot.base != none)
      return Seed{at, graph_.locus_of(slot.base)};
  }
  return {};
}

}  // namespace mfd
