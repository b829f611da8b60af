#pragma once

#include <boost/container_hash/hash.hpp>
#include <map>
#include <span>
#include <unordered_map>

#include "mfd/core/graph/types.hpp"
#include "mfd/reads/splice/alignment.hpp"

namespace mfd {

struct Junction {
  Span intron;
  Flow reads = 0;
  /// Sound reads are well anchored, with no indel nearby. Unique ones have no other alignment.
  Flow sound_reads = 0;
  Flow unique_reads = 0;
  /// Reads for the forward strand, less those for the reverse: by tags, and by orientation.
  Flow tagged_votes = 0;
  Flow oriented_votes = 0;
  /// The reads from stranded libraries, which alone vote by their orientation.
  Flow oriented_reads = 0;
  /// One sample has so many of its reads that it is no noise, however rare it is among all.
  bool is_clear_in_a_sample = false;
  /// If the guide has it: its strand there, which is unknown if the guide has it on both.
  std::optional<Strand> known = {};
};

using JunctionId = std::uint32_t;
using IntronChain = std::vector<JunctionId>;
using ChainId = std::uint32_t;

struct SplicedRead {
  Span span;
  ChainId chain = 0;

  bool operator==(const SplicedRead&) const = default;
};

/// Holds each junction once, and each chain of them that a read has. Chain 0 is empty.
class IntronChains {
 public:
  IntronChains() = default;
  // It cannot be copied, as a copy would point into the original.
  IntronChains(IntronChains&&) = default;
  IntronChains& operator=(IntronChains&&) = default;

  JunctionId junction_at(Span intron) {
    const auto [entry, is_new] = junction_ids_.try_emplace(intron, junctions.size());
    if (is_new) junctions.push_back({intron});
    return entry->second;
  }

  ChainId id_of(const IntronChain& chain) {
    if (chain.empty()) return 0;
    const auto [entry, is_new] = chain_ids_.try_emplace(chain, chains_.size());
    if (is_new) chains_.emplace_back(entry->first);
    return entry->second;
  }

  /// The chain's junctions. The span stays valid until keep_only().
  std::span<const JunctionId> of(ChainId chain) const { return chains_[chain]; }
  std::size_t size() const { return chains_.size(); }

  /// Forgets the chains of all other reads, and numbers those of these anew.
  void keep_only(const std::vector<SplicedRead*>& reads) {
    const auto owners = std::exchange(chain_ids_, {});
    const auto old = std::exchange(chains_, decltype(chains_)(1));
    for (SplicedRead* read : reads)
      read->chain = id_of({old[read->chain].begin(), old[read->chain].end()});
  }

  const Junction& at(Span intron) const { return junctions[junction_ids_.at(intron)]; }

  bool has_intron_from(Span span) const {
    const auto first = junction_ids_.lower_bound({span.begin, 0});
    return first != junction_ids_.end() && first->first.begin < span.end;
  }

  template <typename Visit>
  void for_each_exon(const SplicedRead& read, const Visit& visit) const {
    Position begin = read.span.begin;
    for (const JunctionId id : of(read.chain))
      visit(Span{std::exchange(begin, junctions[id].intron.end), junctions[id].intron.begin});
    visit(Span{begin, read.span.end});
  }

  std::vector<Junction> junctions;

 private:
  std::map<Span, JunctionId> junction_ids_;
  std::unordered_map<IntronChain, ChainId, boost::hash<IntronChain>> chain_ids_;
  /// Each chain points to its key in `chain_ids_`.
  std::vector<std::span<const JunctionId>> chains_{1};
};

}  // namespace mfd
