#pragma once

// The likelihood of reads. How many reads start at a place is a matter of depth, which the weights
// measure, with all its drift and bias. So reads are asked only where they go from there: a read
// follows each path through its origin with a chance in proportion to the path's weight.

#include <cmath>

#include "mfd/core/graph/walks.hpp"
#include "mfd/core/model/instance.hpp"

namespace mfd {

// Chosen on simulated mixes and on the sirv set. A change needs a new revision of the likelihood.
namespace tuning {
/// The share of the reads from one place that go astray in any one way, by errors and chimeras.
inline constexpr double stray_share = 0.001;
/// What a read counts that may be from either copy of a terminal repeat, whose depths may differ.
inline constexpr double credit_in_repeat = 0.2;
/// What the depth and the reads of a lone variant count: enough for a path that is there anyway to
/// take it.
inline constexpr double credit_of_lone_variant = 0.1;
/// Ways through a read's nodes, by parallel edges and the like, that are told apart.
inline constexpr std::size_t most_placements = 16;
}  // namespace tuning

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

/// For each edge of the problem, how far it is believed: 1, unless reads show that it is a lone
/// variant.
std::vector<double> credit_of_edges(const InputGraph& graph);

/// The chance of a read, from the weight of the paths that hold it and of those through its origin.
inline double read_chance(double holding, double passing) {
  return (tuning::stray_share + (passing > 0 ? holding / passing : 0)) / (1 + tuning::stray_share);
}

/// The negative log-likelihood of the instance's reads.
double cost_of_reads(const Instance& instance, const CountedWalks& walks);

/// If nothing was measured but there are reads: the graph with edges that weigh as many as take
/// them.
std::optional<InputGraph> weigh_by_reads(const Instance& instance);

}  // namespace mfd
