#include "mfd/fit/transcripts/sample_split.hpp"

#include <numeric>

#include "mfd/core/base/fast_log.hpp"
#include "mfd/fit/transcripts/isoforms.hpp"
#include "mfd/fit/transcripts/tuning.hpp"

namespace mfd {
namespace {

bool are_alike(const Library& one, const Library& other) {
  const auto are_close = [](double bases, double others) {
    return std::max(bases, others) <= tuning::like_lengths * std::min(bases, others);
  };
  return are_close(one.read_length, other.read_length) &&
         are_close(one.fragment_length, other.fragment_length);
}

/// Rows are whole multiples of this, so that the processor takes so many columns at once.
constexpr std::size_t lanes = 4;

void add_times(float* __restrict sums, const float* __restrict row, float factor,
               std::size_t columns) {
  for (std::size_t at = 0; at < columns / lanes * lanes; ++at) sums[at] += factor * row[at];
}

}  // namespace

SampleSplit::SampleSplit(const Gene& gene) : samples_(gene.samples.size()) {
  // The columns go by lengths and names, so nothing depends on the order in which the samples came.
  std::vector<std::size_t> order(samples_);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t at) {
    const auto& [name, library] = gene.samples[at];
    return std::tie(library.read_length, library.fragment_length, name);
  });
  group_starts_ = {0};
  for (std::size_t column = 1; column < samples_; ++column) {
    if (!are_alike(gene.samples[order[group_starts_.back()]].library,
                   gene.samples[order[column]].library))
      group_starts_.push_back(column);
  }
  columns_ = (samples_ + group_starts_.size() + lanes - 1) / lanes * lanes;
  group_starts_.push_back(samples_);

  counts_.resize(gene.reads.size() * columns_);
  usual_.resize(gene.stretches.size() * columns_, 0.01F);
  for (const ReadClass& reads : gene.reads) {
    float* const row = &counts_[stretch_of_class_.size() * columns_];
    std::ranges::transform(order, row, [&](std::size_t sample) {
      return static_cast<float>(reads.by_sample[sample]);
    });
    add_up_groups(row);
    add_times(&usual_[stretch_of_class_.emplace_back(gene.segments[reads.nodes.front()].stretch) *
                      columns_],
              row, 1, columns_);
  }
  for (float* row = usual_.data(); row != usual_.data() + usual_.size(); row += columns_) {
    const float all = std::accumulate(row, row + samples_, 0.0F);
    for (float& share : std::span(row, samples_)) share /= all;
    add_up_groups(row);
  }
  for (std::size_t id = 0; id < gene.reads.size(); ++id)
    usual_cost_.push_back(cost_of_class(id, &usual_[stretch_of_class_[id] * columns_]));
}

void SampleSplit::add_up_groups(float* row) const {
  for (std::size_t group = 0; group + 1 < group_starts_.size(); ++group)
    row[samples_ + group] = std::reduce(row + group_starts_[group], row + group_starts_[group + 1]);
}

double SampleSplit::cost_of_class(std::size_t id, const float* means) const {
  const float* const counts = &counts_[id * columns_];
  double cost = 0;
  for (std::size_t column = 0; column < columns_; ++column) {
    if (counts[column] > 0)
      cost += (column < samples_ ? -1 : 1) * counts[column] * fast_log(means[column]);
  }
  return cost;
}

// The result lasts until the next call.
std::vector<float>& SampleSplit::means_of(std::span<const Isoform> members, Classes classes) const {
  static thread_local std::vector<float> means;
  means.assign(classes.background.size() * columns_, 0);
  for (std::size_t at = 0; at < classes.background.size(); ++at)
    add_times(&means[at * columns_], &usual_[stretch_of_class_[classes.first + at] * columns_],
              static_cast<float>(classes.background[at]), columns_);
  for (const Isoform& member : members) {
    for (const auto [id, chance] : member.transcript->chances)
      add_times(&means[(id - classes.first) * columns_], member.shares.data(),
                static_cast<float>(member.level) * chance, columns_);
  }
  return means;
}

void SampleSplit::improve(std::span<Isoform> members, Classes classes) const {
  std::vector<float>& excess = means_of(members, classes);
  const float* const counts = counts_.data() + classes.first * columns_;
  for (std::size_t at = 0; at < excess.size(); ++at) excess[at] = counts[at] / excess[at];

  static thread_local std::vector<float> found;
  for (Isoform& member : members) {
    found.assign(columns_, 1e-9F);
    for (const auto [id, chance] : member.transcript->chances)
      add_times(found.data(), &excess[(id - classes.first) * columns_], chance, columns_);
    float* const shares = member.shares.data();
    for (std::size_t group = 0; group + 1 < group_starts_.size(); ++group) {
      const float per_due = 1 / found[samples_ + group];
      for (std::size_t column = group_starts_[group]; column < group_starts_[group + 1]; ++column) {
        // The step overshoots, which about halves their number. A share that reached 0 could never
        // come back.
        const float factor = found[column] * per_due;
        shares[column] = std::max(shares[column] * factor * (0.5F + 0.5F * factor), 1e-5F);
      }
    }
    add_up_groups(shares);
    const float all = std::reduce(shares + samples_, shares + samples_ + group_starts_.size() - 1);
    for (const float scale = 1 / all; float& share : member.shares) share *= scale;
    member.level = std::min(member.level * all, member.transcript->most_level);
  }
}

double SampleSplit::cost(std::span<const Isoform> members, Classes classes) const {
  const std::vector<float>& means = means_of(members, classes);
  double cost = 0;
  for (std::size_t at = 0; at < classes.background.size(); ++at)
    cost +=
        cost_of_class(classes.first + at, &means[at * columns_]) - usual_cost_[classes.first + at];
  // Each share is one more number that can follow chance, as far as its sample has reads. Those of
  // a group add up to a given sum.
  for (const Isoform& member : members.subspan(1)) {
    for (std::size_t column = 0; column < samples_ + group_starts_.size() - 1; ++column) {
      const double reads = member.reads() * member.shares[column];
      cost +=
          (column < samples_ ? 1 : -1) *
          (member.transcript->is_known ? tuning::cost_of_a_known_share : tuning::cost_of_a_share) *
          reads / (reads + 1);
    }
  }
  return cost;
}

}  // namespace mfd
