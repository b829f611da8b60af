#pragma once

#include <optional>

#include "mfd/exact/bound/cut_pairs.hpp"
#include "mfd/exact/search/model.hpp"

namespace mfd {

/// What every search of one part starts from, be it for one decomposition or for all: its model,
/// and the groupings that pairs of cuts force on the paths. Each is made when it is first needed.
class SearchSetup {
 public:
  /// The problem must outlive this.
  explicit SearchSetup(const Problem& problem) : problem_(problem) {}

  /// The model, or null if a search for k paths would be too large.
  const SearchModel* model(std::size_t k, Budget& budget) {
    if (!SearchModel::can_search(problem_, k)) return nullptr;
    if (!model_) model_.emplace(problem_, budget);
    return &*model_;
  }

  /// Tries more pairs of cuts, and returns their bound, or `known` if that is no better. The first
  /// call does nothing, as the first slice of search closes most parts.
  std::size_t try_cuts(std::size_t known, Ticks ticks, Budget& budget) {
    if (!std::exchange(has_begun_, true) || !problem_.graph.is_exact()) return known;
    if (!cut_pairs_) cut_pairs_.emplace(problem_.graph, budget);
    return cut_pairs_->advance(known, ticks, budget);
  }

  /// The result of CutPairs::better_cases(). Nothing until try_cuts() has tried some pairs.
  std::optional<Cases> better_cases(std::size_t k, Ticks ticks, Budget& budget) {
    return cut_pairs_ ? cut_pairs_->better_cases(k, ticks, budget) : std::nullopt;
  }

 private:
  const Problem& problem_;
  bool has_begun_ = false;
  std::optional<SearchModel> model_;
  std::optional<CutPairs> cut_pairs_;
};

}  // namespace mfd
