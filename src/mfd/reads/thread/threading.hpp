#pragma once

// The order of work in mfd-thread.
//
//   1. Segments   the nodes of all graphs, in one numbering             thread/segment_graph
//   2. Reads      aligned here, or by another program                   thread/aligner, thread/gaf
//   3. Classes    reads that cover the same nodes are counted together  thread/read_tally
//   4. Errors     rare variants that go with no other are marked        thread/lone_variants
//   5. Gaps       reads close those that the cutoff left in a strain    thread/patches, thread/mend
//   6. Circles    one that is a linear genome gets its two ends back    thread/circle,
//   thread/unroll

#include "mfd/core/model/record.hpp"
#include "mfd/reads/thread/circle.hpp"
#include "mfd/reads/thread/patches.hpp"

namespace mfd {

/// All that the reads have shown, to be put on the records.
class ThreadedReads {
 public:
  /// The graph must outlive it.
  ThreadedReads(const SegmentGraph& segments, ReadTally tally);

  const ReadTally& tally() const { return tally_; }
  std::size_t splinters() const;
  std::size_t lone_variants() const;

  /// Adds the reads to those that the record has, whose nodes are the segments from `first` on.
  /// With `may_change_graph` it closes gaps, and a circle that shows a terminal repeat becomes
  /// linear. Call it once a record.
  void add_to(Record& record, SegmentId first, bool may_change_graph);

 private:
  bool close_gaps(Record& record, SegmentId first, std::optional<Circle>& circle);

  const SegmentGraph& segments_;
  ReadTally tally_;
  std::vector<std::vector<ReadClass>> classes_;
  Flags is_lone_;
  std::vector<std::vector<Patch>> patches_;
};

}  // namespace mfd
