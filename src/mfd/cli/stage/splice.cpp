#include <filesystem>
#include <limits>

#include "mfd/cli/filter/filter.hpp"
#include "mfd/reads/alignments/merged_alignments.hpp"
#include "mfd/reads/splice/locus_record.hpp"

namespace mfd {
namespace {

constexpr Position whole_chromosome = std::numeric_limits<Position>::max();

struct SpliceOptions {
  AlignmentChoice choice;
  LibrarySurvey::Given given;
};

bool is_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path == "-" ? "/dev/stdin" : path, ignored);
}

/// Reads alignments until a bundle is complete, and gives its loci.
class LocusSource {
 public:
  LocusSource(const CommonOptions& common, const SpliceOptions& options)
      : common_(common),
        options_(options),
        survey_(options.given),
        batch_size_(std::ranges::all_of(common.inputs, is_file) ? 128 : 1) {}

  std::vector<RawRecord> next(Console& console) {
    if (!alignments_) open(console);
    std::vector<RawRecord> records;
    try {
      while (records.size() < batch_size_ && !is_done_) read_one(console, records);
    } catch (const BrokenAlignments& fault) {
      is_done_ = true;
      // A cut leaves the loci that reach it without some of their reads.
      finish_bundle(records,
                    fault.is_unsorted ? whole_chromosome : last_begin_ - tuning::bundle_gap);
      records.push_back(
          {.text = {}, .fault = {}, .build = [fault](std::uint64_t index, Record& record) {
             record.origin = {index, fault.place, "# name = the rest", {}, {}, {}};
             ParseError(fault.place, fault.what()).reject(record, true);
           }});
    }
    return records;
  }

 private:
  void open(Console& console) {
    alignments_.emplace(common_.inputs, options_.choice);
    for (const std::string& name : alignments_->files_with_stale_index())
      console.say(name +
                  ": its index is older than it, or of other reads, so the whole file is read for "
                  "--region; make the index again with samtools index");
    for (auto path = common_.inputs.begin(); path != common_.inputs.end(); ++path) {
      if (std::any_of(common_.inputs.begin(), path, std::bind_front(is_same_file, *path)))
        console.say(*path + ": is given twice, so its reads count twice; check the files");
    }
  }

  void read_one(Console& console, std::vector<RawRecord>& records) {
    const SplicedAlignment* const alignment = alignments_->next(omissions_);
    if (alignment == nullptr || bundle_.ends_before(*alignment)) {
      finish_bundle(records, whole_chromosome);
      console.count_reads(survey_.reads());
    }
    if (alignment == nullptr) {
      is_done_ = true;
      return report(console);
    }
    last_begin_ = alignment->span.begin;
    if (bundle_.is_crowded()) thin_out(bundle_, survey_);
    survey_.see(*alignment);
    if (const Fragment* const pair = bundle_.add(*alignment))
      survey_.see_pair(*pair, bundle_.chains);
  }

  void finish_bundle(std::vector<RawRecord>& records, Position whole_up_to) {
    if (bundle_.is_empty()) return;
    const std::string_view chromosome = alignments_->chromosome(bundle_.chromosome);
    for (GeneLocus& locus : find_loci(std::exchange(bundle_, {}), survey_, omissions_)) {
      if (locus.span().end > whole_up_to) continue;
      if (locus.strand == Strand::unknown) ++without_strand_;
      records.emplace_back().build = [this, locus = std::move(locus), chromosome,
                                      library = survey_.library()](std::uint64_t index,
                                                                   Record& record) {
        record.origin.index = index;
        record.origin.place = {index + 1, common_.inputs.front()};
        make_record(locus, chromosome, library, record);
      };
    }
  }

  void report(Console& console) const {
    const auto say_all = [&](const std::vector<std::string>& lines) {
      for (const std::string& line : lines) console.say(line);
    };
    const bool found_none = survey_.reads() == 0;
    if (found_none)
      console.say("found no aligned read; check the files" +
                  std::string(options_.choice.region.empty() ? "" : " and the region"));
    else if (!common_.quiet)
      console.say(survey_.describe());
    if (!common_.quiet || found_none) say_all(omissions_.summary());
    say_all(omissions_.warnings(survey_.reads()));
    if (found_none) return;
    say_all(survey_.warnings(!options_.choice.region.empty()));
    if (!common_.quiet && without_strand_ > 0 && survey_.strandedness() != Strandedness::unstranded)
      console.say("loci without a strand, as the library was not yet known to be stranded: " +
                  std::to_string(without_strand_) + "; give --stranded");
  }

  const CommonOptions& common_;
  const SpliceOptions& options_;
  LibrarySurvey survey_;
  Omissions omissions_;
  /// Each write wakes the next stage, so loci go out together where reading cannot stall.
  std::size_t batch_size_;
  std::optional<MergedAlignments> alignments_;
  Bundle bundle_;
  Position last_begin_ = 0;
  std::size_t without_strand_ = 0;
  bool is_done_ = false;
};

}  // namespace

int run_splice(int argc, char** argv) {
  CommandLine command("mfd-splice",
                      "Build a splice graph for each locus from sorted RNA-seq alignments.",
                      "mfd-splice reads.bam | mfd-fit -f gtf > transcripts.gtf");
  command.describe_inputs("SAM, BAM or CRAM files, sorted by position, which are merged");
  SpliceOptions options;
  command.option(
      "--region", "REGION", "Only the reads in CHROMOSOME or CHROMOSOME:FIRST-LAST; needs an index",
      [&](const std::string& region) {
        if (!std::exchange(options.choice.region, region).empty())
          throw UsageError("only one can be given; join the outputs of several runs");
      },
      true);
  command.choice("--reads", {"short", "long"}, "The kind of reads (default: by their lengths)",
                 [&](std::size_t index) { options.given.has_long_reads = index == 1; });
  command.choice(
      "--stranded", {"no", "forward", "reverse"},
      "How a read, or the first of a pair, lies to its transcript (default: by the strand tags)",
      [&](std::size_t index) { options.given.strandedness = static_cast<Strandedness>(index); });
  command.flag("--keep-duplicates", "Count the reads that are marked as duplicates too",
               options.choice.keeps_duplicates);
  CommonOptions common = command.parse(argc, argv);
  if (std::ranges::count(common.inputs, "-") > 1)
    command.refuse("only one file can come from stdin");
  // Nearly all the work is in reading, so other threads would only wait.
  common.threads = 1;
  std::vector<std::string> indexes;
  for (const std::string& path : common.inputs) {
    if (!options.choice.region.empty())
      std::ranges::copy(indexes_of(path), std::back_inserter(indexes));
  }
  LocusSource source(common, options);
  return run_filter(common, {.apply = [](Record&, Context&) {},
                             .takes_measurements = true,
                             .source = std::bind_front(&LocusSource::next, &source),
                             .side_files = indexes});
}

}  // namespace mfd
