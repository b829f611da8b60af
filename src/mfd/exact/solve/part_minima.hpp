#pragma once

#include <map>
#include <mutex>

#include "mfd/core/graph/windows.hpp"
#include "mfd/core/model/instance.hpp"
#include "mfd/exact/reduce/parts.hpp"
#include "mfd/exact/reduce/y_to_v.hpp"
#include "mfd/exact/search/search.hpp"
#include "mfd/exact/solve/search_setup.hpp"

namespace mfd {

/// What the parts of one graph share.
struct WholeMinimum {
  const Instance& instance;
  const Reduction& reduction;
  /// Gives the runs of nodes that are known to lie in every minimum. It is called only if need be.
  std::function<const std::vector<NodeList>&()> proved;
  /// Unless it is empty, any other such run lies in one of these.
  const std::vector<NodeList>& candidates;
  /// Whether a second minimum of the whole is known.
  bool has_rival = false;
};

/// The runs of nodes that all minima of one part contain. Two kinds of search take turns.
///
/// One lists all minima. That is quickest where they are few. The others each look for a minimum
/// that lacks one longest candidate, which shortens the candidates or else proves that one. The
/// search leaves out only what differs in the order of its paths.
class PartMinima {
 public:
  /// `known` is one minimum, in the part's own edges. `whole` and `part` must outlive this.
  PartMinima(WholeMinimum& whole, const Part& part, Decomposition known);

  /// Throws Abandoned if the part is too large for the search.
  void advance(Ticks slice, Budget& budget);

  bool is_done() const { return is_complete_ && (is_unique() || whole_.has_rival); }
  bool is_complete() const { return is_complete_; }
  bool is_unique() const { return is_listed_ && !rival_; }
  /// known() and rival() are in the whole graph's edges.
  const Decomposition& known() const { return known_; }
  const std::optional<Decomposition>& rival() const { return rival_; }

  std::vector<NodeList> proved() const;
  std::vector<NodeList> candidates() const;

 private:
  struct CounterexampleSearch {
    CounterexampleSearch(const SearchModel& model, std::size_t k, const Cases& cases,
                         Exclusion excluded)
        : exclusion(std::move(excluded)),
          failures(model.rows.size(), 1),
          search(model, k, failures, &exclusion) {
      search.restart(cases);
    }

    Exclusion exclusion;
    FailureCounts failures;
    Search search;
  };
  struct Bracket {
    Windows proved;
    Windows possible;
  };

  Decomposition expand(Decomposition paths) const;
  Bracket& windows(Budget& budget);
  void see(Decomposition paths, Budget& budget);
  void list_more(Ticks ticks, Budget& budget);
  Subpath own_steps(const NodeList& nodes);
  void ask_candidates(Ticks ticks, Budget& budget);

  WholeMinimum& whole_;
  const InputGraph& graph_;
  const Part& part_;
  Decomposition known_;
  std::vector<NodeList> paths_;
  std::optional<Decomposition> rival_;
  bool is_listed_ = false;
  bool is_complete_ = false;

  SearchSetup setup_{part_.problem};
  const SearchModel* model_ = nullptr;
  Cases cases_;
  std::optional<CounterexampleSearch> listing_;
  /// What the listing has met since it was last asked.
  std::vector<Decomposition> met_;
  std::mutex met_mutex_;
  /// Most minima are unique, and need none of these.
  std::optional<Bracket> windows_;
  std::optional<std::pair<EdgeFinder, ExtraFinder>> finders_;
  std::map<EdgeId, EdgeId> own_edges_;
  std::map<NodeList, CounterexampleSearch> counterexample_searches_;
};

}  // namespace mfd
