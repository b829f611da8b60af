#pragma once

#include "mfd/fit/transcripts/read_model.hpp"

namespace mfd {

/// A transcript with its level.
struct Isoform {
  const Transcript* transcript;
  double level;
  /// If the model tells samples apart: the share of the level in each, as a row of SampleSplit.
  /// fit_levels() sets it if it is empty.
  std::vector<float> shares = {};

  double reads() const { return level * transcript->effective_length; }
};

/// One for each stretch, at the level from which it is fitted.
std::vector<Isoform> first_precursors(const ReadModel& model);

/// A level from which to fit a transcript among many: as if it had a tenth of the reads that it
/// holds.
double first_level(const ReadModel& model, const Transcript& transcript);

/// What the reads have to be explained by besides some transcripts: strays, and other transcripts.
struct Background {
  /// Strays alone.
  explicit Background(const ReadModel& model)
      : means(model.strays), expected(model.shapes.size()) {}

  void add(const Isoform& isoform);

  /// As in Isoforms, but for the whole graph.
  std::vector<double> means;
  std::vector<double> expected;
};

/// Transcripts with their levels, and what they cost together. The first is a precursor. The work
/// follows the nodes that they span, and not the graph. All that it is given must outlive it.
class Isoforms {
 public:
  /// What a new transcript would save, at the level that saves most.
  struct Prospect {
    double saving;
    double level;
  };

  Isoforms(const ReadModel& model, const Background& background, std::vector<Isoform> first)
      : members(std::move(first)), model_(&model), background_(&background) {}

  /// Moves the levels towards the likeliest, by expectation and maximisation, and sets the cost. If
  /// only the first `free` may move, all rounds are run, so that rounding cannot change the course.
  void fit_levels(int rounds, std::size_t free = none);
  /// After fit_levels(), which stops once all samples together are fitted: goes on with their
  /// shares. The cost is not updated.
  void refine_shares(int rounds);
  /// For a transcript that takes its level from a member, or from nobody if that is 0, while all
  /// other levels stay. It needs fit_levels() since the last change.
  Prospect prospect(const Transcript& transcript, std::size_t donor) const;

  /// Less that of the background alone.
  double cost() const { return cost_; }
  /// The mean count of a class, up to a factor of its own.
  double mean(std::uint32_t read_class) const {
    const std::uint32_t at = read_class - first_class_;
    return at < means_.size() ? means_[at] : background_->means[read_class];
  }
  /// The reads that a member accounts for, which unlike its level hold no guess at the bias.
  double reads_of(const Isoform& member) const {
    double reads = 0;
    for (const auto [id, chance] : member.transcript->chances)
      reads += model_->counts[id] * chance / mean(id);
    return reads * member.level;
  }
  /// How many classes the members span.
  std::size_t class_count() const { return means_.size(); }

  std::vector<Isoform> members;

 private:
  /// The reads that would start in a segment without its bias.
  double expected(NodeId node) const {
    const std::uint32_t at = node - first_node_;
    return at < expected_.size() ? expected_[at] : background_->expected[node];
  }
  SampleSplit::Classes classes() const {
    return {first_class_, std::span(background_->means).subspan(first_class_, means_.size())};
  }
  void span_members();
  void add_up();

  const ReadModel* model_;
  const Background* background_;
  /// For the classes and the segments that the members span, from these on.
  std::uint32_t first_class_ = 0;
  NodeId first_node_ = 0;
  std::vector<double> means_;
  std::vector<double> expected_;
  double cost_ = 0;
};

}  // namespace mfd
