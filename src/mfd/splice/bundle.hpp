#pragma once

#include <array>
#include <span>
#include <unordered_map>

#include "mfd/splice/intron_chains.hpp"
#include "mfd/splice/tuning.hpp"

namespace mfd {

/// One read or a pair, and how many are like it.
struct Fragment {
  /// From left to right. The second is empty without a mate.
  std::array<SplicedRead, 2> mates;
  Flow count = 1;
  Strand orientation = Strand::unknown;

  std::span<const SplicedRead> reads() const { return {mates.data(), is_pair() ? 2U : 1U}; }
  std::span<SplicedRead> reads() { return {mates.data(), is_pair() ? 2U : 1U}; }
  bool is_pair() const { return mates[1].span.length() > 0; }
  bool is_spliced() const { return mates[0].chain != 0 || mates[1].chain != 0; }
};

/// The alignments of a stretch of a chromosome that no read or pair leaves.
class Bundle {
 public:
  /// Whether it lies so far beyond the others that it starts the next bundle.
  bool ends_before(const SplicedAlignment& alignment) const;
  /// They must come in order. Returns the pair that it completes, or null.
  const Fragment* add(const SplicedAlignment& alignment);
  /// Whether it is time for shrink().
  bool is_crowded() const { return fragments.size() >= merge_at_; }
  void shrink();
  /// Reads whose mates never came count alone.
  void close();

  bool is_empty() const { return span.end == 0; }

  std::uint32_t chromosome = 0;
  Span span;
  IntronChains chains;
  std::vector<Fragment> fragments;

 private:
  SplicedRead count_junctions(const SplicedAlignment& alignment);
  void await_mate(const SplicedAlignment& alignment, const Fragment& alone);
  bool join_mate(const SplicedAlignment& alignment, const SplicedRead& read);
  void give_up_on_mates(Position before);
  void merge_similar_fragments();

  IntronChain chain_;
  Position last_mate_ = 0;
  Position merged_bases_ = tuning::least_merged_bases;
  /// The second read of each is empty, at the place where the mate is to begin.
  std::unordered_multimap<std::uint64_t, Fragment> waiting_;
  std::size_t give_up_at_ = tuning::crowd;
  std::size_t merge_at_ = tuning::crowd;
};

}  // namespace mfd
