#include "mfd/cli/filter/console.hpp"
#include "mfd/cli/filter/filter.hpp"
#include "mfd/core/model/node_tags.hpp"
#include "mfd/reads/alignments/align_files.hpp"
#include "mfd/reads/thread/gaf.hpp"
#include "mfd/reads/thread/threading.hpp"
#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/table/measured.hpp"

namespace mfd {
namespace {

struct ThreadOptions {
  std::string reads;
  std::string mates;
  std::string gaf;
  bool may_change_graph = true;
  bool is_quiet = false;
};

class ThreadStage {
 public:
  explicit ThreadStage(const ThreadOptions& options) : options_(options) {}

  void see(const Record& record) {
    Seen& seen = seen_.emplace_back();
    if (record.rejection) return;
    const InputGraph& graph = record.instance.input;
    try {
      const NodeTags tags(graph);
      if (options_.gaf.empty())
        tags.require("mfd-thread", "sequences",
                     [&](NodeId node) { return tags.sequence(node).has_value(); });
      seen.first = segments_.add(record.instance);
      if (!options_.gaf.empty()) gaf_.add_names(record.instance, seen.first);
    } catch (const Unsupported& refusal) {
      seen.refusal = refusal.what();
    }
  }

  /// Reads that break off are not used at all, since what is left of them may be no fair sample.
  bool read(Console& console) {
    if (segments_.graph_count() == 0) return true;
    const auto progress = [&](std::uint64_t reads) { console.count_reads(reads); };
    try {
      threaded_.emplace(segments_, options_.gaf.empty() ? align_files(segments_, options_.reads,
                                                                      options_.mates, progress)
                                                        : read_gaf(progress));
    } catch (const FileError& error) {
      console.say(error.what() + std::string("; the graphs are passed on without these reads"));
      return false;
    }
    report_share(threaded_->tally(), console);
    options_.gaf.empty() ? report_pairs(threaded_->tally(), console) : report_left_out(console);
    if (const std::size_t count = threaded_->splinters(); count > 0 && !options_.is_quiet)
      console.say("short graphs without reads of their own, to which mfd-fit gives no path: " +
                  std::to_string(count));
    if (const std::size_t count = threaded_->lone_variants(); count > 0 && !options_.is_quiet)
      console.say("rare variants that share their reads with no other, and count as errors: " +
                  std::to_string(count));
    return true;
  }

  void apply(Record& record, std::uint64_t ordinal) {
    if (!record.origin.body.starts_with("@mfd ")) restore_measured(record);
    const Seen& seen = seen_[ordinal];
    if (!seen.refusal.empty()) return record.fail(seen.refusal);
    if (threaded_) threaded_->add_to(record, seen.first, options_.may_change_graph);
  }

 private:
  struct Seen {
    SegmentId first = none;
    std::string refusal;
  };

  ReadTally read_gaf(const std::function<void(std::uint64_t)>& progress) {
    ReadTally tally(segments_);
    std::forward_list<std::string> kept;
    const std::string place = options_.gaf == "-" ? "stdin" : options_.gaf;
    try {
      LineReader lines({}, Importer::open_file(options_.gaf), kept, LineReader::Size::any);
      gaf_.read(lines, tally, [&] { progress(tally.reads()); });
    } catch (const std::runtime_error& error) {
      throw FileError(place + ": " + error.what());
    }
    return tally;
  }

  void report_share(const ReadTally& tally, Console& console) const {
    if (tally.reads() == 0) return console.say("warning: there are no reads in the file");
    const std::string share = "placed " +
                              decimal_text(FlowSum{tally.placed()} * 1000 / tally.reads(), 1) +
                              "% of " + std::to_string(tally.reads()) + " reads";
    if (2 * tally.placed() >= tally.reads()) return options_.is_quiet ? void() : console.say(share);
    console.say("warning: " + share + " only; " +
                (options_.gaf.empty() ? "check that the graph was built from them, and give noisy "
                                        "long reads as alignments, with --gaf"
                 : gaf_.unknown_name().empty()
                     ? "the others are not aligned, fit in several places, or leave the graph"
                     : "no graph has the segment " + quoted_excerpt(gaf_.unknown_name()) +
                           ", so check that they were aligned to this graph, and name its segments "
                           "(minigraph's --vc)"));
  }

  void report_pairs(const ReadTally& tally, Console& console) const {
    if (options_.mates.empty() && tally.pairs() > 0 && !options_.is_quiet)
      console.say("pairs of interleaved mates: " + std::to_string(tally.pairs()) +
                  "; reads without a mate: " + std::to_string(tally.reads() - 2 * tally.pairs()));
    const bool are_most = 2 * tally.pairs_not_facing() > tally.pairs();
    if (are_most || (tally.pairs_not_facing() > 0 && !options_.is_quiet))
      console.say(std::string(are_most ? "warning: " : "") +
                  "pairs whose mates do not face each other, and count as single reads: " +
                  std::to_string(tally.pairs_not_facing()) + " of " +
                  std::to_string(tally.pairs()));
  }

  void report_left_out(Console& console) const {
    if (const std::string counts = gaf_.describe_left_out(); !counts.empty() && !options_.is_quiet)
      console.say("alignments left out: " + counts);
    if (const std::uint64_t count = gaf_.count(GafParser::Outcome::other_length); count > 0)
      console.say("warning: alignments that do not fit the graph's segments, and are not used: " +
                  std::to_string(count) + "; " + gaf_.first_other_length());
  }

  const ThreadOptions& options_;
  SegmentGraph segments_;
  GafParser gaf_{segments_};
  std::vector<Seen> seen_;
  std::optional<ThreadedReads> threaded_;
};

}  // namespace

int run_thread(int argc, char** argv) {
  CommandLine command(
      "mfd-thread", "Lay reads on the graphs' sequences, for mfd-fit to go by.",
      "mfd-import reads.unitigs.fa | mfd-thread -1 r1.fq.gz -2 r2.fq.gz | mfd-fit -f fasta");
  ThreadOptions options;
  const auto file = [&](const char* name, const char* help, std::string& target) {
    command.option(
        name, "FILE", help,
        [&target](const std::string& path) {
          if (!target.empty())
            throw UsageError("it takes one file; pipe into another mfd-thread for more reads");
          target = path;
        },
        true);
  };
  file("-1", "Reads, or interleaved pairs: FASTQ or FASTA, gzipped or not", options.reads);
  file("-2", "Their mates, in the same order", options.mates);
  file("--gaf", "Instead, alignments of reads to the graph", options.gaf);
  command.flag("--keep-graph", "Close no gaps, and leave a circle whose ends repeat as it is",
               options.may_change_graph, false);
  const CommonOptions common = command.parse(argc, argv);
  if (options.reads.empty() == options.gaf.empty() ||
      (options.reads.empty() && !options.mates.empty()))
    command.refuse("give either -1, with -2 for pairs, or --gaf");
  std::vector<std::string> files{options.reads, options.mates, options.gaf};
  std::erase(files, "");
  if (std::ranges::count(files, "-") + std::ranges::count(common.inputs, "-") > 1)
    command.refuse("only one of the graphs and the files of reads can come from stdin");
  if (!options.mates.empty() && is_same_file(options.reads, options.mates))
    command.refuse("-1 and -2 name the same file; give interleaved mates to -1 alone");
  for (const std::string& reads : files) {
    if (std::ranges::any_of(common.inputs, std::bind_front(is_same_file, reads)))
      command.refuse(reads + " is given for both the graphs and the reads");
  }
  options.is_quiet = common.quiet;
  ThreadStage stage(options);
  return run_filter(
      common,
      {.apply = [&](Record& record, Context& context) { stage.apply(record, context.ordinal); },
       .measured_decimals = 0,
       .takes_measurements = true,
       .survey = Survey{[&](const Record& record) { stage.see(record); },
                        [&](Console& console) { return stage.read(console); }},
       .side_files = files});
}

}  // namespace mfd
