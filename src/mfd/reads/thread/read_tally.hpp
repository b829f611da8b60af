#pragma once

#include <boost/container_hash/hash.hpp>
#include <map>
#include <set>
#include <unordered_map>

#include "mfd/reads/thread/segment_graph.hpp"

namespace mfd {

/// How many fragments have their first base, and their last, at a base of a circle.
struct FragmentEnds {
  std::uint64_t firsts = 0;
  std::uint64_t lasts = 0;
};

/// Counts reads by the segments that they cover, so its size follows the graph and not the reads.
class ReadTally {
 public:
  /// The graph must outlive it.
  explicit ReadTally(const SegmentGraph& graph) : graph_(&graph) {}

  void add(const Alignment& read);
  /// Mates that do not face each other count as two reads.
  void add(const Alignment& read, const Alignment& mate);
  void merge(const ReadTally& other);

  std::uint64_t reads() const { return reads_; }
  std::uint64_t placed() const { return placed_; }
  std::uint64_t pairs() const { return pairs_; }
  /// The pairs whose mates were both placed, but on one strand.
  std::uint64_t pairs_not_facing() const { return pairs_not_facing_; }

  /// For each graph, in no order. They name segments. A short graph with no reads, or with reads
  /// that mostly lie on a larger one too, is a splinter of that, from errors or a rare variant, and
  /// gets one class of none.
  std::vector<std::vector<ReadClass>> classes_by_graph() const;
  FragmentEnds ends_at(Locus locus) const;
  /// For each dead end, a few of the reads that run over it.
  const std::map<SegmentId, std::set<std::string>>& overhangs() const { return overhangs_; }

 private:
  void count(const Alignment& read);
  void keep_overhang(SegmentId segment, const std::string& bases);

  const SegmentGraph* graph_;
  std::unordered_map<NodeList, Flow, boost::hash<NodeList>> classes_;
  /// For each of the graph's bases, once a read has been placed on a circle.
  std::vector<FragmentEnds> ends_;
  std::map<SegmentId, std::set<std::string>> overhangs_;
  NodeList joined_;
  std::uint64_t reads_ = 0;
  std::uint64_t placed_ = 0;
  std::uint64_t pairs_ = 0;
  std::uint64_t pairs_not_facing_ = 0;
};

}  // namespace mfd
