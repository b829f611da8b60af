#pragma once

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/reads/splice/pileup.hpp"

namespace mfd {

/// The exons of one strand, cut at each splice site and transcript end, and the ways between them.
struct SpliceGraph {
  struct Segment {
    Span span;
    double depth;
    bool may_begin = false;
    bool may_end = false;
  };
  /// A junction, or the border between two segments of one exon.
  struct Link {
    NodeId tail;
    NodeId head;
    Flow reads;
    bool is_known = false;

    auto operator<=>(const Link&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  struct Known {
    const KnownTranscript* transcript;
    NodeList nodes;
  };

  /// The first segment that ends after the base. It need not hold it.
  NodeId segment_from(Position base) const;
  bool are_linked(NodeId tail, NodeId head) const;

  /// The segments and the links are sorted from left to right.
  std::vector<Segment> segments;
  std::vector<Link> links;
  std::vector<ReadClass> reads = {};
  std::vector<Known> known = {};
};

/// Builds the segments and the links, with all that the known transcripts need, reads or not.
/// count_read_classes() supplies the reads.
SpliceGraph build_splice_graph(const Pileup& pileup);

}  // namespace mfd
