#pragma once

#include <functional>
#include <optional>
#include <string>

#include "mfd/exact/ilp/linear_model.hpp"

namespace mfd {

enum class Engine : std::uint8_t { automatic, search, cbc };

/// The paper's optimisations, which Engine::cbc can do without.
struct Optimisations {
  bool y_to_v = true;
  bool greedy = true;
  bool antichain_bound = true;
  bool safe_paths = true;
  bool order_weights = true;
  bool tighten = true;

  static Optimisations all_off() { return {false, false, false, false, false, false}; }
};

struct SolveOptions {
  Engine engine = Engine::automatic;
  Optimisations optimisations;
  /// If set, gets each model before CBC does, with a label of letters, digits and dashes.
  std::function<void(const LinearModel&, const std::string& label)> export_model;
  /// If set, work stops once it is known whether so many paths will do. That needs the search.
  std::optional<std::size_t> enough_paths = {};
  /// If set, Engine::cbc fixes these in place of its own choice. They must be safe and independent.
  std::optional<std::vector<Route>> independent_paths = {};
};

}  // namespace mfd
