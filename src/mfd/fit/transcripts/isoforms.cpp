#include "mfd/fit/transcripts/isoforms.hpp"

#include <cassert>
#include <cmath>

#include "mfd/core/base/fast_log.hpp"

namespace mfd {
namespace {

using Amounts = std::vector<Amount>;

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

std::vector<Isoform> first_precursors(const ReadModel& model) {
  std::vector<Isoform> precursors;
  precursors.reserve(model.precursors.size());
  for (const Transcript& precursor : model.precursors)
    precursors.push_back(
        {&precursor, std::min(model.law->constants.first_precursor_level, precursor.most_level)});
  return precursors;
}

double first_level(const ReadModel& model, const Transcript& transcript) {
  double reads = 0;
  for (const Amount held : transcript.chances) reads += model.counts[held.id];
  return 0.1 * reads / transcript.effective_length;
}

void Background::add(const Isoform& isoform) {
  for (const auto [id, chance] : isoform.transcript->chances) means[id] += isoform.level * chance;
  for (const auto [node, places] : isoform.transcript->starts)
    expected[node] += isoform.level * places;
}

void Isoforms::span_members() {
  NodeRange all = members.front().transcript->extent;
  for (const Isoform& member : members) all = all.with(member.transcript->extent);
  first_node_ = all.first;
  first_class_ = model_->first_class(all.first);
  expected_.resize(all.last + 1 - all.first);
  means_.resize(model_->first_class(all.last + 1) - first_class_);
}

void Isoforms::add_up() {
  std::copy_n(background_->means.begin() + first_class_, means_.size(), means_.begin());
  std::copy_n(background_->expected.begin() + first_node_, expected_.size(), expected_.begin());
  for (const auto& [transcript, level, shares] : members) {
    for (const auto [id, chance] : transcript->chances) means_[id - first_class_] += level * chance;
    for (const auto [node, places] : transcript->starts)
      expected_[node - first_node_] += level * places;
  }
}

void Isoforms::fit_levels(int rounds, std::size_t free) {
  span_members();
  add_up();
  const auto counts = std::span(model_->counts).subspan(first_class_);
  const auto starting = std::span(model_->starting).subspan(first_node_);
  const auto shapes = std::span(model_->shapes).subspan(first_node_);
  const double least_unrest = model_->calm * model_->severity(members.front().transcript->extent);
  const std::optional<SampleSplit>& split = model_->split;
  for (Isoform& member : members) {
    if (!split || !member.shares.empty()) continue;
    const std::span<const float> usual =
        split->usual(model_->deepest_stretch(member.transcript->extent));
    member.shares.assign(usual.begin(), usual.end());
  }
  for (int round = 0; round < rounds; ++round) {
    // In place, these become each class's excess and each segment's bias.
    for (std::size_t at = 0; at < means_.size(); ++at) means_[at] = counts[at] / means_[at];
    for (std::size_t at = 0; at < expected_.size(); ++at)
      expected_[at] = (starting[at] + shapes[at]) / (expected_[at] + shapes[at]);
    double unrest = 0;
    for (auto& [transcript, level, shares] :
         std::span(members).first(std::min(free, members.size()))) {
      double found = 0;
      double due = 1e-9;
      for (const auto [id, chance] : transcript->chances)
        found += means_[id - first_class_] * chance;
      for (const auto [node, places] : transcript->starts)
        due += expected_[node - first_node_] * places;
      if (level < transcript->most_level) unrest += level * (found - due) * (found - due) / due;
      // Every second step overshoots, which about halves their number.
      const double factor = found / due;
      level = std::max(1e-12, level * (round % 2 == 1 ? factor * std::sqrt(factor) : factor));
      level = std::min(level, transcript->most_level);
    }
    // The shares take most of the time, and after their first steps they move little.
    if (split && (round == 0 || round % 2 == 1)) split->improve(members, classes());
    add_up();
    if (free == none && unrest < least_unrest) break;
  }
  cost_ = 0;
  for (std::size_t at = 0; at < means_.size(); ++at)
    cost_ += counts[at] * fast_log(background_->means[first_class_ + at] / means_[at]);
  for (std::size_t at = 0; at < expected_.size(); ++at) {
    const double others = background_->expected[first_node_ + at];
    cost_ +=
        (starting[at] + shapes[at]) * std::log1p((expected_[at] - others) / (shapes[at] + others));
  }
  for (const Isoform& member : members) cost_ += member.transcript->cost;
  if (split)
    cost_ += model_->weight_of_samples(members.front().transcript->extent) *
             split->cost(members, classes());
  assert(!std::isnan(cost_));
}

void Isoforms::refine_shares(int rounds) {
  for (int round = 0; model_->split && round < rounds; ++round)
    model_->split->improve(members, classes());
}

Isoforms::Prospect Isoforms::prospect(const Transcript& transcript, std::size_t donor) const {
  const ReadModel& model = *model_;
  static thread_local Amounts chances;
  static thread_local Amounts starts;
  static const Transcript nobody;
  const Transcript& other = donor == 0 ? nobody : *members[donor].transcript;
  subtract(transcript.chances, other.chances, chances);
  subtract(transcript.starts, other.starts, starts);
  // The samples may pay for a transcript that all reads together do not.
  const double cost = transcript.cost / model.weight_of_samples(members.front().transcript->extent);
  const auto mean_at = [&](double level, Amount change) {
    return std::max(mean(change.id) + level * change.value, model.strays[change.id]);
  };
  const auto slope = [&](double level) {
    double sum = 0;
    for (const auto change : chances)
      sum += model.counts[change.id] * change.value / mean_at(level, change);
    for (const auto [node, places] : starts)
      sum -= (model.starting[node] + model.shapes[node]) * places /
             (model.shapes[node] + expected(node) + level * places);
    return sum;
  };
  const auto saving = [&](double level) {
    double sum = -cost;
    for (const auto change : chances)
      sum += model.counts[change.id] * fast_log(mean_at(level, change) / mean(change.id));
    for (const auto [node, places] : starts)
      sum -= (model.starting[node] + model.shapes[node]) *
             fast_log(1 + level * places / (model.shapes[node] + expected(node)));
    return sum;
  };
  double low = 0.3 / (transcript.effective_length + 1);
  double high = members[donor].level;
  Prospect whole{-INFINITY, 0};
  if (donor == 0) {
    high = 0;
    for (const auto change : chances) high += model.counts[change.id] / transcript.effective_length;
  } else {
    whole = {saving(high) + other.cost + cost - transcript.cost, high};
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
