#pragma once

// The likelihood of reads. How many reads start at a place is a matter of depth, which the weights
// measure, with all its drift and bias. So reads are asked only where they go from there: a read
// follows each path through its origin with a chance in proportion to the path's weight.

#include <cmath>

#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/fit/likelihood/tuning.hpp"

namespace mfd {

/// A class of reads in terms of the problem's edges.
struct ReadRoutes {
  double count;
  /// Where they start: a path may take any of these.
  EdgeSet origin;
  /// The ways in which a path can hold them, by taking all edges of one. Each starts in the origin.
  /// The mirror image of one starts there too, so it lists its edges backward.
  /// A walk with n passes of an edge can hold n - m + 1 reads that take it m times.
  std::vector<Route> placements;
};

/// A read is cut short before a gap that leads backward, as no path can hold it whole.
std::vector<ReadRoutes> resolve_reads(const Instance& instance);

/// For each edge of the problem, how far it is believed: 1, unless it is a node that is tagged as a
/// lone variant. Empty if there are no reads.
std::vector<double> credit_of_edges(const InputGraph& graph);

/// The chance of a read, from the weight of the paths that hold it and of those through its origin.
inline double read_chance(double holding, double passing) {
  return (tuning::stray_share + (passing > 0 ? holding / passing : 0)) / (1 + tuning::stray_share);
}

/// The negative log-likelihood of the instance's reads.
double cost_of_reads(const Instance& instance, const CountedWalks& walks);

/// For a graph of which nothing was measured: its edges weigh as many as the reads that take them.
void weigh_by_reads(InputGraph& graph, const Mirrors& mirrors);

}  // namespace mfd
