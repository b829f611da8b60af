#include "mfd/reads/alignments/align_files.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "mfd/reads/alignments/sequence_file.hpp"
#include "mfd/reads/thread/aligner.hpp"
#include "mfd/reads/thread/mate_names.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {
namespace {

struct Pairs {
  ReadBatch reads;
  /// The mates of the reads, if they come from a second file.
  ReadBatch mates;
  /// Without a second file: for each read or pair in `reads`, whether it is a pair.
  Flags is_interleaved;
};
using PairsPointer = std::shared_ptr<Pairs>;

/// Finds the pairs in the batches of one file.
class InterleavedMates {
 public:
  /// The names of the next two reads tell whether one opens a pair, so a batch's last reads wait.
  static constexpr std::size_t reads_ahead = 2;

  ReadBatch take_waiting() { return std::exchange(waiting_, {}); }

  void find(Pairs& pairs, bool is_last) {
    const ReadBatch& reads = pairs.reads;
    const auto name = [&](std::size_t at) { return at < reads.size() ? reads.name(at) : ""; };
    std::size_t at = 0;
    while (at + (is_last ? 0 : reads_ahead) < reads.size()) {
      const bool is_pair =
          at + 1 < reads.size() && are_interleaved_mates(at == 0 ? last_name_ : name(at - 1),
                                                         name(at), name(at + 1), name(at + 2));
      pairs.is_interleaved.push_back(is_pair ? 1 : 0);
      at += is_pair ? 2 : 1;
    }
    if (at > 0) last_name_ = name(at - 1);
    for (; at < reads.size(); ++at) waiting_.add(reads.name(at), reads.bases(at));
  }

 private:
  ReadBatch waiting_;
  std::string last_name_;
};

[[noreturn]] void refuse_count(const SequenceFile& shorter, const SequenceFile& longer) {
  throw FileError(shorter.name() + ": ends after " + std::to_string(shorter.reads()) +
                  " reads, and " + longer.name() +
                  " has more; it may be cut short, or the mates out of step");
}

void read_mates(const SequenceFile& first, SequenceFile& second, Pairs& pairs) {
  for (std::size_t at = 0; at < pairs.reads.size(); ++at) {
    if (!second.read(pairs.mates)) refuse_count(second, first);
    if (!are_mates(pairs.reads.name(at), pairs.mates.name(at)))
      throw FileError(second.name() + ": the mates are out of step: read " +
                      std::to_string(second.reads()) + " is " +
                      quoted_excerpt(pairs.mates.name(at)) + ", and " +
                      quoted_excerpt(pairs.reads.name(at)) + " in " + first.name() +
                      "; pair them again, or give each file to -1 in a run of its own");
  }
}

}  // namespace

ReadTally align_files(const SegmentGraph& graph, const std::string& reads, const std::string& mates,
                      const std::function<void(std::uint64_t)>& progress) {
  constexpr std::size_t batch_bytes = 256 << 10;
  SequenceFile first(reads);
  std::optional<SequenceFile> second;
  if (!mates.empty()) second.emplace(mates);
  const KmerIndex index(graph);
  tbb::enumerable_thread_specific<ReadTally> tallies{ReadTally(graph)};
  InterleavedMates interleaved;
  bool are_copies = true;
  // Inflating takes most of the time, so each file has a step of its own.
  const auto read_first = [&](tbb::flow_control& control) {
    auto pairs = std::make_shared<Pairs>();
    ReadBatch& batch = pairs->reads = interleaved.take_waiting();
    bool is_last = false;
    while (!is_last && (batch.size() <= InterleavedMates::reads_ahead ||
                        std::max(batch.bytes(), batch.size()) < batch_bytes))
      is_last = !first.read(batch);
    if (batch.size() == 0) control.stop();
    if (!second) interleaved.find(*pairs, is_last);
    progress(first.reads() * (second ? 2 : 1));
    return pairs;
  };
  const auto read_second = [&](PairsPointer pairs) {
    if (second) read_mates(first, *second, *pairs);
    for (std::size_t at = 0; are_copies && at < pairs->mates.size(); ++at)
      are_copies = pairs->reads.bases(at) == pairs->mates.bases(at);
    return pairs;
  };
  const auto align = [&](const PairsPointer& pairs) {
    ReadTally& tally = tallies.local();
    Aligner aligner(graph, index);
    Alignment read;
    Alignment mate;
    const std::size_t fragments = second ? pairs->reads.size() : pairs->is_interleaved.size();
    for (std::size_t fragment = 0, at = 0; fragment < fragments; ++fragment, ++at) {
      aligner.align(pairs->reads.bases(at), read);
      const bool is_pair = second || pairs->is_interleaved[fragment] != 0;
      if (is_pair) aligner.align(second ? pairs->mates.bases(at) : pairs->reads.bases(++at), mate);
      is_pair ? tally.add(read, mate) : tally.add(read);
    }
  };
  tbb::parallel_pipeline(
      2 * tbb::this_task_arena::max_concurrency(),
      tbb::make_filter<void, PairsPointer>(tbb::filter_mode::serial_in_order, read_first) &
          tbb::make_filter<PairsPointer, PairsPointer>(tbb::filter_mode::serial_in_order,
                                                       read_second) &
          tbb::make_filter<PairsPointer, void>(tbb::filter_mode::parallel, align));
  if (ReadBatch rest; second && second->read(rest)) refuse_count(first, *second);
  if (second && second->reads() > 0 && are_copies)
    throw FileError(second->name() + ": has the same reads as " + first.name() +
                    ", and not their mates; give -2 the other file of the pairs, or leave it out");
  ReadTally all(graph);
  for (ReadTally& tally : tallies)
    all.reads() == 0 ? void(all = std::move(tally)) : all.merge(tally);
  return all;
}

}  // namespace mfd
