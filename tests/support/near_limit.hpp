#pragma once

#include <algorithm>

#include "mfd/core/model/instance.hpp"

namespace mfd::test {

struct Scaled {
  Instance instance;
  Flow factor;
};

/// The instance with its weights scaled up to max_flow. With `lifts_heaviest`, the heaviest edges
/// lose their weights first, so that they have to carry more than that. Any paths for the given
/// instance, scaled by the factor, suit this one too.
inline Scaled near_limit(const Instance& given, bool lifts_heaviest = true) {
  Instance instance{given.input, {}, given.is_no_flow};
  std::vector<Edge>& edges = instance.input.edges;
  const auto heaviest = [&] {
    Flow most = 1;
    for (const Edge& edge : edges)
      most = std::max(most, edge.is_unlimited() ? edge.low : edge.high);
    return most;
  };
  const Flow kept = lifts_heaviest ? heaviest() * 2 / 3 : max_flow;
  for (Edge& edge : edges) {
    if (edge.high > kept)
      edge = {edge.tail, edge.head, edge.low > kept || !given.input.intervals ? 0 : edge.low,
              no_limit};
  }
  const Flow factor = max_flow / heaviest();
  for (Edge& edge : edges) {
    edge.low *= factor;
    if (!edge.is_unlimited()) edge.high *= factor;
  }
  instance.problem = make_problem(instance.input);
  return {std::move(instance), factor};
}

}  // namespace mfd::test
