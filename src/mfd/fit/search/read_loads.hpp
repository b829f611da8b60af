#pragma once

#include <memory>

#include "mfd/fit/problem/fit_problem.hpp"

namespace mfd {

/// What one walk has to do with the reads: how often it holds each class, and passes each origin.
/// Only the counts of its chains matter, and not their order.
struct HeldReads {
  struct Entry {
    std::uint32_t id;
    float count;
  };

  HeldReads(const FitProblem& problem, const std::vector<Use>& uses);

  std::vector<Entry> classes;
  std::vector<Entry> origins;
};

/// The weight of the paths that hold each class, and of those that pass each origin.
struct ReadLoads {
  explicit ReadLoads(const ChainReads& reads)
      : holding(reads.classes().size()), passing(reads.origin_count()) {}

  void add(const HeldReads& held, double weight);
  double cost(const ChainReads& reads) const;

  std::vector<double> holding;
  std::vector<double> passing;
};

/// `whole - part`, without what rounding leaves where the two are the same.
inline double remainder_of(double whole, double part) {
  return whole - part > 1e-9 * whole ? whole - part : 0;
}

}  // namespace mfd
