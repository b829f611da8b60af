#pragma once

#include "mfd/core/base/random.hpp"
#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// The constants of one run of the annealing. They hold no unit of flow: errors are measured in
/// mean weights.
struct AnnealingSettings {
  float miss_cost;
  /// The more paths an edge carries, the likelier a fit by chance, and the less it counts.
  float miss_crowding;
  float error_crowding;
  float lack_cost;
  /// An excess costs less than a lack, so that paths can push others aside.
  float excess_cost;
  float excess_fee;
  float noise;
  /// Draws routes toward the larger edge at a fork.
  float fork_bias;
  float highest_path_price;
  float lowest_path_price;
  float reweigh_chance;
  /// A new weight or a new path is accepted even if it costs this much more.
  float reweigh_bonus;
  float birth_bonus;
  /// How often a new weight is what an edge lacks, and not the flow of a light one.
  float lack_chance;
  /// How fast an edge with too much grows urgent, and what urgency adds to the cost of errors.
  float excess_urging;
  float error_urgency;
};

/// Blends two presets by how far the light edges lie below the median flow, and by chance.
AnnealingSettings choose_settings(const FlowGraph& graph, Random& random);

}  // namespace mfd
