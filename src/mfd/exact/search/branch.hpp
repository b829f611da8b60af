#pragma once

#include <functional>
#include <vector>

#include "mfd/exact/bound/groupings.hpp"
#include "mfd/exact/search/model.hpp"

namespace mfd {

using PathId = std::uint32_t;

/// One choice of the search, on one of its two sides.
struct Choice {
  enum class Kind : std::uint8_t {
    grouping,  ///< the next pair of cuts has one up to index `value`; flipped, a later one
    route,     ///< `path` uses `row`; flipped, it does not
    weight,    ///< `path` weighs at most `value`; flipped, more
    share,     ///< the free `path` uses `row`; flipped, no free path of its class does
  };

  Kind kind = Kind::route;
  PathId path = 0;
  RowId row = none;
  Flow value = 0;
  bool flipped = false;
  /// The other side is still to be searched.
  bool open = true;
};

/// A part of the search tree: all that lies below these choices, and their open other sides.
using Branch = std::vector<Choice>;

/// How often each row has ended a branch. Rows that fail often are decided first.
using FailureCounts = std::vector<float>;

enum class Outcome : std::uint8_t { found, refuted, paused };

/// What a decomposition must not be, to count as found.
struct Exclusion {
  /// No path may contain it, unless it is empty.
  Subpath subpath;
  /// If set, it gets each decomposition, and none counts: the search goes on until it has met all.
  /// Many threads may call it.
  std::function<void(Decomposition)> collect = {};
};

/// A search of the branch for a decomposition into exactly k paths, for about `ticks` of work.
struct Exploration {
  const SearchModel& model;
  std::size_t k;
  const Cases& cases;
  /// After a pause, what remains to be searched.
  Branch& branch;
  FailureCounts& failures;
  Ticks ticks;
  Budget& budget;
  Decomposition& found;
  const Exclusion* exclusion = nullptr;
};

/// The search is compiled for each of these. All of them give the same result.
enum class Instructions : std::uint8_t { portable, avx2, avx512 };

Instructions widest_instructions();

Outcome explore(Exploration request, Instructions instructions = widest_instructions());

Outcome explore_avx2(Exploration& request);
Outcome explore_avx512(Exploration& request);

}  // namespace mfd
