#pragma once

#include <memory>

#include "mfd/solve/options.hpp"
#include "mfd/solve/split_problem.hpp"

namespace mfd {

inline constexpr const char* too_large_for_search =
    "the graph is too large for the search, so only the heuristic went on";

// The open parts take turns in slices of counted work, so that one hard part starves no other.
// Every part must have paths.

/// Proves and improves by turns, until every part is closed or time is up.
/// Engine::automatic also lets CBC try. Returns what held it back, if it was not the time.
std::string close_gaps(SplitProblem& split, const SolveOptions& options, Budget& budget);

/// The same without CBC, until `is_enough`, which is asked before each round.
void search_until(SplitProblem& split, Budget& budget, const std::function<bool()>& is_enough);

/// That for an amount of work that follows from the parts' size.
void narrow_gaps(SplitProblem& split, Budget& budget);

/// The turns of search_until(), for a caller that has work of its own between rounds.
class PartTurns {
 public:
  explicit PartTurns(SplitProblem& split);
  PartTurns(const PartTurns&) = delete;
  PartTurns& operator=(const PartTurns&) = delete;
  ~PartTurns();

  void advance(Ticks slice, Budget& budget);

 private:
  struct State;

  std::unique_ptr<State> state_;
};

}  // namespace mfd
