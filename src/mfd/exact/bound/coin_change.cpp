#include "mfd/exact/bound/coin_change.hpp"

#include <algorithm>

#include "mfd/exact/bound/tuning.hpp"

namespace mfd {

std::vector<Flow> fewest_coins(const FlowGraph& graph, const std::vector<Flow>& weights,
                               Budget& budget) {
  constexpr std::uint32_t impossible = none - 1;
  // Coins that pass the low end by the largest coin would still reach it with one coin less.
  const auto last_amount = [&](const Edge& edge) {
    return std::min(edge.high, edge.low + weights.back());
  };
  Flow largest = 0;
  for (const Edge& edge : graph.edges()) {
    if (last_amount(edge) <= tuning::most_coin_change_steps / std::ssize(weights))
      largest = std::max(largest, last_amount(edge));
  }
  std::vector<std::uint32_t> table(largest + 1, impossible);
  table[0] = 0;
  for (const Flow weight : weights) {
    for (Flow amount = weight; amount <= largest; ++amount)
      table[amount] = std::min(table[amount], table[amount - weight] + 1);
  }
  budget.spend(table.size() * weights.size() / 4);

  std::vector<Flow> fewest(graph.edge_count());
  for (EdgeId id = 0; id < graph.edge_count() && !budget.expired(); ++id) {
    const Edge& edge = graph.edge(id);
    if (last_amount(edge) > largest) continue;
    const std::uint32_t coins =
        *std::min_element(table.begin() + edge.low, table.begin() + last_amount(edge) + 1);
    fewest[id] = coins == impossible ? edge.high + 1 : coins;
    budget.spend(static_cast<Ticks>(last_amount(edge) - edge.low) / 4);
  }
  return fewest;
}

}  // namespace mfd
