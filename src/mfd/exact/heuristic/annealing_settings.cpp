#include "mfd/exact/heuristic/annealing_settings.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace mfd {
namespace {

// Fitted by an evolution strategy, on simulated graphs of heavily overlapping paths: one kind with
// weights of one order of magnitude, and one with weights of three.
constexpr AnnealingSettings for_like_weights{.miss_cost = 9.7F,
                                             .miss_crowding = 0.94F,
                                             .error_crowding = 0.77F,
                                             .lack_cost = 0.6F,
                                             .excess_cost = 0.15F,
                                             .excess_fee = 0.9F,
                                             .noise = 0.7F,
                                             .fork_bias = 0.23F,
                                             .highest_path_price = 23,
                                             .lowest_path_price = 10,
                                             .reweigh_chance = 0.02F,
                                             .reweigh_bonus = 5.2F,
                                             .birth_bonus = 0.4F,
                                             .lack_chance = 0.95F,
                                             .excess_urging = 1.3F,
                                             .error_urgency = -0.3F};
constexpr AnnealingSettings for_unlike_weights{.miss_cost = 6.2F,
                                               .miss_crowding = 0.4F,
                                               .error_crowding = 1.23F,
                                               .lack_cost = 1.4F,
                                               .excess_cost = 0.3F,
                                               .excess_fee = 0.3F,
                                               .noise = 0.88F,
                                               .fork_bias = -0.05F,
                                               .highest_path_price = 26,
                                               .lowest_path_price = 11.5F,
                                               .reweigh_chance = 0.29F,
                                               .reweigh_bonus = 3.2F,
                                               .birth_bonus = 3.5F,
                                               .lack_chance = 0.22F,
                                               .excess_urging = 0.4F,
                                               .error_urgency = 0.35F};

}  // namespace

AnnealingSettings choose_settings(const FlowGraph& graph, Random& random) {
  std::vector<Flow> flows;
  for (const Edge& edge : graph.edges()) flows.push_back(std::max<Flow>(1, edge.low));
  std::ranges::sort(flows);
  const float spread = std::log(static_cast<float>(flows[flows.size() / 2]) /
                                static_cast<float>(flows[flows.size() / 10]));
  const float share = std::clamp((spread - 2.25F) / 1.5F + 0.6F * random.fraction(), 0.0F, 1.0F);
  using Numbers = std::array<float, sizeof(AnnealingSettings) / sizeof(float)>;
  auto numbers = std::bit_cast<Numbers>(for_like_weights);
  std::ranges::transform(numbers, std::bit_cast<Numbers>(for_unlike_weights), numbers.begin(),
                         [&](float like, float unlike) { return std::lerp(like, unlike, share); });
  auto settings = std::bit_cast<AnnealingSettings>(numbers);
  if (graph.is_exact()) return settings;
  // With intervals each move adjusts the weight anyway, so a small excess matters less.
  settings.reweigh_chance *= 0.3F;
  settings.error_urgency *= 0.3F;
  settings.excess_cost *= 0.6F;
  settings.excess_fee *= 0.6F;
  settings.noise *= 1.3F;
  return settings;
}

}  // namespace mfd
