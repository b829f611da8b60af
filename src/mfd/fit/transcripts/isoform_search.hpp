#pragma once

#include <boost/container_hash/hash.hpp>
#include <unordered_map>
#include <unordered_set>

#include "mfd/core/base/budget.hpp"
#include "mfd/fit/transcripts/isoforms.hpp"

namespace mfd {

/// Adds, replaces, crosses and drops the transcripts of one stretch for as long as that lowers the
/// cost.
class IsoformSearch {
 public:
  /// Holds all transcripts that were ever tried as members.
  using Store = std::unordered_map<NodeList, Transcript, boost::hash<NodeList>>;

  IsoformSearch(ReadModel& model, Store& store, Isoforms start, std::size_t most_transcripts,
                Budget& budget)
      : model_(model),
        store_(store),
        best_(std::move(start)),
        severity_(model.severity(best_.members.front().transcript->extent)),
        most_transcripts_(most_transcripts),
        budget_(budget) {}

  /// Starts from these known transcripts too. False if a limit cut it short.
  bool run(const std::vector<const NodeList*>& known, std::size_t effort);
  const Isoforms& best() const { return best_; }

 private:
  struct Move {
    Isoforms::Prospect prospect;
    NodeList nodes;
    const Transcript* donor;
  };

  const Transcript* transcript_of(const NodeList& nodes);
  std::size_t member_with(const NodeList& nodes) const;
  bool is_out_of_time() const { return budget_.expired() || budget_.ticks() > last_tick_; }
  void start_from(const std::vector<const NodeList*>& known);
  void rank_moves(std::size_t classes, bool with_variants);
  void try_moves(std::size_t tries);
  void try_crossovers();
  /// Drops the members that cost more than they explain. One of more reads is not tried.
  void drop_needless(Isoforms& isoforms, double most_reads);
  void fit_levels(Isoforms& isoforms, int rounds);
  bool offer(Isoforms isoforms);

  ReadModel& model_;
  Store& store_;
  Isoforms best_;
  double severity_;
  std::size_t most_transcripts_;
  Budget& budget_;
  Ticks last_tick_ = 0;
  /// The known transcripts that hold any read.
  std::vector<const Transcript*> known_;
  /// Since the last change: the moves that may pay, best first, and the keys of all that were seen.
  std::vector<Move> moves_;
  std::unordered_set<std::size_t> seen_;
  /// The keys of the moves that did not pay.
  std::unordered_set<std::size_t> failed_;
};

}  // namespace mfd
