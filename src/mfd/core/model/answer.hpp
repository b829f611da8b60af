#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "mfd/core/graph/input_graph.hpp"
#include "mfd/core/model/fit_terms.hpp"

namespace mfd {

/// The strongest means that the lower bound needed.
enum class Proof : std::uint8_t { bound, search, ilp };

enum class Status : std::uint8_t { optimal, feasible, infeasible, unsolved, invalid, fitted };

inline constexpr std::array<std::string_view, 3> proof_names{"bound", "search", "ilp"};
inline constexpr std::array<std::string_view, 6> status_names{"optimal",  "feasible", "infeasible",
                                                              "unsolved", "invalid",  "fitted"};

constexpr std::string_view name_of(Proof proof) {
  return proof_names[static_cast<std::size_t>(proof)];
}
constexpr std::string_view name_of(Status status) {
  return status_names[static_cast<std::size_t>(status)];
}

/// The best decomposition and the best proven bound so far. It only ever improves.
template <typename Paths>
struct BoundsOf {
  std::optional<Paths> paths;
  std::size_t lower = 0;
  Proof proof = Proof::bound;

  bool closed() const { return paths && paths->size() == lower; }

  void offer(Paths candidate) {
    if (!paths || candidate.size() < paths->size()) paths = std::move(candidate);
  }
  void raise(std::size_t bound, Proof means) {
    if (bound <= lower) return;
    lower = bound;
    proof = means;
  }
};

using Bounds = BoundsOf<Decomposition>;

/// All that is known about the minimum of one graph, or about one fit of its weights.
struct Answer : Bounds {
  bool infeasible = false;
  /// Why the graph is infeasible, or why work on it stopped short.
  std::string reason;
  /// The bound, or the infeasibility, was stored by a release that took CBC's word for it.
  bool unconfirmed = false;
  /// If set, the paths need not add up to the weights, and `infeasible` holds for its terms only.
  std::optional<Fit> fit = {};

  /// For work that builds on the bound.
  void drop_unconfirmed() {
    if (unconfirmed) *this = {{std::move(paths)}, false, {}};
  }

  Status status() const {
    if (infeasible) return Status::infeasible;
    if (!paths) return Status::unsolved;
    if (fit) return fit->error == fit->bound ? Status::optimal : Status::fitted;
    return closed() ? Status::optimal : Status::feasible;
  }
};

inline constexpr const char* too_large_to_prove =
    "the flows are too large for a proof, as an edge without an upper limit may have to carry over "
    "10^17 units; scale them down";

/// The graph asks for something that the chosen options cannot do. The message names it.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace mfd
