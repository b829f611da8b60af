#pragma once

#include "support/random_graphs.hpp"
#include "support/walk_oracle.hpp"

namespace mfd::test {

struct WideCase {
  oracle::WideGraph graph;
  std::string text;
  std::unique_ptr<Record> record;
  std::optional<std::size_t> minimum;
  /// If so, the oracle misses what needs more flow than it tries, and its minimum may be too high.
  bool has_unlimited_edges = false;

  const Instance& instance() const { return record->instance; }
};

/// Calls `check` on seeded overlays of random walks, until one fails. They have loops, nested and
/// touching cycles, and by turns intervals, subpaths, node weights, unmeasured edges and extra
/// ends.
void for_wide_graphs(int count, const std::function<void(WideCase&)>& check);

/// The same with noise on the weights, and with neither intervals nor a minimum. Half have no
/// cycle.
void for_measured_graphs(int count, const std::function<void(WideCase&)>& check);

}  // namespace mfd::test
