#include "mfd/fit/transcripts/isoforms.hpp"

#include <cmath>

namespace mfd {
namespace {

using Amounts = std::vector<Transcript::Amount>;

void subtract(const Amounts& from, const Amounts& taken, Amounts& difference) {
  difference.clear();
  auto other = taken.begin();
  for (auto [id, value] : from) {
    for (; other != taken.end() && other->id < id; ++other)
      difference.push_back({other->id, -other->value});
    if (other != taken.end() && other->id == id) value -= other++->value;
    if (std::abs(value) > 1e-9F) difference.push_back({id, value});
  }
  for (; other != taken.end(); ++other) difference.push_back({other->id, -other->value});
}

}  // namespace

Isoforms::Isoforms(const ReadModel& model)
    : members{{&model.precursor,
               std::min(model.library.has_long_reads ? 1 : 1e-3, model.most_precursor)}},
      model_(&model) {}

void Isoforms::add_up() {
  means_ = model_->strays;
  expected_.assign(model_->shapes.size(), 0);
  for (const auto& [transcript, level] : members) {
    for (const auto [id, chance] : transcript->chances) means_[id] += level * chance;
    for (const auto [node, room] : transcript->room) expected_[node] += level * room;
  }
}

void Isoforms::settle(int rounds, std::size_t free) {
  const ReadModel& model = *model_;
  add_up();
  for (int round = 0; round < rounds; ++round) {
    // In place, these become each class's excess and each segment's bias.
    for (std::size_t id = 0; id < means_.size(); ++id) means_[id] = model.counts[id] / means_[id];
    for (std::size_t node = 0; node < expected_.size(); ++node)
      expected_[node] =
          (model.starting[node] + model.shapes[node]) / (expected_[node] + model.shapes[node]);
    double unrest = 0;
    for (auto& [transcript, level] : std::span(members).first(std::min(free, members.size()))) {
      double found = 0;
      double due = 1e-9;
      for (const auto [id, chance] : transcript->chances) found += means_[id] * chance;
      for (const auto [node, room] : transcript->room) due += expected_[node] * room;
      if (transcript != &model.precursor || level < model.most_precursor)
        unrest += level * (found - due) * (found - due) / due;
      // Every second step overshoots, which about halves their number.
      const double factor = found / due;
      level = std::max(1e-12, level * (round % 2 == 1 ? factor * std::sqrt(factor) : factor));
    }
    members.front().level = std::min(members.front().level, model.most_precursor);
    add_up();
    if (free == none && unrest < 2e-3 * model.severity) break;
  }
  cost_ = 0;
  for (std::size_t id = 0; id < means_.size(); ++id)
    cost_ += model.counts[id] * std::log(model.all_reads / means_[id]);
  for (std::size_t node = 0; node < expected_.size(); ++node)
    cost_ += (model.starting[node] + model.shapes[node]) *
             std::log1p(expected_[node] / model.shapes[node]);
  for (const Member& member : members) cost_ += member.transcript->cost;
}

Isoforms::Prospect Isoforms::prospect(const Transcript& transcript, std::size_t donor) const {
  const ReadModel& model = *model_;
  static thread_local Amounts chances;
  static thread_local Amounts rooms;
  static const Transcript nobody;
  const Transcript& other = donor == 0 ? nobody : *members[donor].transcript;
  subtract(transcript.chances, other.chances, chances);
  subtract(transcript.room, other.room, rooms);
  const auto mean_at = [&](double level, Transcript::Amount change) {
    return std::max(means_[change.id] + level * change.value, model.strays[change.id]);
  };
  const auto slope = [&](double level) {
    double sum = 0;
    for (const auto change : chances)
      sum += model.counts[change.id] * change.value / mean_at(level, change);
    for (const auto [node, room] : rooms)
      sum -= (model.starting[node] + model.shapes[node]) * room /
             (model.shapes[node] + expected_[node] + level * room);
    return sum;
  };
  const auto saving = [&](double level) {
    double sum = -transcript.cost;
    for (const auto change : chances)
      sum += model.counts[change.id] * std::log(mean_at(level, change) / means_[change.id]);
    for (const auto [node, room] : rooms)
      sum -= (model.starting[node] + model.shapes[node]) *
             std::log1p(level * room / (model.shapes[node] + expected_[node]));
    return sum;
  };
  double low = 0.3 / (transcript.total_room + 1);
  double high = members[donor].level;
  Prospect whole{-INFINITY, 0};
  if (donor == 0) {
    high = 0;
    for (const auto change : chances) high += model.counts[change.id] / transcript.total_room;
  } else {
    whole = {saving(high) + other.cost, high};
  }
  if (low >= high || slope(low) < 0) return whole;
  while (high > 1.3 * low) {
    const double middle = std::sqrt(low * high);
    (slope(middle) > 0 ? low : high) = middle;
  }
  const double level = std::sqrt(low * high);
  const double part = saving(level);
  return part > whole.saving ? Prospect{part, level} : whole;
}

}  // namespace mfd
