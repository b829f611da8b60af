#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "mfd/core/graph/types.hpp"
#include "mfd/core/model/library.hpp"

namespace mfd {

enum class FitModel : std::uint8_t {
  likelihood,
  absolute,
  path_error,
  discordant,
  cover,
  discordant_nodes,
  transcripts
};

inline constexpr std::array<std::string_view, 7> fit_model_names{
    "likelihood", "absolute",         "path-error", "discordant",
    "cover",      "discordant-nodes", "transcripts"};

constexpr std::string_view name_of(FitModel model) {
  return fit_model_names[static_cast<std::size_t>(model)];
}

/// Its error is in floating point, and nothing about it is proved.
constexpr bool is_likelihood(FitModel model) {
  return model == FitModel::likelihood || model == FitModel::transcripts;
}

constexpr bool counts_discordance(FitModel model) {
  return model == FitModel::discordant || model == FitModel::discordant_nodes;
}

/// Raise it with any change to how a model scores paths, or to what it estimates from the graph. A
/// stored error of another revision is shown as it is, and is not checked.
constexpr std::uint32_t present_revision(FitModel model) { return is_likelihood(model) ? 2 : 1; }

/// A weight whose mean is m has the variance `dispersion * m + (spread * m)^2`. Both count as the
/// user writes weights, not in units of the last decimal place. Both are 0 for exact weights.
struct Noise {
  static constexpr double usual_read_length = 150;

  double dispersion = 0;
  double spread = 0;
  /// In bases. A node's weight counts as one more measurement for each so many of its length.
  double read_length = usual_read_length;

  bool is_none() const { return dispersion == 0; }
  bool operator==(const Noise&) const = default;
};

/// How deeply the reads cover a node's surroundings, and how far its weight can be trusted there.
/// Both are in thousandths of the usual.
struct Drift {
  static constexpr std::uint32_t usual = 1000;

  std::uint32_t depth = usual;
  std::uint32_t trust = usual;

  static double factor(std::uint32_t thousandths) {
    return static_cast<double>(thousandths) / usual;
  }

  bool operator==(const Drift&) const = default;
};

/// All that a fit's error depends on, besides the graph and the paths.
struct FitTerms {
  FitModel model = FitModel::likelihood;
  std::optional<std::size_t> most_paths;
  /// For the likelihood.
  Noise noise;
  double penalty = 0;
  /// For both discordant models: how far off a weight may be, in millionths of itself.
  Flow tolerance = 0;
  /// For the likelihood: one for each node that has a weight, or none.
  std::vector<Drift> drift = {};
  /// For transcripts.
  std::optional<Library> library = {};
  std::uint32_t revision = present_revision(model);

  /// The weights are exact, and the paths add up to them.
  bool is_noiseless() const { return model == FitModel::likelihood && noise.is_none(); }
  bool is_of_this_revision() const { return revision == present_revision(model); }

  bool operator==(const FitTerms&) const = default;

  /// The decimal place that the error counts in, for a graph whose weights count in this one.
  int error_decimals(int graph_decimals) const {
    if (model == FitModel::absolute || model == FitModel::path_error) return graph_decimals;
    return is_likelihood(model) ? 3 : 0;
  }

  /// The amounts that agree with a measured weight.
  Range concordant(Flow weight) const {
    const FlowSum allowed = FlowSum{weight} * tolerance / 1'000'000;
    return {static_cast<Flow>(std::max<FlowSum>(weight - allowed, 0)),
            static_cast<Flow>(std::min<FlowSum>(weight + allowed, flow_ceiling))};
  }
};

/// What is known of paths that explain measured weights, and need not add up to them.
struct Fit {
  FitTerms terms;
  /// For path-error, one for each path.
  std::vector<Flow> slacks;
  FlowSum error = 0;
  /// No paths have a smaller error.
  FlowSum bound = 0;
  /// After a bootstrap: how many refits there were, and for each path how many of them have it.
  std::uint32_t refits = 0;
  std::vector<std::uint32_t> supports = {};

  /// In millionths.
  Flow support(std::size_t path) const {
    return (Flow{supports[path]} * 1'000'000 + refits / 2) / refits;
  }
};

}  // namespace mfd
