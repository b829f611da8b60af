#pragma once

#include <string>

#include "mfd/core/model/instance.hpp"

namespace mfd {

/// A node of any of the graphs that reads are laid on.
using SegmentId = std::uint32_t;

/// A base of a segment, counted from 0.
struct Locus {
  SegmentId segment;
  std::uint32_t offset;
};

/// Where one read lies.
struct Alignment {
  /// In the graph's direction, with gaps as in a ReadClass. Empty if the read was not placed.
  std::vector<SegmentId> segments;
  /// The read is of the other strand.
  bool is_reverse = false;
  /// The read's first base, which is one end of the fragment that was sequenced.
  std::optional<Locus> first_base;
  /// Each dead end that the read runs over, with its bases around there.
  std::vector<std::pair<SegmentId, std::string>> overhangs;
};

/// The nodes of many graphs in one numbering, with the links that were cut to open circles.
class SegmentGraph {
 public:
  struct Link {
    SegmentId head;
    /// At most the head's length, if that has a sequence.
    std::uint32_t overlap;
    bool is_cut;
  };
  struct Segment {
    std::uint32_t graph;
    /// Where it starts in `bases()`, and how many it has there.
    std::uint32_t start;
    std::uint32_t length;
    /// The same node in the first copy of a terminal repeat, or `none`.
    SegmentId original;
    /// The same segment on the other strand, if its graph has both; or `none`.
    SegmentId mirror;
    /// In its graph's units; 0 if it was not measured.
    Flow depth;
    bool is_reversed;
    /// Whether its graph is an opened circle of one strand, and whether that has cycles besides.
    bool is_in_circle = false;
    bool may_recur = false;
    bool has_copy = false;
    bool has_link_in = false;
    /// The most bases that it shares with a segment after it.
    std::uint32_t overlap_ahead = 0;
    /// If they are more than tuning::most_steps_ahead, in the order of their bases_after().
    std::vector<Link> links = {};
  };

  /// Returns the segment of the graph's node 0; the others follow. Throws Unsupported for a wrong
  /// tag, and then adds nothing.
  SegmentId add(const Instance& instance);

  SegmentId size() const { return static_cast<SegmentId>(segments_.size()); }
  std::uint32_t graph_count() const { return graphs_; }
  const Segment& operator[](SegmentId id) const { return segments_[id]; }
  /// The bases of all segments, in upper case.
  std::string_view bases() const { return bases_; }
  std::string_view bases(SegmentId id) const {
    return {bases_.data() + segments_[id].start, segments_[id].length};
  }
  /// The bases of the link's head, from the overlap on.
  std::string_view bases_after(const Link& link) const {
    return bases(link.head).substr(std::min(link.overlap, segments_[link.head].length));
  }
  /// The same read as the other strand has it. Its graph must have both.
  Alignment turned(const Alignment& read) const;
  Locus locus_of(std::uint32_t base) const;

 private:
  std::vector<Segment> segments_;
  std::string bases_;
  std::uint32_t graphs_ = 0;
};

}  // namespace mfd
