#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "mfd/core/base/decimal.hpp"

namespace mfd {

using NodeId = std::uint32_t;
using EdgeId = std::uint32_t;

/// A flow or a weight, in units of the graph's last decimal place.
using Flow = std::int64_t;
/// Ten million edges of the largest flow overflow 64 bits, so sums over edges get 128.
using FlowSum = Int128;

/// The largest number that an input may hold. Paths may put more on an edge without an upper limit.
inline constexpr Flow max_flow = 1'000'000'000'000'000;
/// The high end that the input gives such an edge. For the solvers', see graph/unlimited_edges.hpp.
inline constexpr Flow no_limit = max_flow + 1;
/// Infinity to the solvers, which count in 64 bits. No claim may rest on it.
inline constexpr Flow flow_ceiling = Flow{1} << 57U;

inline constexpr std::size_t max_edges = 10'000'000;
inline constexpr std::size_t max_subpaths = 1'000'000;
inline constexpr std::size_t max_subpath_edges = 50'000'000;
inline constexpr std::size_t max_read_classes = 10'000'000;
inline constexpr int max_decimals = 6;
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// A number with a fixed point: `units` of the decimal place `places`.
struct Decimal {
  FlowSum units;
  int places;

  /// In units of another place, if that is exact and no more than `most`.
  std::optional<Flow> in_units_of(int other_places, Flow most = max_flow) const {
    if (other_places < places || units > most) return {};
    const FlowSum scaled = units * power_of_ten(other_places - places);
    return scaled > most ? std::nullopt : std::optional(static_cast<Flow>(scaled));
  }
};

/// An exact flow has low == high.
struct Edge {
  NodeId tail;
  NodeId head;
  Flow low;
  Flow high;

  bool is_unlimited() const { return high > max_flow; }
  /// It may carry any amount.
  bool is_unmeasured() const { return low == 0 && is_unlimited(); }
  /// Something was measured here, and a fit's paths put nothing on it.
  bool is_unexplained_by(FlowSum fitted) const { return low > 0 && fitted == 0; }
};

struct Range {
  Flow low;
  Flow high;
};

/// Consecutive edges, which may repeat in a graph with cycles. Edges, not nodes, so that parallel
/// edges stay apart.
using Route = std::vector<EdgeId>;

struct WeightedPath {
  Flow weight;
  Route route;
};

using Decomposition = std::vector<WeightedPath>;

/// Sorted edges. Without cycles, no route can use two of them.
using EdgeSet = std::vector<EdgeId>;
/// A route contains the subpath when it uses an edge of every set.
using Subpath = std::vector<EdgeSet>;

constexpr std::uint64_t pair_key(std::uint32_t first, std::uint32_t second) {
  return std::uint64_t{first} << 32U | second;
}

constexpr Flow divide_up(Flow dividend, Flow divisor) { return (dividend + divisor - 1) / divisor; }

}  // namespace mfd
