#include "mfd/fit/bootstrap.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/taus88.hpp>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/random.hpp"
#include "mfd/core/graph/make_problem.hpp"
#include "mfd/fit/likelihood/drift.hpp"
#include "mfd/fit/likelihood/noise.hpp"
#include "mfd/fit/search/tuning.hpp"

namespace mfd {
namespace {

/// Boost's draws, unlike the standard library's, are the same with every compiler.
using Generator = boost::random::taus88;

/// By the negative binomial law.
Flow draw_weight(Flow weight, double worth_of_a_read, double spread, Generator& random) {
  constexpr double most_reads = 1e9;
  double mean = static_cast<double>(weight);
  if (spread > 1e-4)
    mean *= boost::random::gamma_distribution<>(1 / (spread * spread), spread * spread)(random);
  const double read = std::max(worth_of_a_read, mean / most_reads);
  const double drawn =
      mean / read > 1e-9
          ? read *
                static_cast<double>(boost::random::poisson_distribution<Flow>(mean / read)(random))
          : 0;
  return std::llround(std::min<double>(drawn, max_flow - 1));
}

/// `origins` gets each edge's id in the instance.
Instance resample(const Instance& instance, Noise noise, Generator& random,
                  std::vector<EdgeId>& origins) {
  const InputGraph& graph = instance.input;
  Instance drawn{graph, {}, true};
  origins.resize(graph.edges.size());
  std::iota(origins.begin(), origins.end(), 0);
  for (EdgeId left = graph.edge_count(); left > 1; --left)
    std::swap(origins[left - 1], origins[random() % left]);
  const double read = noise.dispersion * static_cast<double>(power_of_ten(graph.decimals));
  for (EdgeId id = 0; id < origins.size(); ++id) {
    Edge& edge = drawn.input.edges[id] = graph.edges[origins[id]];
    const double trust = trust_in(graph, id, noise.read_length);
    if (edge.low > 0)
      edge.low = edge.high =
          draw_weight(edge.low, read / trust, noise.spread / std::sqrt(trust), random);
  }
  for (ReadClass& reads : drawn.input.reads) {
    reads.count = reads.by_sample.empty() ? draw_weight(reads.count, 1, 0, random) : 0;
    for (Flow& own : reads.by_sample) reads.count += own = draw_weight(own, 1, 0, random);
  }
  drawn.problem = make_problem(drawn.input);
  return drawn;
}

/// A walk counts by how often it uses each edge.
std::vector<std::pair<EdgeId, Flow>> key_of(const CountedWalk& walk) {
  std::vector<std::pair<EdgeId, Flow>> key;
  key.reserve(walk.uses.size());
  for (const auto& [id, count] : walk.uses) key.emplace_back(id, count);
  return key;
}

}  // namespace

void bootstrap(const Instance& instance, const FitOptions& options, const Decomposition& paths,
               Fit& fit, Budget& budget) {
  const InputGraph& graph = instance.input;
  // Every model's weights are drawn as the likelihood has them.
  const Profile profile = profile_of(instance, options.is_assembly && may_drift(graph));
  FitTerms terms = fit.terms;
  if (terms.noise.is_none()) terms.noise = estimate_noise(instance, options.noise, profile);
  const double share =
      (terms.model->has_noise ? profile.effort() : profile.effort_on_depths) * tuning::refit_effort;

  const EdgeFinder finder(graph.given_edges());
  std::vector<EdgeId> first_alike;
  for (EdgeId id = 0; id < graph.edges.size(); ++id)
    first_alike.push_back(instance.problem.mirrors.first(
        id < graph.edge_count() ? finder.between(graph.edges[id].tail, graph.edges[id].head).front()
                                : id));
  std::multimap<std::vector<std::pair<EdgeId, Flow>>, std::size_t> indices;
  for (const CountedWalk& walk : counted(paths))
    indices.emplace(key_of(walk.renamed(first_alike)), indices.size());
  fit.refits = 0;
  fit.supports.assign(paths.size(), 0);
  std::mutex mutex;
  const auto run_refit = [&](std::uint32_t number) {
    Budget own = budget.fork();
    own.look_at_clock();
    if (own.expired()) return;
    Random seeds(options.seed << 32U | number);
    seeds.next();
    Generator random(seeds.next());
    std::vector<EdgeId> origins;
    const std::optional<CountedWalks> walks = terms.model->refit(
        resample(instance, terms.noise, random, origins), terms, options.effort, share, own);
    if (!walks || own.expired()) return;
    Flags is_found(paths.size());
    for (const CountedWalk& walk : *walks) {
      for (auto [same, end] =
               indices.equal_range(key_of(walk.renamed(origins).renamed(first_alike)));
           same != end; ++same)
        is_found[same->second] = 1;
    }
    const std::lock_guard lock(mutex);
    ++fit.refits;
    for (std::size_t index = 0; index < paths.size(); ++index)
      fit.supports[index] += is_found[index];
  };
  // Isolated, or this thread might start on another graph while it waits, and miss its deadline.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::uint32_t{0}, options.refits, run_refit); });
  if (fit.refits == 0) fit.supports.clear();
}

}  // namespace mfd
