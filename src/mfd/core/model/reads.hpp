#pragma once

// What holds for reads, whichever model weighs them.

#include "mfd/core/model/instance.hpp"

namespace mfd {

inline std::string too_many_read_classes() {
  return "the graph passes the limit of " + std::to_string(max_read_classes) +
         " lines of reads; add up the counts of equal ones, or take a sample";
}

/// Drops the gaps at the ends, and each that follows another.
void tidy_gaps(NodeList& nodes);
/// Adds up the counts of equal classes, and sorts them, so that the order they came in is lost.
void join_equal_reads(std::vector<ReadClass>& reads);

/// The two copies of a genome's terminal repeat. A node of the second has the tag `copy_of`, and a
/// read that lies wholly in them may come from either. A node that reaches from the first copy to
/// the second both is a copy and has one.
class RepeatCopies {
 public:
  /// Throws Unsupported for a tag that names no node with an earlier line of its own.
  explicit RepeatCopies(const InputGraph& graph);

  /// The node that it is a copy of, and its own copy; or `none`.
  NodeId original(NodeId node) const { return originals_.empty() ? none : originals_[node]; }
  NodeId copy(NodeId node) const { return copies_.empty() ? none : copies_[node]; }
  bool empty() const { return copies_.empty(); }
  /// The same nodes in the other copy. Empty unless that has them all.
  NodeList twin(const NodeList& nodes) const;

 private:
  NodeList originals_;
  NodeList copies_;
};

/// How many reads lie in none of the paths: with their nodes in order, and no others between them
/// except in a gap.
FlowSum count_unexplained_reads(const Instance& instance, const Decomposition& paths);

}  // namespace mfd
