#include "mfd/exact/bound/groupings.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <mutex>
#include <set>

#include "mfd/core/graph/paths.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "mfd/exact/search/search.hpp"
#include "support/random_graphs.hpp"

namespace mfd::test {
namespace {

constexpr Ticks ample_ticks = Ticks{1} << 50U;

using SetPartition = std::set<Subset>;

/// Tries every group for the first value that is left.
void all_partitions(const std::vector<Flow>& values, Subset left, const SetPartition& taken,
                    std::multiset<SetPartition>& found) {
  if (left == 0) found.insert(taken);
  for (Subset group = left; group != 0; group = (group - 1) & left) {
    Flow sum = 0;
    for (std::size_t at = 0; at < values.size(); ++at)
      sum += (group >> at & 1U) != 0 ? values[at] : 0;
    if (sum != 0 || (group & left & ~(left - 1)) == 0) continue;
    SetPartition more = taken;
    more.insert(group);
    all_partitions(values, left & ~group, more, found);
  }
}

TEST(Groupings, AreEachListedOnce) {
  std::size_t listed = 0;
  for (std::uint64_t seed = 0; seed < 600 * test_scale(); ++seed) {
    std::mt19937 random(seed);
    std::vector<Flow> values(2 + random() % 10);
    for (std::size_t link = 0; link < 2 + seed % 7; ++link) {
      const auto weight = static_cast<Flow>(1 + random() % 7);
      values[random() % (values.size() / 2)] += weight;
      values[values.size() - 1 - random() % (values.size() / 2)] -= weight;
    }
    std::erase(values, 0);
    std::ranges::shuffle(values, random);
    std::multiset<SetPartition> expected;
    all_partitions(values, (Subset{1} << values.size()) - 1, {}, expected);
    for (std::size_t least = 1; least <= 6; ++least) {
      std::erase_if(expected, [&](const SetPartition& groups) { return groups.size() < least; });
      Budget budget;
      const std::vector<Grouping> groupings =
          list_groupings(values, least, ample_ticks, budget).value();
      std::multiset<SetPartition> found;
      for (const Grouping& grouping : groupings) found.emplace(grouping.begin(), grouping.end());
      ASSERT_EQ(found, expected) << seed << ' ' << least;
      // Short of work, it gives all or nothing.
      const auto hurried = list_groupings(values, least, random() % 3000, budget);
      ASSERT_TRUE(!hurried || *hurried == groupings) << seed << ' ' << least;
      listed += found.size();
    }
  }
  EXPECT_GT(listed, 2000U);
}

/// All decompositions that the search meets in these cases.
std::set<oracle::Paths> list_all(const Case& next, const Reduction& reduction, std::size_t k,
                                 const Cases& cases, Ticks slice) {
  std::set<oracle::Paths> met;
  std::mutex mutex;
  const Exclusion exclusion{{}, [&](Decomposition paths) {
                              reduction.expand(paths);
                              EXPECT_TRUE(decomposes(next.problem(), paths));
                              const std::lock_guard lock(mutex);
                              met.insert(oracle_paths(next.record->instance.input, paths));
                            }};
  Budget budget;
  const SearchModel model(reduction.reduced(), budget);
  FailureCounts failures(model.rows.size(), 1);
  Search search(model, k, failures, &exclusion);
  search.restart(cases);
  while (search.advance(slice, budget) == Outcome::paused) {
  }
  return met;
}

TEST(Groupings, LeaveOutNoMinimum) {
  std::size_t tight = 0;
  std::size_t with_weights = 0;
  std::mt19937 random(test_scale());
  const auto check = [&](Case& next) {
    const std::optional<std::size_t> minimum = oracle::minimum(next.graph);
    if (!minimum) return;
    const std::set<oracle::Paths> minima = oracle::all_minima(next.graph, *minimum);
    const Reduction reduction(next.problem(), random() % 2 == 0);
    const FlowGraph& graph = reduction.reduced().graph;
    Cases cases;
    for (NodeId second = 1; second < graph.sink(); ++second) {
      for (NodeId first = 0; first < second; ++first) {
        Budget budget;
        auto groupings = Groupings::between(graph, first, second, *minimum, ample_ticks, budget);
        if (!groupings) continue;
        ASSERT_GT(groupings->size(), 0U);
        tight += groupings->groups(0).size() > 1 ? 1 : 0;
        Ticks ticks = 0;
        for (const Group& group : groupings->groups(0))
          with_weights += group.possible_weights(graph, ticks).empty() ? 0 : 1;
        ASSERT_EQ(list_all(next, reduction, *minimum, {*groupings}, ample_ticks), minima);
        cases.push_back(std::move(*groupings));
      }
    }
    std::ranges::shuffle(cases, random);
    if (cases.size() > 3) cases.erase(cases.begin() + 3, cases.end());
    if (cases.empty()) return;
    ASSERT_EQ(list_all(next, reduction, *minimum, cases, 1), minima);
  };
  for (const Shape& shape :
       {exact_shape, subpath_shape, Shape{.nodes = 7, .heaviest = 11, .odd = false}})
    for_random_graphs(shape, 150, check);
  EXPECT_GT(tight, 200U);
  EXPECT_GT(with_weights, 50U);
}

}  // namespace
}  // namespace mfd::test
