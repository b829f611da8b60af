#pragma once

#include <optional>

#include "mfd/core/base/random.hpp"
#include "mfd/exact/search/branch.hpp"
#include "mfd/exact/search/walk_state.hpp"

namespace mfd {

/// A walk's range in a row is split after `last_below`, and one side is tried first.
struct WalkChoice {
  WalkState::Row row = none;
  std::uint32_t walk = 0;
  Flow last_below = 0;
  bool above = false;
};

/// Picks the next choice: on the row where that is likeliest to be right, or that has often failed.
class WalkChooser {
 public:
  WalkChooser(WalkState& state, const FailureCounts& failures);

  /// The next choice. Nothing if all counts and weights are decided.
  std::optional<WalkChoice> choose();

  /// The search saves this count, and sets it back along with the state.
  std::size_t open_rows() const { return open_count_; }
  void reopen(std::size_t open_rows) { open_count_ = open_rows; }

  /// A choice on this row has failed. It is decided before any other, which quickly undoes the
  /// choices elsewhere in the graph that lie between it and the cause.
  void insist_on(WalkState::Row row);
  /// Prepares a fresh run from the root, with new noise.
  void restart(Random& random);

 private:
  using Row = WalkState::Row;

  struct Rating {
    WalkChoice choice;
    float score = 0;
    std::uint32_t epoch = none;
  };

  Rating rate(Row id) { return id <= state_.return_row() ? rate_edge(id) : rate_subpath(id); }
  Rating rate_edge(Row id);
  Rating rate_subpath(Row id);
  std::uint32_t likeliest_walk(Row id, float& open_walks);
  Flow likely_weight(std::size_t walk) const {
    return (state_.weights()[walk].low + state_.weights()[walk].high) / 2;
  }
  bool was_there(Row id, std::size_t walk) const {
    return remembered_[id * state_.k + walk] > state_.row(id)[walk].low;
  }
  WalkChoice like_a_twin(WalkChoice choice);
  void remember_counts();

  WalkState& state_;
  const FailureCounts& failures_;
  /// Rows past the count are decided.
  std::vector<Row> open_;
  std::size_t open_count_;
  std::vector<Rating> ratings_;
  std::vector<float> noise_;
  /// Counts the changes of weights, each of which outdates all ratings.
  std::uint32_t epoch_ = 0;
  Row insisted_ = none;
  /// Thin edges, which few walks share, give unknown weights away. Runs differ in this.
  bool prefers_thin_ = false;
  /// The edges of each flow form a ring.
  std::vector<Row> twin_;
  /// The counts where the last run got furthest. The next one tries them first, and so keeps what
  /// was right in other places.
  std::vector<std::uint8_t> remembered_;
  std::size_t least_open_ = none;
};

}  // namespace mfd
