#pragma once

#include <functional>
#include <memory>
#include <random>
#include <string>

#include "mfd/core/model/record.hpp"
#include "mfd/exact/solve/solve.hpp"
#include "support/oracle.hpp"

namespace mfd::test {

struct Shape {
  int nodes = 6;
  int paths = 5;
  int heaviest = 6;
  bool intervals = false;
  int subpaths = 0;
  /// Add parallel and empty edges, and more sources and sinks.
  bool odd = true;
  /// Set most low ends to 0, and some high ends far above.
  bool loose = false;
};

inline constexpr Shape exact_shape{};
inline constexpr Shape interval_shape{.nodes = 5, .paths = 4, .heaviest = 5, .intervals = true};
inline constexpr Shape loose_shape{
    .paths = 5, .heaviest = 2, .intervals = true, .subpaths = 1, .loose = true};
inline constexpr Shape subpath_shape{.paths = 4, .heaviest = 4, .subpaths = 5};
inline constexpr Shape mixed_shape{
    .nodes = 5, .paths = 4, .heaviest = 3, .intervals = true, .subpaths = 3};

/// Overlays random paths. With intervals or subpaths the result may be infeasible.
oracle::Graph random_graph(const Shape& shape, std::mt19937& random);

oracle::Graph oracle_form(const FlowGraph& graph);

/// For graphs whose nodes are named by numbers.
std::vector<int> numbers_of(const InputGraph& graph, const NodeList& nodes);
oracle::Paths oracle_paths(const InputGraph& graph, const Decomposition& paths);

std::string text_of(const oracle::Graph& graph);

/// Reads one record. Its edges have the indices that they have in the text.
std::unique_ptr<Record> read_record(const std::string& text, bool allows_cycles = false);

/// The same as mfd-fit --cycles reads it.
std::unique_ptr<Record> read_measured(const std::string& text);

struct Case {
  oracle::Graph graph;
  std::unique_ptr<Record> record;

  const Problem& problem() const { return record->instance.problem; }
};

/// MFD_TEST_SCALE, which multiplies the number of random graphs.
std::uint64_t test_scale();

/// Calls `check` on seeded random graphs, until one fails.
void for_random_graphs(const Shape& shape, int count, const std::function<void(Case&)>& check);

/// The same for each of the shapes above, with the exhaustive minimum.
void for_all_variants(int count,
                      const std::function<void(Case&, std::optional<std::size_t>)>& check);

/// As for_all_variants(), but only the feasible graphs.
void for_feasible_variants(int count, const std::function<void(Case&, std::size_t)>& check);

}  // namespace mfd::test
