#pragma once

#include "mfd/fit/transcripts/read_model.hpp"

namespace mfd {

/// Transcripts with their levels, and what they cost together. The first is the precursor. The
/// model and the transcripts must outlive it.
class Isoforms {
 public:
  struct Member {
    const Transcript* transcript;
    double level;

    double reads() const { return level * transcript->total_room; }
  };
  /// What a new transcript would save, at the level that saves most.
  struct Prospect {
    double saving;
    double level;
  };

  explicit Isoforms(const ReadModel& model);

  /// Moves the levels towards the likeliest, by expectation and maximisation, and sets the cost. If
  /// only the first `free` may move, all rounds are run, so that rounding cannot change the course.
  void settle(int rounds, std::size_t free = none);
  /// For a transcript that takes its level from a member, or from nobody if that is 0, while all
  /// other levels stay. It needs settle() since the last change.
  Prospect prospect(const Transcript& transcript, std::size_t donor) const;

  double cost() const { return cost_; }
  /// The mean count of a class, up to a factor of its own.
  double mean(std::size_t read_class) const { return means_[read_class]; }

  std::vector<Member> members;

 private:
  void add_up();

  const ReadModel* model_;
  std::vector<double> means_;
  /// For each segment, the reads that would start there without its bias.
  std::vector<double> expected_;
  double cost_ = 0;
};

}  // namespace mfd
