#include "mfd/cli/filter/filter.hpp"

#include <sys/stat.h>
#include <tbb/global_control.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_group.h>

#include <atomic>
#include <deque>
#include <system_error>

#include "mfd/cli/filter/given_work.hpp"
#include "mfd/cli/filter/input_files.hpp"
#include "mfd/cli/filter/ordered_output.hpp"
#include "mfd/cli/filter/pace.hpp"
#include "mfd/core/model/subpath_doubts.hpp"
#include "mfd/exact/search/thread_team.hpp"
#include "mfd/fit/fit.hpp"
#include "mfd/fit/verify_answer.hpp"

namespace mfd {
namespace {

/// How far the other threads may run ahead of a slow graph.
constexpr std::size_t most_batches_ahead = 256;
constexpr std::size_t most_bytes_ahead = 48 << 20;

struct Work {
  Batch batch;
  std::string file;
  /// The first record's place in the order of work.
  std::uint64_t first = 0;
  std::vector<std::optional<RawRecord>> companions;
  std::vector<std::shared_ptr<Batch>> companion_text;
};

bool look_up(const std::string& path, int standard_descriptor, struct stat& status) {
  return (path == "-" ? fstat(standard_descriptor, &status) : stat(path.c_str(), &status)) == 0;
}

bool is_one_small_file(const std::vector<std::string>& inputs) {
  constexpr off_t most_bytes = 4096;
  struct stat status {};
  return inputs.size() == 1 && look_up(inputs.front(), STDIN_FILENO, status) &&
         S_ISREG(status.st_mode) && status.st_size <= most_bytes;
}

bool reads_a_pipe(const std::vector<std::string>& inputs) {
  struct stat status {};
  return look_up(inputs.front(), STDIN_FILENO, status) && S_ISFIFO(status.st_mode);
}

void explain_missing_paths(Record& record) {
  if (record.answer.paths || record.rejection) return;
  std::erase_if(record.diagnostics, [&](const Diagnostic& said) {
    return said.level == Diagnostic::Level::warning && said.message == record.reason();
  });
  const std::string_view why =
      record.reason().empty()
          ? "neither mfd-ilp nor mfd-fit has run, or it was stopped before it found any"
          : record.reason();
  record.warn("it has no paths, as it is " + std::string(name_of(record.status())) + ": " +
              std::string(why));
}

class Filter {
 public:
  Filter(const CommonOptions& options, const Stage& stage, Console& console)
      : options_(options),
        stage_(stage),
        console_(console),
        output_(options, console),
        inputs_(
            options.inputs, Splitter::Content::graphs, console, [this] { stall(); },
            stage.importer) {
    if (!stage.companion.empty())
      companions_.emplace(
          std::vector{stage.companion}, Splitter::Content::paths, console, [] {}, nullptr);
  }

  int run() {
    bool unread = false;
    if (is_one_small_file(options_.inputs) && !stage_.survey) {
      // Makefiles call a tool for each gene, and starting TBB would be a quarter of such a run.
      for (Work work; read_work(work); work = {}) process_batch(work);
    } else {
      ThreadTeam::arena_for(options_.threads).execute([&] {
        no_workers_.emplace(tbb::global_control::max_allowed_parallelism, 1);
        if (!reads_a_pipe(options_.inputs) || stage_.survey) start_threads();
        if (stage_.survey) unread = !survey_and_process(*stage_.survey);
        while (!at_end_) run_pipeline();
      });
    }
    team_.reset();
    unread |= inputs_.saw_errors();
    if (companions_ && next_companion(nullptr)) {
      console_.say(stage_.companion +
                   ": has more records than there are graphs; give the files of one run");
      unread = true;
    }
    unread |= companions_ && companions_->saw_errors();
    const Tally& tally = output_.tally();
    output_.finish(!unread);
    console_.finish(tally);
    if (unread || output_.saw_errors()) return exit_failure;
    return options_.strict &&
                   (tally.count(Status::optimal) < tally.graphs() || tally.undecided() > 0)
               ? exit_not_strict
               : exit_done;
  }

 private:
  /// Starts the other threads, once. The first call is on the main thread. In a pipe it waits until
  /// a graph is slow, or this stage holds the others up, since more threads would just take cores
  /// from those.
  void start_threads() {
    if (has_team_.exchange(true)) return;
    if (!no_workers_) no_workers_.emplace(tbb::global_control::max_allowed_parallelism, 1);
    if (const auto count = team_.emplace(options_.threads).cut_to()) {
      console_.say("only " + std::to_string(*count) + " of " + std::to_string(options_.threads) +
                   " threads could start, within the limits on memory and processes");
    }
  }

  /// Runs until the input ends or too much is held in memory; it then drains, and is started again.
  void run_pipeline() {
    using WorkPointer = std::shared_ptr<Work>;
    const auto read = [this](tbb::flow_control& control) {
      if (!has_team_ && pace_.is_always_busy()) start_threads();
      auto work = std::make_shared<Work>();
      if (bytes_in_work_ + output_.waiting_bytes() > most_bytes_ahead || !read_work(*work))
        control.stop();
      return work;
    };
    const auto process = [this](const WorkPointer& work) {
      process_batch(*work);
      return true;
    };
    // Results are written as they come; the last filter only frees the batches' places in order.
    tbb::parallel_pipeline(
        most_batches_ahead,
        tbb::make_filter<void, WorkPointer>(tbb::filter_mode::serial_in_order, read) &
            tbb::make_filter<WorkPointer, bool>(tbb::filter_mode::parallel, process) &
            tbb::make_filter<bool, void>(tbb::filter_mode::serial_in_order, [](bool) {}));
  }

  /// Holds the text of all records, and parses each twice. False if the survey failed.
  bool survey_and_process(const Survey& survey) {
    std::deque<Work> works;
    RecordParser parser(fit_models(), {stage_.measured_decimals, options_.allows_cycles});
    while (read_work(works.emplace_back())) {
      for (const RawRecord& raw : works.back().batch.records) {
        Record record;
        parser.parse(raw, record);
        survey.see(record);
      }
    }
    works.pop_back();
    const bool succeeded = survey.finish(console_);
    for (const Work& work : works) process_batch(work);
    return succeeded;
  }

  bool read_work(Work& work) {
    std::vector<RawRecord>& records = work.batch.records;
    const auto is_elsewhere = [&](const RawRecord& raw) {
      return raw.index % options_.shard_count != options_.shard && raw.fault.empty();
    };
    while (records.empty()) {
      at_end_ = stage_.source ? !take_from_source(records) : !inputs_.next(work.batch);
      if (at_end_) return false;
      for (std::size_t at = 0; companions_ && at < records.size(); ++at) {
        std::optional<RawRecord> companion = next_companion(&work);
        if (!is_elsewhere(records[at])) work.companions.push_back(std::move(companion));
      }
      if (options_.shard_count > 1) std::erase_if(records, is_elsewhere);
    }
    work.file = inputs_.name();
    work.first = std::exchange(records_read_, records_read_ + records.size());
    bytes_in_work_ += work.batch.text.size();
    return true;
  }

  bool take_from_source(std::vector<RawRecord>& records) {
    output_.end_if_abandoned();
    records = stage_.source(console_);
    for (RawRecord& record : records) record.index = records_built_++;
    return !records.empty();
  }

  std::optional<RawRecord> next_companion(Work* holder) {
    if (next_in_companion_batch_ == companion_batch_->records.size()) {
      companion_batch_ = std::make_shared<Batch>();
      next_in_companion_batch_ = 0;
      if (!companions_->next(*companion_batch_)) return {};
    }
    if (holder != nullptr) holder->companion_text.push_back(companion_batch_);
    return companion_batch_->records[next_in_companion_batch_++];
  }

  void process_batch(const Work& work) {
    std::optional<tbb::task_group> helpers;
    process_from(work, 0, helpers);
    if (helpers) helpers->wait();
    bytes_in_work_ -= work.batch.text.size();
  }

  /// Works through the batch. When a graph turns out slow, what is finished goes out at once, and
  /// the rest of the batch is offered to other threads.
  void process_from(const Work& work, std::size_t at, std::optional<tbb::task_group>& helpers) {
    std::size_t end = work.batch.records.size();
    Results results;
    results.first = work.first + at;
    if (at == 0) results.text.reserve(std::min<std::size_t>(work.batch.text.size(), 1 << 16));
    const Record* current = nullptr;
    std::optional<Console::Clock::time_point> slow_since;
    Console::Clock::time_point last_beat;
    const Budget::Heartbeat heartbeat = [&] {
      const auto now = Console::Clock::now();
      if (!slow_since) slow_since = last_beat = now;
      // A search calls the heartbeat long before it splits into tasks, and TBB must be set up by
      // then.
      if (!no_workers_ || now - *slow_since > std::chrono::milliseconds(10)) start_threads();
      if (now - last_beat < std::chrono::milliseconds(2)) return;
      last_beat = now;
      if (results.count > 0)
        output_.submit(std::exchange(results, {work.first + at, 0, {}, {}, {}}));
      if (at + 1 < end && options_.threads > 1 && has_team_) {
        if (!helpers) helpers.emplace();
        helpers->run(
            [this, &work, &helpers, rest = end = at + 1] { process_from(work, rest, helpers); });
      }
      console_.note_slow(*current, *slow_since);
      output_.end_if_abandoned();
    };
    RecordParser parser(fit_models(), {stage_.measured_decimals, options_.allows_cycles});
    for (; at < end; ++at) {
      Record record;
      current = &record;
      slow_since.reset();
      Budget budget(&heartbeat);
      const bool has_companion = companions_ && work.companions[at];
      Context context{budget, parser.names(), has_companion ? &*work.companions[at] : nullptr,
                      work.first + at};
      process_record(parser, work.batch.records[at], record, context, results);
      for (const Diagnostic& diagnostic : record.diagnostics) {
        const auto [line, file] = diagnostic.place;
        // What is on no line is of no graph either.
        const std::string place = line == 0 && stage_.source
                                      ? ""
                                      : (file.empty() ? work.file : std::string(file)) + ":" +
                                            std::to_string(line) + ": graph " +
                                            quoted_excerpt(record.name()) + ": ";
        results.messages.emplace_back(diagnostic.level, place + diagnostic.message);
      }
      ++results.count;
    }
    output_.submit(std::move(results));
  }

  void process_record(RecordParser& parser, const RawRecord& raw, Record& record, Context& context,
                      Results& results) {
    try {
      parser.parse(raw, record);
      if (!record.rejection) apply_stage(record, context);
      if (stage_.select && !stage_.select(record)) return;
      record.id_prefix = options_.id_prefix;
      options_.format->append(results.text, record);
      if (options_.format->warn != nullptr) options_.format->warn(record);
      if (options_.format->hides_status &&
          !(options_.format->shows_safe_paths && record.annotations.safe_paths))
        explain_missing_paths(record);
      results.tally.add(record);
    } catch (const Unsupported& refusal) {
      record.fail(refusal.what());
    } catch (const std::bad_alloc&) {
      output_.abort("out of memory on graph " + std::to_string(raw.index) +
                    "; use fewer threads, or more memory");
    } catch (const std::exception& error) {
      output_.abort(error.what());
    }
  }

  void apply_stage(Record& record, Context& context) const {
    adopt_edited_work(record, context.names);
    std::optional<Answer> fitted;
    if (!stage_.takes_measurements) {
      if (record.instance.is_no_flow) return record.fail(record.instance.why_no_flow());
      // A fit is no decomposition to build on. It stays on the record until there is one.
      if (record.answer.fit) fitted = std::exchange(record.answer, {});
    }
    const std::size_t paths_before = record.path_count();
    try {
      stage_.apply(record, context);
    } catch (const Abandoned& cause) {
      record.answer.reason = cause.what();
      record.warn(cause.what());
    } catch (const Unsupported& refusal) {
      record.answer.reason = refusal.what();
      record.fail(refusal.what());
    } catch (const std::bad_alloc&) {
      record.fail(record.answer.reason = out_of_memory);
    }
    if (record.answer.unconfirmed)
      record.warn("its bound rests on CBC's word alone, and may be wrong; mfd-ilp proves it anew");
    if (fitted && !record.answer.paths && !record.answer.infeasible)
      record.answer = std::move(*fitted);
    if (const auto fault = verify_answer(record.instance, record.answer))
      record.fail(record.answer.reason =
                      "internal error: " + *fault + "; please report this graph");
    if (record.path_count() != paths_before) warn_of_subpaths_in_pieces(record);
  }

  void stall() {
    output_.flush();
    output_.end_if_abandoned();
  }

  const CommonOptions& options_;
  const Stage& stage_;
  Console& console_;
  OrderedOutput output_;
  InputFiles inputs_;
  std::optional<InputFiles> companions_;
  std::shared_ptr<Batch> companion_batch_ = std::make_shared<Batch>();
  std::size_t next_in_companion_batch_ = 0;
  std::optional<tbb::global_control> no_workers_;
  std::optional<ThreadTeam> team_;
  std::atomic<bool> has_team_ = false;
  Pace pace_;
  std::uint64_t records_built_ = 0;
  std::uint64_t records_read_ = 0;
  std::atomic<std::size_t> bytes_in_work_ = 0;
  bool at_end_ = false;
};

/// Refuses to overwrite an input, and to start on an output file that could not be whole.
ExitStatus check_files(const CommonOptions& options, const Stage& stage, Console& console) {
  struct stat output {};
  const bool overwrites = look_up(options.output, STDOUT_FILENO, output) && S_ISREG(output.st_mode);
  std::vector<std::string> inputs = options.inputs;
  if (!stage.companion.empty()) inputs.push_back(stage.companion);
  std::ranges::copy(stage.side_files, std::back_inserter(inputs));
  for (const std::string& path : inputs) {
    struct stat input {};
    const bool found = look_up(path, STDIN_FILENO, input);
    if (!found && (options.output != "-" || path == stage.companion)) {
      console.say(path + ": cannot read: " + std::generic_category().message(errno));
      return exit_failure;
    }
    if (found && overwrites && input.st_dev == output.st_dev && input.st_ino == output.st_ino) {
      console.say(path + ": is both input and output; write to another file");
      return exit_usage;
    }
  }
  return exit_done;
}

/// The name of the output does not choose the format, though a user may think so.
void check_output_name(const CommonOptions& options, Console& console) {
  if (!options.format_is_default || options.format != &stream_format) return;
  const std::string name = lower_case(
      options.output.substr(0, options.output.size() - (options.output.ends_with(".gz") ? 3 : 0)));
  for (const NamedFormat& named : named_formats()) {
    if (std::ranges::none_of(named.format->suffixes, [&](std::string_view suffix) {
          return !suffix.empty() && name.ends_with(suffix);
        }))
      continue;
    console.say(options.output + " gets the stream format, whatever its name; did you mean " +
                (named.format->for_view ? "mfd-view -f " : "-f ") + std::string(named.name) + "?");
  }
}

}  // namespace

bool is_same_file(const std::string& path, const std::string& other) {
  struct stat one {};
  struct stat two {};
  return path == other || (look_up(path, STDIN_FILENO, one) && look_up(other, STDIN_FILENO, two) &&
                           one.st_dev == two.st_dev && one.st_ino == two.st_ino);
}

int run_filter(const CommonOptions& options, const Stage& stage) {
  Console console(options.tool, options.quiet);
  if (const ExitStatus status = check_files(options, stage, console); status != exit_done)
    return status;
  check_output_name(options, console);
  try {
    return Filter(options, stage, console).run();
  } catch (const std::bad_alloc&) {
    console.say(out_of_memory);
  } catch (const std::exception& error) {
    console.say(error.what());
  }
  return exit_failure;
}

}  // namespace mfd
