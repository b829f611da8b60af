#pragma once

#include "mfd/fit/transcripts/isoform_search.hpp"

namespace mfd {

/// Searches the stretches one by one from the deepest, while the transcripts that lie elsewhere
/// stay as they are. So each stretch has its own limit on work, and its result does not depend on
/// those far from it.
class StretchSweep {
 public:
  explicit StretchSweep(ReadModel& model)
      : model_(model), found_(first_precursors(model)), is_searched_(found_.size()) {}

  /// False if a limit cut a search short.
  bool run(std::size_t most_transcripts, std::size_t effort, Budget& budget);
  /// The precursors, and then the transcripts. They last as long as the sweep.
  const std::vector<Isoform>& found() const { return found_; }

 private:
  std::vector<Isoform> take_out(std::size_t stretch);
  Background background() const;

  ReadModel& model_;
  IsoformSearch::Store store_;
  std::vector<Isoform> found_;
  Flags is_searched_;
};

}  // namespace mfd
