#pragma once

#include "mfd/core/base/budget.hpp"
#include "mfd/exact/heuristic/annealing_settings.hpp"

namespace mfd {

/// Noisy local search over paths that need not add up yet.
///
/// An edge costs nothing where the sum of its paths is right, and else a fixed amount plus the
/// size of the error; each path has a price too. A move takes one path out, perhaps gives it the
/// weight that some edge lacks, and puts it back on its cheapest route under noise. Light edges
/// lock their paths in first, and the exact region grows from there like a crystal. An edge that
/// stays wrong costs ever more, which breaks up fits that are owed to chance.
class Annealing {
 public:
  /// `least_paths` is a lower bound, which sets the scale of the weights.
  Annealing(const FlowGraph& graph, std::size_t least_paths, Random random);

  /// Moves each path once, and tries a few new ones.
  void sweep(Budget& budget);

  /// The paths, plus the edges on which they do not add up.
  std::size_t disorder() const;
  bool adds_up() const { return disorder() == paths_.size(); }

  /// The paths that fit under the flow together, the most trusted first.
  Decomposition fitting_paths() const;

 private:
  bool is_wrong(EdgeId id) const;
  void price_edges(Flow exact_weight, const float* noise);
  float cheapest_route(Flow weight, Route& route);
  void shift(const WeightedPath& path, Flow sign);
  Flow propose_weight();
  Flow weight_within_leeway(const WeightedPath& path);
  void move_path(std::size_t index);
  void try_new_path();
  void update_urgency();

  const FlowGraph& graph_;
  bool has_intervals_;
  std::size_t least_paths_;
  Random random_;
  AnnealingSettings settings_;
  float mean_weight_ = 0;
  float path_price_;
  Decomposition paths_;
  /// Each edge's low end less what its paths carry.
  std::vector<Flow> lack_;

  // These hold a value for each edge, in a form that the compiler can vectorise.
  std::vector<float> rough_lack_;
  std::vector<std::uint32_t> lack_bits_;
  std::vector<float> leeway_;
  std::vector<float> capacity_;
  std::vector<float> miss_cost_;
  std::vector<float> error_cost_;
  std::vector<float> urgency_;
  std::vector<float> bias_;
  std::vector<float> cost_;
  /// A route takes its noise from a window of this.
  std::vector<float> noise_;

  std::vector<float> onward_cost_;
  std::vector<EdgeId> onward_edge_;
  Route trial_;
  std::vector<std::pair<Range, float>> weight_offers_;
  Ticks routes_found_ = 0;
};

}  // namespace mfd
