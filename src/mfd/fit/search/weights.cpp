#include "mfd/fit/search/weights.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

using Vector = std::array<double, tuning::newton_block>;
/// Symmetric, and filled below the diagonal.
using Matrix = std::array<Vector, tuning::newton_block>;

/// The step that minimises `gradient . step + step . curvature . step / 2`, by Cholesky's method.
/// Entries that are held keep the value that they come with.
void solve_free(const Matrix& curvature, const Vector& gradient, std::size_t size,
                std::uint64_t held, Vector& step) {
  std::array<std::size_t, tuning::newton_block>
      free;         // NOLINT(*-member-init): written before it is read
  Matrix lower;     // NOLINT(*-member-init)
  Vector solution;  // NOLINT(*-member-init)
  std::size_t count = 0;
  for (std::size_t at = 0; at < size; ++at) {
    if ((held >> at & 1U) != 0) continue;
    const std::size_t row = count++;
    free[row] = at;
    double wanted = -gradient[at];
    for (std::uint64_t rest = held; rest != 0; rest &= rest - 1) {
      const std::size_t other = std::countr_zero(rest);
      wanted -= curvature[std::max(at, other)][std::min(at, other)] * step[other];
    }
    // The ridge parts paths that no measurement tells apart.
    double diagonal = curvature[at][at] * (1 + 1e-7);
    for (std::size_t column = 0; column < row; ++column) {
      double sum = curvature[at][free[column]];
      for (std::size_t inner = 0; inner < column; ++inner)
        sum -= lower[row][inner] * lower[column][inner];
      lower[row][column] = sum *= lower[column][column];
      diagonal -= sum * sum;
      wanted -= sum * solution[column];
    }
    lower[row][row] = diagonal > 0 ? 1 / std::sqrt(diagonal) : 0;  // kept inverted
    solution[row] = wanted * lower[row][row];
  }
  while (count-- > 0) {
    step[free[count]] = solution[count] *= lower[count][count];
    for (std::size_t column = 0; column < count; ++column)
      solution[column] -= lower[count][column] * solution[count];
  }
}

class Newton {
 public:
  explicit Newton(const Mixture& mixture)
      : mixture_(mixture),
        least_weight_(mixture.loss().least_weight),
        chains_(mixture.problem().chains.size()) {
    weights_.reserve(mixture.size());
    for (const Mixture::Path& path : mixture.paths()) weights_.push_back(path.weight);
    for (EdgeId chain = 0; chain < chains_.size(); ++chain)
      chains_[chain].carried = mixture.load(chain).weight;
  }

  std::vector<double> run(double least_gain, Budget& budget) && {
    double gain = INFINITY;
    for (int round = 0;
         round < tuning::most_newton_rounds && gain >= least_gain && !budget.expired(); ++round) {
      gain = 0;
      for (std::size_t first = 0; first < weights_.size(); first += tuning::newton_block)
        gain += improve(first, std::min(tuning::newton_block, weights_.size() - first), budget);
    }
    return std::move(weights_);
  }

 private:
  struct ChainSlope {
    double carried = 0;
    Slope slope{};
    bool has_slope = false;
    /// The curvature that the path at hand has here.
    double spread = 0;
  };

  const Uses& uses(std::size_t index) const { return mixture_.loading(index); }

  void measure(std::size_t first, std::size_t size, Vector& gradient, Matrix& curvature) {
    for (std::size_t at = 0; at < size; ++at) {
      gradient[at] = 0;
      for (const auto& [id, count] : uses(first + at)) {
        ChainSlope& chain = chains_[id];
        if (!std::exchange(chain.has_slope, true))
          chain.slope = mixture_.loss().slope(id, std::max(chain.carried, least_weight_));
        gradient[at] += chain.slope.gradient * static_cast<double>(count);
        chain.spread = chain.slope.curvature * static_cast<double>(count);
      }
      for (std::size_t other = 0; other <= at; ++other) {
        double sum = 0;
        for (const auto& [id, count] : uses(first + other))
          sum += chains_[id].spread * static_cast<double>(count);
        curvature[at][other] = sum;
      }
      for (const Use& use : uses(first + at)) chains_[use.edge].spread = 0;
    }
  }

  /// The reads' cost is not convex. So their curvature is taken as the sum of the squares of their
  /// gradients, which is never negative, and right at the optimum (Berndt, Hall, Hall and Hausman).
  void measure_reads(std::size_t first, std::size_t size, Vector& gradient,
                     Matrix& curvature) const {
    const ChainReads& reads = mixture_.problem().reads;
    ReadLoads loads(reads);
    for (std::size_t index = 0; index < weights_.size(); ++index)
      loads.add(*mixture_.path(index).held, weights_[index]);
    std::vector<float> holds(size * loads.holding.size());
    std::vector<float> passes(size * loads.passing.size());
    for (std::size_t at = 0; at < size; ++at) {
      for (const auto [id, count] : mixture_.path(first + at).held->classes)
        holds[id * size + at] += count;
      for (const auto [id, count] : mixture_.path(first + at).held->origins)
        passes[id * size + at] += count;
    }
    Vector own{};
    for (std::size_t id = 0; id < loads.holding.size(); ++id) {
      const auto [count, origin] = reads.classes()[id];
      const double passing = loads.passing[origin];
      if (loads.holding[id] == 0 || loads.holding[id] == passing) continue;  // no weight matters
      const double share = loads.holding[id] / passing;
      const double scale = 1 / (loads.holding[id] + tuning::stray_share * passing);
      for (std::size_t at = 0; at < size; ++at) {
        own[at] = scale * (share * passes[origin * size + at] - holds[id * size + at]);
        if (own[at] == 0) continue;
        gradient[at] += count * own[at];
        for (std::size_t other = 0; other <= at; ++other)
          curvature[at][other] += count * own[at] * own[other];
      }
    }
  }

  /// One step for a block of paths. Returns what it promises to gain.
  double improve(std::size_t first, std::size_t size, Budget& budget) {
    Vector gradient;   // NOLINT(*-member-init): written before it is read
    Matrix curvature;  // NOLINT(*-member-init)
    measure(first, size, gradient, curvature);
    if (mixture_.has_reads()) measure_reads(first, size, gradient, curvature);
    budget.spend((2 + size) * mixture_.ticks_for_reads() / 2);
    const double most_shrinking = mixture_.loss().profile.most_shrinking;
    const auto least = [&](std::size_t at) {
      return std::max(least_weight_, most_shrinking * weights_[first + at]);
    };
    Vector step{};
    std::uint64_t held = 0;
    for (std::size_t at = 0; at < size; ++at) {
      if (weights_[first + at] <= least(at) && gradient[at] >= 0) held |= std::uint64_t{1} << at;
    }
    for (std::uint64_t before = ~held; std::exchange(before, held) != held;) {
      solve_free(curvature, gradient, size, held, step);
      budget.spend(10 + size * size * (size + 6) / 12);
      for (std::size_t at = 0; at < size; ++at) {
        if (weights_[first + at] + step[at] >= least(at)) continue;
        held |= std::uint64_t{1} << at;
        step[at] = least(at) - weights_[first + at];
      }
    }
    double gain = 0;
    for (std::size_t at = 0; at < size; ++at) {
      gain -= gradient[at] * step[at] / 2;
      weights_[first + at] = std::max(least(at), weights_[first + at] + step[at]);
      for (const auto& [id, count] : uses(first + at)) {
        chains_[id].carried += step[at] * static_cast<double>(count);
        chains_[id].has_slope = false;
      }
      budget.spend((size + 12) * uses(first + at).size() / 4);
    }
    return std::abs(gain);
  }

  const Mixture& mixture_;
  double least_weight_;
  std::vector<ChainSlope> chains_;
  std::vector<double> weights_;
};

}  // namespace

void fit_by_newton(Mixture& mixture, bool is_last, Budget& budget) {
  const double least_gain = is_last ? tuning::least_newton_gain : mixture.loss().profile.least_gain;
  mixture.set_weights(Newton(mixture).run(least_gain, budget));
  budget.spend(8 * mixture.problem().chains.size());
}

void round_and_nudge(Mixture& mixture, Budget& budget) {
  const double least = std::ceil(mixture.loss().least_weight);
  std::vector<double> weights;
  for (const Mixture::Path& path : mixture.paths())
    weights.push_back(std::clamp<double>(std::round(path.weight), least, max_flow));
  mixture.set_weights(weights);
  for (std::size_t index = 0; index < mixture.size(); ++index) {
    double step = std::ceil((weights[index] + 1) / 16);
    for (int tries = 0; tries < tuning::most_weight_steps && step >= 1; ++tries) {
      const Score before = mixture.score();
      const double weight = mixture.path(index).weight;
      const auto pays = [&](double other) {
        mixture.set_weight(index, std::clamp<double>(other, least, max_flow));
        return mixture.score().beats(before);
      };
      budget.spend(20 * mixture.path(index).uses.size() + 2 * mixture.ticks_for_reads());
      if (pays(weight + step) || pays(weight - step)) continue;
      mixture.set_weight(index, weight);
      step = std::floor(step / 3 + 0.4);
    }
  }
}

}  // namespace mfd
