#pragma once

#include "mfd/reads/thread/kmer_index.hpp"

namespace mfd {

/// Lays reads on the graph: from an exact k-mer, base by base along the links. It passes over a
/// wrong base. At an indel, or at a branch that the read does not decide, it leaves a gap and looks
/// for the next k-mer. Each thread needs its own.
class Aligner {
 public:
  /// The graph and the index must outlive the aligner.
  Aligner(const SegmentGraph& graph, const KmerIndex& index) : graph_(graph), index_(index) {}

  /// The read is in upper case, and of either strand.
  void align(std::string_view read, Alignment& alignment);

 private:
  /// How far an extension holds.
  struct Reach {
    std::size_t in_read;
    std::size_t segments;
    Locus last_base;
  };

  Reach extend(std::string_view read, KmerIndex::Seed seed, std::vector<SegmentId>& segments) const;
  void note_overhangs(std::string_view read, KmerIndex::Seed seed, const Reach& reach,
                      Alignment& alignment) const;
  std::vector<const SegmentGraph::Link*> likely_links(SegmentId tail, std::string_view rest) const;
  const SegmentGraph::Link* choose_link(SegmentId tail, std::string_view rest) const;
  std::size_t agreement(const SegmentGraph::Link& link, std::string_view rest, int& steps) const;

  const SegmentGraph& graph_;
  const KmerIndex& index_;
  std::string turned_;
  std::vector<SegmentId> run_;
};

}  // namespace mfd
