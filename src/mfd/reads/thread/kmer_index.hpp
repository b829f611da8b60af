#pragma once

#include "mfd/reads/thread/segment_graph.hpp"

namespace mfd {

/// Finds where a k-mer starts in the graphs, if it starts in one place only. It holds hashes, so a
/// hit has to be checked against the bases.
class KmerIndex {
 public:
  struct Seed {
    std::size_t in_read;
    Locus locus;
  };

  /// The graph must outlive it.
  explicit KmerIndex(const SegmentGraph& graph);

  /// The k of a de Bruijn graph; for other graphs, enough to make chance hits rare.
  std::size_t k() const { return k_; }
  /// Whether all links overlap by k - 1 bases.
  bool is_de_bruijn() const { return is_de_bruijn_; }
  /// The first that starts from base `from` of the read up to base `last`.
  std::optional<Seed> find(std::string_view read, std::size_t from, std::size_t last) const;

 private:
  struct Slot {
    /// 0 while it is free.
    std::uint32_t check = 0;
    /// In SegmentGraph::bases(), or `none` if there are several.
    std::uint32_t base = none;
  };

  std::uint64_t hash_of(std::string_view kmer) const;
  std::uint64_t rolled(std::uint64_t hash, char leaving, char entering) const;
  std::size_t slot_of(std::uint64_t hash) const;
  void insert(std::uint64_t hash, Locus locus);
  void insert_across_links(Locus locus);

  const SegmentGraph& graph_;
  std::size_t k_;
  bool is_de_bruijn_ = true;
  /// What a k-mer's first base is multiplied by.
  std::uint64_t power_ = 1;
  std::vector<Slot> slots_;
  std::size_t free_slots_;
};

}  // namespace mfd
