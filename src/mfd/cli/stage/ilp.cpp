#include <algorithm>
#include <filesystem>
#include <optional>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/cli/filter/given_work.hpp"
#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/exact/certify/certificate.hpp"
#include "mfd/exact/solve/given_weights.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/io/number.hpp"
#include "mfd/text/io/output_file.hpp"

namespace mfd {
namespace {

/// The options of mfd-ilp, and what they mean for a record.
class SolverSettings {
 public:
  void declare(CommandLine& command);
  /// After parsing: refuses the combinations that are not supported.
  void check_combinations(const CommandLine& command, const CommonOptions& common);

  void solve_record(Record& record, Context& context) const;

 private:
  void parse_weights(const std::string& text);
  void set_given_weights(Record& record) const;
  void add_certificate(Record& record, Budget& budget) const;

  double time_limit_ = 0;
  std::optional<Engine> engine_;
  bool original_model_ = false;
  bool fresh_ = false;
  bool certifies_ = false;
  SolveOptions options_;
  std::vector<Decimal> given_weights_;
  std::optional<WeightGuess> guess_;
  std::string lp_directory_;
  std::vector<std::string> inputs_;
};

struct Switch {
  const char* name;
  const char* help;
  bool Optimisations::*member;
};

constexpr std::array switches{
    Switch{"--no-ytov", "With --engine cbc: no Y-to-V reduction", &Optimisations::y_to_v},
    Switch{"--no-greedy", "With --engine cbc: do not stop at the greedy number of paths",
           &Optimisations::greedy},
    Switch{"--no-antichain", "With --engine cbc: no antichain lower bound",
           &Optimisations::antichain_bound},
    Switch{"--no-safe", "With --engine cbc: do not fix safe paths", &Optimisations::safe_paths},
    Switch{"--no-order", "With --engine cbc: do not order the weights",
           &Optimisations::order_weights},
    Switch{"--no-tighten", "With --engine cbc: the plain big-M rows", &Optimisations::tighten},
};

void write_model(const std::filesystem::path& path, const LinearModel& model,
                 const std::vector<std::string>& inputs) {
  if (std::ranges::any_of(inputs, std::bind_front(is_same_file, path.string())))
    throw Unsupported("its model would replace the input " + path.string() +
                      "; give --write-lp another folder");
  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw WriteError(path.parent_path(), error.value());
  OutputFile file(path);
  file.write(model.lp_text());
  file.commit();
}

void SolverSettings::declare(CommandLine& command) {
  command.time_limit(time_limit_);
  command.option("-k", "N",
                 "Stop at the first N paths or fewer, or at the proof that more are needed",
                 [this](const std::string& text) {
                   options_.enough_paths = whole_number(text, 0, max_edges);
                 });
  command.choice("--engine", {"auto", "search", "cbc"},
                 "What closes the gap (default auto: search, and CBC only for --weights)",
                 [this](std::size_t index) { engine_ = static_cast<Engine>(index); });
  command.choice("--model", {"optimized", "original"}, "The ILP; original implies --engine cbc",
                 [this](std::size_t index) { original_model_ = index == 1; });
  command.option("--weights", "SET",
                 "Allowed weights, such as 1,2,4,8; or a guess: auto, pow2, pow4...",
                 [this](const std::string& text) { parse_weights(text); });
  command.option("--write-lp", "DIR", "Write each model for CBC there, as an LP file",
                 [this](const std::string& path) { lp_directory_ = path; });
  command.flag("--fresh", "Ignore the paths and the bound on the record", fresh_);
  command.flag("--certify", "Add to each minimum a certificate of its lower bound, for mfd-check",
               certifies_);
  for (const Switch& entry : switches)
    command.flag(entry.name, entry.help, options_.optimisations.*entry.member, false);
}

void SolverSettings::parse_weights(const std::string& text) {
  if (text == "auto") {
    guess_ = {2, true};
  } else if (text.starts_with("pow")) {
    const std::uint64_t base = parse_count(text.substr(3)).value_or(0);
    if (!std::has_single_bit(base) || base < 2 || base > max_flow)
      throw UsageError(quoted_excerpt(text) + " is not one of pow2, pow4, pow8...");
    guess_ = {static_cast<Flow>(base), false};
  } else {
    std::forward_list<std::string> storage;
    Fields fields = fields_of(text, ',', storage);
    if (fields.empty()) fields.emplace_back();
    for (const std::string_view field : fields) {
      const auto weight = parse_decimal(field);
      if (!weight || weight->units < 1 || weight->units > max_flow) {
        throw UsageError(
            quoted_excerpt(field) +
            " is not a positive weight; give a list such as 1,2,4,8, or auto, or pow2");
      }
      given_weights_.push_back(*weight);
    }
  }
}

void SolverSettings::check_combinations(const CommandLine& command, const CommonOptions& common) {
  inputs_ = common.inputs;
  const bool has_weights = guess_ || !given_weights_.empty();
  if (engine_ == Engine::search) {
    if (has_weights)
      command.refuse("--weights needs CBC, and cannot be combined with --engine search");
    if (original_model_)
      command.refuse("--model original needs CBC, and cannot be combined with --engine search");
    if (!lp_directory_.empty())
      command.refuse("--write-lp has no models to write with --engine search");
  }
  if (has_weights && original_model_)
    command.refuse(
        "--weights has a model of its own, and cannot be combined with --model original");
  // Only CBC has models to write, so --write-lp picks it unless another engine is asked for.
  const bool implies_cbc = original_model_ || (!engine_ && !lp_directory_.empty());
  options_.engine = implies_cbc ? Engine::cbc : engine_.value_or(Engine::automatic);
  if (options_.enough_paths && (has_weights || options_.engine == Engine::cbc))
    command.refuse(
        "-k cannot be combined with --weights, --engine cbc, --model original or --write-lp");
  for (const Switch& entry : switches) {
    if (options_.optimisations.*entry.member) continue;
    if (has_weights && entry.member != &Optimisations::y_to_v)
      command.refuse(std::string(entry.name) + " cannot be combined with --weights");
    if (!has_weights && options_.engine != Engine::cbc)
      command.refuse(std::string(entry.name) + " needs --engine cbc");
  }
  if (original_model_) options_.optimisations = Optimisations::all_off();
}

void SolverSettings::set_given_weights(Record& record) const {
  const InputGraph& graph = record.instance.input;
  std::vector<Flow> weights;
  for (const Decimal& weight : given_weights_) {
    if (weight.places > graph.decimals) {
      throw Unsupported(
          "--weights " + decimal_text(weight.units, weight.places) +
          " has more decimal places than the graph's flows; scale both to whole numbers");
    }
    if (const auto units = weight.in_units_of(graph.decimals)) weights.push_back(*units);
  }
  // A weight past the limit fits on no edge, unless that has no limit.
  if (weights.empty() ||
      (weights.size() < given_weights_.size() && record.instance.problem.cap > 0))
    throw Unsupported(
        "--weights passes the limit of 10^15 units of the graph's last decimal place");
  std::sort(weights.begin(), weights.end());
  weights.erase(std::unique(weights.begin(), weights.end()), weights.end());
  if (weights == graph.weights) return;
  require_plain_routes(record.instance);
  // A bound for any weights holds for these too. Nothing else carries over.
  Answer answer;
  if (graph.weights.empty()) answer.raise(record.answer.lower, record.answer.proof);
  record.answer = std::move(answer);
  record.instance.allow_only(std::move(weights));
  record.annotations.minimum.reset();
  record.annotations.certificate = {};
}

void SolverSettings::add_certificate(Record& record, Budget& budget) const {
  if (!record.answer.closed() || record.answer.infeasible) return;
  budget.set_time_limit(time_limit_);
  budget.look_at_clock();
  try {
    record.annotations.certificate =
        record.own(certificate_of(record.instance, *record.answer.paths, budget));
  } catch (const Abandoned& cause) {
    record.annotations.certificate = record.own(std::string("@uncertified ") + cause.what() + '\n');
    record.warn(std::string("it is optimal, but uncertified: ") + cause.what());
  }
}

void SolverSettings::solve_record(Record& record, Context& context) const {
  Budget& budget = context.budget;
  budget.set_time_limit(time_limit_);
  if (fresh_) record.answer = {};
  record.answer.drop_unconfirmed();
  if (!given_weights_.empty()) set_given_weights(record);
  if (!record.instance.input.weights.empty() &&
      (options_.engine == Engine::search || original_model_) && !record.answer.closed() &&
      !record.answer.infeasible) {
    throw Unsupported(
        "the record's given weights cannot be combined with --engine search or --model original; "
        "drop the option");
  }
  SolveOptions options = options_;
  take_reduction(record);
  if (options.engine == Engine::cbc && options.optimisations.safe_paths &&
      !record.answer.closed() && !record.instance.needs_walks())
    options.independent_paths = given_independent_paths(record, context.names);
  if (!lp_directory_.empty()) {
    options.export_model = [&](const LinearModel& model, const std::string& label) {
      const std::string name = std::to_string(record.origin.index) + "-" +
                               file_name_part(record.name()) + "-" + label + ".lp";
      write_model(std::filesystem::path(lp_directory_) / name, model, inputs_);
    };
  }
  if (guess_) {
    solve_with_guessed_weights(record.instance, *guess_, options, record.answer, budget);
  } else {
    solve(record.instance, options, record.answer, budget);
  }
  if (!record.answer.reason.empty() && !record.answer.infeasible) record.warn(record.answer.reason);
  // Only a warning, since the record must stay true without -k.
  if (const std::size_t most = options.enough_paths.value_or(none); record.path_count() > most)
    record.warn(record.answer.lower > most
                    ? "it needs more paths than " + std::to_string(most) +
                          "; the fewest that were found are written"
                    : "time ran out before it was known whether " + std::to_string(most) +
                          " paths will do; raise --time-limit");
  if (certifies_) add_certificate(record, budget);
}

}  // namespace

int run_ilp(int argc, char** argv) {
  CommandLine command("mfd-ilp",
                      "Find a decomposition into the fewest paths, and prove it minimal.",
                      "mfd-ilp genes.graph.gz -f paths");
  SolverSettings settings;
  settings.declare(command);
  const CommonOptions options = command.parse(argc, argv);
  settings.check_combinations(command, options);
  return run_filter(
      options, {[&](Record& record, Context& context) { settings.solve_record(record, context); }});
}

}  // namespace mfd
