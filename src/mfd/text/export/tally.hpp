#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "mfd/core/model/record.hpp"

namespace mfd {

/// Counts what became of the graphs, in memory that does not grow with their number.
class Tally {
 public:
  void add(const Record& record);
  /// `later` must count graphs that come after this one's.
  void add(const Tally& later);

  std::uint64_t graphs() const;
  std::uint64_t count(Status status) const { return by_status_[static_cast<std::size_t>(status)]; }

  /// Graphs on which mfd-safe --minimum has not finished.
  std::uint64_t undecided() const { return trust_[undecided_graphs]; }

  std::string one_line() const;
  /// Statuses, proofs, the spread of k, fits, and the open graphs with their gaps.
  std::string report() const;

 private:
  struct OpenGraph {
    std::uint64_t index;
    std::string name;
    std::size_t lower;
    std::optional<std::size_t> paths;
  };

  /// Sums over the fits that have paths. Errors count in millionths.
  struct Fits {
    std::uint64_t graphs = 0;
    std::uint64_t optimal = 0;
    std::uint64_t unexplained = 0;
    FlowSum error = 0;
    FlowSum bound = 0;

    void add(const Fits& other) {
      *this = {graphs + other.graphs, optimal + other.optimal, unexplained + other.unexplained,
               error + other.error, bound + other.bound};
    }
  };

  /// What mfd-safe --minimum and the bootstrap add.
  enum Trust : std::uint8_t {
    studied_graphs,
    unique_graphs,
    ambiguous_graphs,
    undecided_graphs,
    safe_paths,
    resampled_paths,
    sure_paths,
    trust_counts
  };

  void add_trust(const Record& record);
  std::string report_trust() const;
  void add_fit(const Record& record, const Fit& fit, const Decomposition& paths);
  std::string report_fits() const;

  static constexpr std::array<std::size_t, 8> bucket_starts{0, 1, 2, 6, 11, 16, 21, 51};
  static constexpr std::size_t most_listed = 1000;

  std::array<std::uint64_t, status_names.size()> by_status_{};
  std::array<std::uint64_t, proof_names.size()> by_proof_{};
  std::array<std::uint64_t, bucket_starts.size()> by_paths_{};
  /// The models lie in one table, so this has their order.
  std::map<const FitModel*, Fits> by_model_;
  std::array<std::uint64_t, trust_counts> trust_{};
  std::uint64_t paths_ = 0;
  /// Fits that a limit on work or time has stopped.
  std::uint64_t cut_short_ = 0;
  /// Of the minima that mfd-ilp --certify has seen.
  std::uint64_t certified_ = 0;
  std::uint64_t uncertified_ = 0;
  std::uint64_t lower_bounds_ = 0;
  std::size_t most_paths_ = 0;
  std::vector<OpenGraph> open_;
};

}  // namespace mfd
