#pragma once

#include <algorithm>

#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

/// The nodes from one to another, with both.
struct NodeRange {
  NodeId first;
  NodeId last;

  bool overlaps(NodeRange other) const { return first <= other.last && other.first <= last; }
  NodeRange with(NodeRange other) const {
    return {std::min(first, other.first), std::max(last, other.last)};
  }
};

/// A splice graph as the model of transcripts sees it: its nodes are numbered from left to right,
/// so a transcript is an ascending list of them.
class Gene {
 public:
  struct Link {
    NodeId other;
    EdgeId id;
    /// A little more than were counted, so that no link is out of the question.
    double reads;
    bool is_junction;

    /// A junction that is only there for a known transcript.
    bool is_unread() const { return is_junction && reads < 0.5; }
  };
  struct Segment {
    NodeId given;
    /// On the chromosome, from the first base to just past the last.
    double begin;
    double end;
    double depth;
    /// To the left and to the right: the links, heaviest first, and whether a transcript may stop.
    std::array<std::vector<Link>, 2> links = {};
    std::array<bool, 2> may_stop = {};
    std::uint32_t stretch = 0;

    double length() const { return end - begin; }
    double reads_across(std::size_t side) const {
      double reads = 0;
      for (const Link& link : links[side]) reads += link.reads;
      return reads;
    }
    bool goes_on(std::size_t side) const {
      return !links[side].empty() && !links[side].front().is_unread();
    }
  };
  /// The nodes between two places that few reads cross. Mostly it is the whole graph; where reads
  /// chain genes together, each of those is one. What the model sets by depth holds for a stretch.
  struct Stretch {
    NodeRange nodes;
    double deepest = 0;
    /// The most reads of any junction that begins in it.
    double heaviest_junction = 0;
  };
  static constexpr std::size_t left = 0;
  static constexpr std::size_t right = 1;

  /// Throws Unsupported unless all nodes are exons of one chromosome, apart from each other, and
  /// all edges lead from left to right.
  explicit Gene(const InputGraph& graph);

  /// Null if there is none.
  const Link* link(NodeId tail, NodeId head) const;
  bool is_junction(NodeId tail, NodeId head) const {
    return segments[tail].end != segments[head].begin;
  }
  /// The nodes on either side of each intron.
  NodeList sites_of(const NodeList& nodes) const;
  bool is_known(const NodeList& nodes) const { return std::ranges::binary_search(known, nodes); }
  /// Of the known transcripts with the same introns, the one whose ends are closest; or null.
  /// Without introns, it has to be one transcript with them.
  const NodeList* known_like(const NodeList& nodes) const;
  /// Whether two with the same introns are one transcript. Two of one exon may also be neighbours
  /// whose ends overlap.
  bool are_one(NodeRange one, NodeRange other) const;

  /// From the given graph's nodes, and back.
  NodeList own_nodes(const NodeList& given) const;
  NodeList given_nodes(const NodeList& own) const;
  /// The walk in the given graph, and back.
  CountedWalk walk_of(const NodeList& nodes, Flow weight) const;
  NodeList nodes_of(const CountedWalk& walk) const;

  std::vector<Segment> segments;
  /// By their first nodes. Each has a gap wherever no link joins two of its nodes.
  std::vector<ReadClass> reads;
  std::span<const Sample> samples;
  /// The known transcripts, sorted, and each once.
  std::vector<NodeList> known;
  /// From left to right.
  std::vector<Stretch> stretches;
  /// The side of the 3' end; nothing if the strand is unknown.
  std::optional<std::size_t> tail_side;

 private:
  void find_stretches();
  void list_known();

  const InputGraph& graph_;
  ExtraFinder extras_;
  NodeList own_id_;
  /// The sites of each known transcript, with its index, sorted.
  std::vector<std::pair<NodeList, std::size_t>> known_sites_;
};

}  // namespace mfd
