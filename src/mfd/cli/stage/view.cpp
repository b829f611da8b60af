#include <fnmatch.h>

#include <algorithm>
#include <limits>
#include <set>
#include <string>
#include <vector>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/core/base/decimal.hpp"
#include "mfd/text/export/path_rows.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/io/number.hpp"

namespace mfd {
namespace {

/// Which records mfd-view lets through: those that meet one value of each option that is given.
class Selection {
 public:
  void declare(CommandLine& command);
  bool admits(const Record& record) const;
  /// Leaves only the paths with enough support.
  void keep_supported(Record& record) const;

 private:
  struct Range {
    std::uint64_t first;
    std::uint64_t last;
  };
  using Ranges = std::vector<Range>;

  static void add_ranges(std::string_view list, Ranges& ranges);
  void add_statuses(std::string_view list);

  std::set<std::string, std::less<>> names_;
  std::vector<std::string> patterns_;
  std::set<Status> statuses_;
  Ranges indices_;
  Ranges nodes_;
  Ranges edges_;
  Ranges paths_;
  std::set<std::string_view> uniqueness_;
  /// In millionths.
  std::optional<Flow> least_support_;
};

std::vector<std::string_view> items_of(std::string_view list) {
  std::vector<std::string_view> items;
  for (std::size_t at = 0; at <= list.size(); at += items.back().size() + 1)
    items.push_back(list.substr(at, list.find(',', at) - at));
  return items;
}

/// Adds the value of each `name =` in a `#` line: up to the end, and up to the next `key =`.
void add_names(std::string_view line, std::vector<std::string_view>& names) {
  constexpr std::string_view key = "name";
  for (std::size_t at = line.find(key, 1); at != std::string_view::npos;
       at = line.find(key, at + 1)) {
    const std::string_view rest = trim(line.substr(at + key.size()));
    if ((!is_blank(line[at - 1]) && line[at - 1] != '#') || !rest.starts_with('=')) continue;
    const std::string_view value = trim(rest.substr(1));
    names.push_back(value);
    // The next key may be several words, so the name may end at any blank before its `=`.
    const std::string_view both =
        value.find('=') == std::string_view::npos ? "" : trim(value.substr(0, value.find('=')));
    for (std::size_t end = 1; end < both.size(); ++end) {
      if (is_blank(both[end])) names.push_back(trim(both.substr(0, end)));
    }
  }
}

/// All that `--name` may call the record. Further header lines are among its notes, or in its text.
std::vector<std::string_view> names_of(const Record& record) {
  std::vector<std::string_view> names{record.name()};
  add_names(record.origin.header, names);
  for (const std::string_view line : record.annotations.foreign) {
    if (line.starts_with("@note #")) add_names(line, names);
  }
  for (std::string_view text = record.rejection ? record.origin.body : ""; !text.empty();) {
    if (const std::string_view line = take_line(text); line.starts_with('#'))
      add_names(line, names);
  }
  return names;
}

void Selection::declare(CommandLine& command) {
  const auto add_name = [this](const std::string& name) {
    names_.insert(name);
    if (name.find_first_of("*?[") != std::string::npos) patterns_.push_back(name);
  };
  const auto ranges = [&](const char* name, const char* help, Ranges& target) {
    command.option(
        name, "RANGES", help, [&target](const std::string& list) { add_ranges(list, target); },
        true);
  };
  command.option("--name", "NAME", "Graphs of this name, or matching this shell pattern", add_name,
                 true);
  command.option(
      "--status", "LIST", "Graphs of these statuses, such as feasible,unsolved",
      [this](const std::string& list) { add_statuses(list); }, true);
  ranges("--index", "Graphs of these indices, such as 0,7,10-19", indices_);
  ranges("--nodes", "Graphs with so many nodes, such as 50-", nodes_);
  ranges("--edges", "Graphs with so many edges", edges_);
  ranges("--paths", "Graphs with so many paths", paths_);
  command.option(
      "--unique", "yes|no|unknown", "Graphs whose minimum is the only one, by mfd-safe --minimum",
      [this](const std::string& word) {
        if (!is_among(word, "|yes|no|unknown|"))
          throw UsageError(quoted_excerpt(word) + " is not one of yes|no|unknown");
        uniqueness_.insert(word == "yes" ? "yes" : word == "no" ? "no" : "");
      },
      true);
  command.option(
      "--support", "X", "Paths with this support or more, by mfd-fit --bootstrap, and their graphs",
      [this](const std::string& text) {
        const auto share = parse_decimal(text);
        least_support_ = share ? share->in_units_of(max_decimals) : std::nullopt;
        if (least_support_.value_or(max_flow) > power_of_ten(max_decimals))
          throw UsageError(quoted_excerpt(text) + " is not a share from 0 to 1, such as 0.9");
      });
}

void Selection::add_ranges(std::string_view list, Ranges& ranges) {
  constexpr std::uint64_t endless = std::numeric_limits<std::uint64_t>::max();
  for (const std::string_view item : items_of(list)) {
    const std::size_t dash = item.find('-');
    const auto first = dash == 0 ? 0 : parse_count(item.substr(0, dash));
    const auto last = dash == std::string_view::npos ? first
                      : item.ends_with('-')          ? endless
                                                     : parse_count(item.substr(dash + 1));
    if (!first || !last || *first > *last || item == "-")
      throw UsageError(quoted_excerpt(item) + " is not a range such as 7, 10-19, 50- or -5");
    ranges.push_back({*first, *last});
  }
}

void Selection::add_statuses(std::string_view list) {
  for (const std::string_view item : items_of(list)) {
    const auto* const found = std::find(status_names.begin(), status_names.end(), item);
    if (found == status_names.end())
      throw UsageError(quoted_excerpt(item) +
                       " is not one of optimal|feasible|fitted|infeasible|unsolved|invalid");
    statuses_.insert(static_cast<Status>(found - status_names.begin()));
  }
}

bool Selection::admits(const Record& record) const {
  const auto holds = [](const Ranges& ranges, std::uint64_t value) {
    return ranges.empty() || std::any_of(ranges.begin(), ranges.end(), [&](Range range) {
             return range.first <= value && value <= range.last;
           });
  };
  const auto is_wanted = [&](std::string_view name) {
    return names_.contains(name) ||
           std::any_of(patterns_.begin(), patterns_.end(), [&](const std::string& pattern) {
             return fnmatch(pattern.c_str(), std::string(name).c_str(), 0) == 0;
           });
  };
  const bool named = names_.empty() || names_.contains(trim(record.origin.header.substr(1))) ||
                     std::ranges::any_of(names_of(record), is_wanted);
  const std::optional<Fit>& fit = record.answer.fit;
  bool is_supported = !least_support_;
  for (std::size_t path = 0; fit && path < fit->supports.size(); ++path)
    is_supported |= fit->support(path) >= least_support_;
  return named && is_supported &&
         (uniqueness_.empty() || uniqueness_.contains(uniqueness(record))) &&
         (statuses_.empty() || statuses_.contains(record.status())) &&
         holds(indices_, record.origin.index) &&
         holds(nodes_, record.instance.input.node_count()) &&
         holds(edges_, record.instance.input.edge_count()) && holds(paths_, record.path_count());
}

void Selection::keep_supported(Record& record) const {
  if (!least_support_ || !record.answer.fit || !record.answer.paths) return;
  Fit& fit = *record.answer.fit;
  Decomposition& paths = *record.answer.paths;
  for (auto at = std::ssize(fit.supports); at-- > 0;) {
    if (fit.support(at) >= *least_support_) continue;
    record.hidden_paths.push_back(std::move(paths[at]));
    paths.erase(paths.begin() + at);
    fit.supports.erase(fit.supports.begin() + at);
    if (!fit.by_sample.empty()) fit.by_sample.erase(fit.by_sample.begin() + at);
    if (!fit.slacks.empty()) fit.slacks.erase(fit.slacks.begin() + at);
  }
}

/// The place of the sample among the record's, if that has weights for it.
std::optional<std::size_t> find_sample(const Record& record, std::string_view name) {
  const std::vector<Sample>& samples = record.instance.input.samples;
  const auto found = std::ranges::find(samples, name, &Sample::name);
  if (found == samples.end() || !record.answer.fit ||
      record.answer.fit->by_sample.size() != record.path_count())
    return {};
  return found - samples.begin();
}

/// Gives each path its weight in the sample.
void show_sample(Record& record, std::string_view name) {
  const std::vector<Sample>& samples = record.instance.input.samples;
  record.shown_sample = find_sample(record, name);
  if (!record.shown_sample)
    throw Unsupported(samples.empty() || std::ranges::count(samples, name, &Sample::name) > 0
                          ? "--sample needs a fit of transcripts from mfd-splice --samples"
                          : "it has no sample " + quoted_excerpt(name) + "; give a name such as " +
                                quoted_excerpt(samples.front().name));
  for (std::size_t path = 0; path < record.path_count(); ++path)
    record.answer.paths.value()[path].weight =
        record.answer.fit.value().by_sample[path][*record.shown_sample];
}

/// Of all samples, unless one is named.
double weight_of_paths(const Record& record, std::string_view sample_name) {
  const std::optional<std::size_t> sample = find_sample(record, sample_name);
  double units = 0;
  for (std::size_t path = 0; path < record.path_count(); ++path)
    units += static_cast<double>(sample ? record.answer.fit.value().by_sample[path][*sample]
                                        : record.answer.paths.value()[path].weight);
  return units / static_cast<double>(power_of_ten(record.instance.input.decimals));
}

}  // namespace

int run_view(int argc, char** argv) {
  CommandLine command("mfd-view", "Select, convert, summarise and draw graphs.",
                      "mfd-view genes.mfd.gz --index 1 -f dot | dot -Tsvg > gene.svg");
  Selection selection;
  bool summary = false;
  bool reduced = false;
  bool gives_tpm = false;
  bool cuts = false;
  selection.declare(command);
  std::string sample;
  command.option("--sample", "SAMPLE", "With -f quant, gtf or table: the abundances in this sample",
                 [&](const std::string& name) { sample = name; });
  command.flag("--tpm", "With -f gtf: each path's share of the weight of all, in millionths",
               gives_tpm);
  command.flag("--cut-guesses",
               "With -f fasta, gfa or table: cut each path at the junctions that are guesses",
               cuts);
  command.flag("--summary", "Summarise the selected graphs instead of writing them", summary);
  command.flag("--reduced", "With -f catfish: the Y-to-V reduced graph", reduced);
  command.offer_view_formats();
  CommonOptions options = command.parse(argc, argv);
  if (reduced && options.format != &catfish_format) command.refuse("--reduced needs -f catfish");
  if (cuts && options.format != &fasta_format && options.format != &gfa_format &&
      options.format != &table_format)
    command.refuse("--cut-guesses needs -f fasta, gfa or table");
  if (!sample.empty() && options.format != &quant_format && options.format != &gtf_format &&
      options.format != &table_format)
    command.refuse("--sample needs -f quant, gtf or table");
  if (gives_tpm && options.format != &gtf_format) command.refuse("--tpm needs -f gtf");
  if (gives_tpm && options.shard_count > 1)
    command.refuse("--tpm needs all graphs, so it cannot be combined with --shard");
  if (summary && options.format != &stream_format)
    command.refuse("--summary cannot be combined with -f");
  if (reduced) options.format = &reduced_catfish_format;
  if (summary) options.format = &summary_format;
  const auto select = [&](Record& record) {
    if (!selection.admits(record)) return false;
    if (!sample.empty() && !record.rejection) show_sample(record, sample);
    if (options.format->lists_paths) selection.keep_supported(record);
    return true;
  };
  std::optional<double> total;
  Stage stage{[&](Record& record, Context&) {
                record.weight_of_all = total;
                record.is_cut_at_guesses = cuts;
              },
              select,
              {},
              true};
  if (gives_tpm) {
    total = 0;
    stage.survey = {[&](const Record& record) { *total += weight_of_paths(record, sample); },
                    [](Console&) { return true; }};
  }
  return run_filter(options, stage);
}

}  // namespace mfd
