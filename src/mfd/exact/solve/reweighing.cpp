#include "mfd/exact/solve/reweighing.hpp"

#include <cassert>

#include "mfd/exact/solve/neighbourhood.hpp"
#include "mfd/exact/solve/tuning.hpp"

namespace mfd {

bool Reweighing::can_take(const Problem& problem, std::size_t walks) {
  return walks >= 2 && WalkSearch::can_search(problem, walks) &&
         walks * (problem.graph.edge_count() + problem.subpaths.size()) <= tuning::most_reweighed;
}

bool Reweighing::is_stalled() const { return failed_tries_ > tuning::tries_until_stalled; }

std::vector<WalkSlot> Reweighing::choose_slots(Decomposition walks) {
  const EdgeId edge_count = problem_.graph.edge_count();
  sort_by_trust(walks, edge_count, random_);
  const std::vector<std::uint32_t> users = paths_on_edges(walks, edge_count);
  // The pieces of one true walk meet on edges that few others use.
  std::vector<float> rarity(edge_count);
  for (const EdgeId id : walks.back().route) rarity[id] = 1 / static_cast<float>(users[id]);
  walks.pop_back();
  std::vector<std::pair<float, const WeightedPath*>> by_likeness;
  for (const WeightedPath& walk : walks) {
    float likeness = 0.1F;
    for (const EdgeId id : walk.route) likeness += rarity[id] * rarity[id];
    const float chance = random_.fraction();
    by_likeness.emplace_back(likeness * (1 + chance * random_.fraction()), &walk);
  }
  std::ranges::sort(by_likeness);

  most_new_weights_ = std::min(most_new_weights_, static_cast<float>(walks.size()));
  by_likeness.resize(walks.size() - 1 - random_.below(static_cast<std::size_t>(most_new_weights_)));
  const std::size_t leap = std::min(leap_, by_likeness.size());
  by_likeness.resize(by_likeness.size() - leap);
  std::vector<WalkSlot> slots;
  for (const auto& [likeness, walk] : by_likeness) {
    slots.push_back({.weight = {walk->weight, walk->weight}});
    std::ranges::copy_if(walk->route, std::back_inserter(slots.back().pinned),
                         [&](EdgeId id) { return users[id] == 1; });
  }
  // A weight that no edge shows may be wrong, and many such weights can trade places in too many
  // ways. On other graphs they are right all the same, so the tries change sides when one fails.
  if (doubts_hidden_weights_)
    std::erase_if(slots, [](const WalkSlot& slot) { return slot.pinned.empty(); });
  slots.resize(walks.size() - leap, {.is_alike = true});
  return slots;
}

Outcome Reweighing::advance(const Decomposition& walks, Ticks slice, Budget& budget) {
  const Ticks size = walks.size() * problem_.graph.edge_count();
  budget.spend(size);
  if (!can_take(problem_, walks.size())) return Outcome::refuted;
  if (!search_ || search_->slot_count() >= walks.size()) {
    failures_.clear();
    search_.emplace(problem_, choose_slots(walks), failures_, random_.next());
    ticks_left_ = static_cast<Ticks>(patience_ * tuning::reweighing_ticks) * size;
  }
  assert(0 < search_->slot_count() && search_->slot_count() < walks.size());
  slice = std::min(slice, ticks_left_);
  const Outcome outcome = search_->advance(slice, budget);
  ticks_left_ -= slice;
  if (outcome == Outcome::paused && ticks_left_ > 0) return outcome;

  if (outcome == Outcome::found) found_ = search_->walks();
  search_.reset();
  failed_tries_ = outcome == Outcome::found ? 0 : failed_tries_ + 1;
  leap_ = outcome == Outcome::found ? leap_ + 1 : leap_ / 3;
  doubts_hidden_weights_ ^= outcome != Outcome::found;
  if (outcome == Outcome::refuted) most_new_weights_ *= tuning::new_weights_growth;
  if (outcome != Outcome::paused) return outcome;
  most_new_weights_ = std::max(2.0F, most_new_weights_ / tuning::patience_growth);
  patience_ *= tuning::patience_growth;
  return Outcome::refuted;
}

}  // namespace mfd
