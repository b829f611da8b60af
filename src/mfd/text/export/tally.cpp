#include "mfd/text/export/tally.hpp"

#include <algorithm>
#include <numeric>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/strands.hpp"

namespace mfd {
namespace {

template <typename Counts>
void add_counts(Counts& sums, const Counts& more) {
  std::transform(sums.begin(), sums.end(), more.begin(), sums.begin(), std::plus<>());
}

std::string row(std::string_view label, std::uint64_t count) {
  return std::string(label) + '\t' + std::to_string(count) + '\n';
}

}  // namespace

void Tally::add(const Record& record) {
  const Status status = record.status();
  ++by_status_[static_cast<std::size_t>(status)];
  if (status == Status::optimal) ++by_proof_[static_cast<std::size_t>(record.answer.proof)];
  std::optional<std::size_t> paths;
  if (record.answer.paths) {
    paths = record.path_count();
    ++by_paths_[std::upper_bound(bucket_starts.begin(), bucket_starts.end(), *paths) -
                bucket_starts.begin() - 1];
    paths_ += *paths;
    most_paths_ = std::max(most_paths_, *paths);
    if (record.answer.fit) add_fit(record, *record.answer.fit, *record.answer.paths);
  }
  if (status == Status::fitted && !record.reason().empty()) ++cut_short_;
  if (const std::optional<bool> is_certified = record.is_certified())
    ++(*is_certified ? certified_ : uncertified_);
  add_trust(record);
  lower_bounds_ += record.answer.lower;
  if ((status == Status::feasible || status == Status::unsolved) && open_.size() < most_listed) {
    open_.push_back({record.origin.index, excerpt(record.name(), 200), record.answer.lower, paths});
  }
}

void Tally::add_trust(const Record& record) {
  if (const std::optional<MinimumFacts>& facts = record.annotations.minimum) {
    ++trust_[studied_graphs];
    if (facts->is_unique) ++trust_[*facts->is_unique ? unique_graphs : ambiguous_graphs];
    if (!facts->is_decided()) ++trust_[undecided_graphs];
    trust_[safe_paths] += facts->safe_paths.size();
  }
  const std::optional<Fit>& fit = record.answer.fit;
  for (std::size_t path = 0; fit && path < fit->supports.size(); ++path) {
    ++trust_[resampled_paths];
    if (fit->support(path) >= 900'000) ++trust_[sure_paths];
  }
}

void Tally::add_fit(const Record& record, const Fit& fit, const Decomposition& paths) {
  const InputGraph& graph = record.instance.input;
  const int places = fit.terms.model->error_decimals(graph.decimals);
  const auto in_millionths = [&](FlowSum units) {
    return units * power_of_ten(std::max(6 - places, 0)) / power_of_ten(std::max(places - 6, 0));
  };
  Fits one{1, fit.error == fit.bound, 0, in_millionths(fit.error), in_millionths(fit.bound)};
  const Mirrors& mirrors = record.instance.problem.mirrors;
  const std::vector<FlowSum> fitted = fitted_weights(record.instance, paths);
  for (EdgeId id = 0; id < fitted.size(); ++id)
    one.unexplained +=
        mirrors.first(id) == id && graph.edges[id].is_unexplained_by(fitted[id]) ? 1 : 0;
  by_model_[fit.terms.model].add(one);
}

void Tally::add(const Tally& later) {
  for (const auto& [model, fits] : later.by_model_) by_model_[model].add(fits);
  add_counts(trust_, later.trust_);
  add_counts(by_status_, later.by_status_);
  add_counts(by_proof_, later.by_proof_);
  add_counts(by_paths_, later.by_paths_);
  paths_ += later.paths_;
  cut_short_ += later.cut_short_;
  certified_ += later.certified_;
  uncertified_ += later.uncertified_;
  lower_bounds_ += later.lower_bounds_;
  most_paths_ = std::max(most_paths_, later.most_paths_);
  std::copy_n(later.open_.begin(), std::min(later.open_.size(), most_listed - open_.size()),
              std::back_inserter(open_));
}

std::uint64_t Tally::graphs() const {
  return std::accumulate(by_status_.begin(), by_status_.end(), std::uint64_t{0});
}

std::string Tally::one_line() const {
  std::string text = std::to_string(graphs()) + (graphs() == 1 ? " graph" : " graphs");
  for (std::size_t status = 0; status < by_status_.size(); ++status) {
    if (by_status_[status] > 0)
      text += ", " + std::to_string(by_status_[status]) + " " + std::string(status_names[status]);
  }
  if (cut_short_ > 0) text += ", " + std::to_string(cut_short_) + " cut short";
  if (certified_ > 0) text += ", " + std::to_string(certified_) + " with a certificate";
  if (uncertified_ > 0) text += ", " + std::to_string(uncertified_) + " uncertified";
  return text + ", " + std::to_string(paths_) + " paths";
}

std::string Tally::report_fits() const {
  std::string text;
  for (const auto& [model, fits] : by_model_) {
    text += std::string(model->name) + '\t' + std::to_string(fits.graphs) + '\t' +
            std::to_string(fits.optimal) + '\t' + decimal_text(fits.error, 6) + '\t' +
            row(decimal_text(fits.bound, 6), fits.unexplained);
  }
  return text.empty() ? text : "\nmodel\tgraphs\toptimal\terror\terror_bound\tunexplained\n" + text;
}

std::string Tally::report_trust() const {
  std::string text;
  if (certified_ + uncertified_ > 0)
    text += "\ncertificate\tgraphs\n" + row("yes", certified_) + row("no", uncertified_);
  if (trust_[studied_graphs] > 0) {
    text += "\nminimum\tcount\n" + row("unique", trust_[unique_graphs]) +
            row("not_unique", trust_[ambiguous_graphs]) +
            row("incomplete", trust_[undecided_graphs]) +
            row("minimum_safe_paths", trust_[safe_paths]);
  }
  if (trust_[resampled_paths] > 0)
    text += "\nsupport\tpaths\n" + row("0.9-1", trust_[sure_paths]) +
            row("below", trust_[resampled_paths] - trust_[sure_paths]);
  return text;
}

std::string Tally::report() const {
  std::string text = row("graphs", graphs()) + row("paths", paths_) +
                     row("lower_bound", lower_bounds_) +
                     (cut_short_ > 0 ? row("cut_short", cut_short_) : "") + "\nstatus\tgraphs\n";
  for (std::size_t status = 0; status < by_status_.size(); ++status) {
    if (by_status_[status] > 0 || static_cast<Status>(status) != Status::fitted)
      text += row(status_names[status], by_status_[status]);
  }
  text += "\nproof\tgraphs\n";
  for (std::size_t proof = 0; proof < by_proof_.size(); ++proof)
    text += row(proof_names[proof], by_proof_[proof]);
  text += "\nk\tgraphs\n";
  for (std::size_t bucket = 0; bucket < by_paths_.size(); ++bucket) {
    if (by_paths_[bucket] == 0) continue;
    const std::size_t first = bucket_starts[bucket];
    const std::size_t last =
        std::min(most_paths_,
                 bucket + 1 < bucket_starts.size() ? bucket_starts[bucket + 1] - 1 : most_paths_);
    text += row(std::to_string(first) + (last > first ? "-" + std::to_string(last) : ""),
                by_paths_[bucket]);
  }
  text += report_fits() + report_trust();
  if (open_.empty()) return text;
  text += "\nopen\tname\tlower_bound\tpaths\tgap\n";
  for (const OpenGraph& graph : open_) {
    append_tsv_cell(text += std::to_string(graph.index) + '\t', graph.name);
    text += '\t' + std::to_string(graph.lower) + '\t';
    text += graph.paths ? row(std::to_string(*graph.paths), *graph.paths - graph.lower) : "-\t-\n";
  }
  const std::uint64_t unlisted = count(Status::feasible) + count(Status::unsolved) - open_.size();
  return unlisted > 0 ? text + "and " + std::to_string(unlisted) + " more\n" : text;
}

}  // namespace mfd
