#pragma once

#include "mfd/core/model/instance.hpp"
#include "mfd/core/model/reads.hpp"

namespace mfd {

/// Finds the copies of a terminal repeat that a run of nodes lies on, whichever copies it names.
class CopyChooser {
 public:
  /// The instance must outlive it.
  explicit CopyChooser(const Instance& instance);

  /// The earliest that are linked, and follow each other across gaps. Empty if there are none, as
  /// for a run from before the genome's start to past its end.
  NodeList choose(const NodeList& nodes) const;

 private:
  NodeId first_copy(NodeId node) const;
  NodeId rank(NodeId node) const;

  const Instance& instance_;
  RepeatCopies copies_;
  EdgeFinder edges_;
  ExtraFinder extras_;
};

}  // namespace mfd
