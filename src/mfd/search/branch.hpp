#pragma once

#include <vector>

#include "mfd/search/model.hpp"
#include "mfd/search/path_set.hpp"

namespace mfd {

/// One choice of the search, on its first side or, once that has failed, on the other.
struct Choice {
  enum class Kind : std::uint8_t {
    route,   ///< `path` uses `row`; or not
    weight,  ///< `path` weighs at most `value`; or more
    share,   ///< no further path uses the anchor `row`; or the free `path` does
  };

  Kind kind;
  PathId path;
  RowId row;
  Flow value = 0;
  bool flipped = false;
  /// The other side is still to be searched.
  bool open = true;
};

/// A part of the search tree: all that lies below these choices, and their open other sides.
using Branch = std::vector<Choice>;

/// How often each row has ended a branch. Rows that fail often are decided first.
using FailureCounts = std::vector<float>;

enum class Outcome { found, refuted, paused };

/// Searches the branch for a decomposition into exactly k paths, for about `ticks` of work.
/// When it pauses, `branch` is what remains to be searched.
Outcome explore(const SearchModel& model, std::size_t k, Branch& branch, FailureCounts& failures,
                Ticks ticks, Budget& budget, Decomposition& found);

}  // namespace mfd
