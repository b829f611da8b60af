#pragma once

// Alignments of other programs, in the Graph Alignment Format of gfatools' doc/rGFA.md.

#include <array>
#include <unordered_map>

#include "mfd/reads/thread/read_tally.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/io/line_reader.hpp"

namespace mfd {

class GafParser {
 public:
  /// What becomes of a line. All but the first are reasons to leave it out.
  enum class Outcome : std::uint8_t {
    placed,
    secondary,
    unaligned,
    ambiguous,
    unknown_segment,
    unlinked,
    other_length,
    outside_path
  };

  /// The graph must outlive it.
  explicit GafParser(const SegmentGraph& graph) : graph_(graph) {}

  /// Names and measures the segments from `first` on, which are that graph's nodes. Call it for
  /// each graph in turn.
  void add_names(const Instance& instance, SegmentId first);

  /// Counts each alignment but the secondary ones, and calls `progress` now and then. Two lines
  /// with the tags `fn` and `fp` are a pair. Throws FileError for a line that is no GAF, and if the
  /// lengths of most paths show that they are another graph's.
  void read(LineReader& lines, ReadTally& tally, const std::function<void()>& progress);

  std::uint64_t count(Outcome outcome) const { return counts_[static_cast<std::size_t>(outcome)]; }
  /// The counts by reason; empty if nothing was left out.
  std::string describe_left_out() const;
  /// The first line whose path has another length than in the graph, and the likely cause.
  const std::string& first_other_length() const { return first_other_length_; }
  /// The first name that was in no graph; empty if all were.
  const std::string& unknown_name() const { return unknown_name_; }

 private:
  struct Step {
    SegmentId segment;
    /// Along the strand that the graph keeps.
    bool is_forward;
    /// The bases that it shares with the step before, or `none` if no link joins them.
    std::uint32_t overlap = 0;
  };

  /// False for a line that stands for no read.
  bool parse(std::string_view line, Alignment& alignment);
  Outcome place(Alignment& alignment);
  std::optional<std::string_view> tag(std::string_view start) const;
  bool read_path(std::string_view path);
  std::uint32_t overlap_between(Step before, Step after) const;
  bool has_stated_length();
  void keep_covered_steps(std::uint64_t& start, std::uint64_t& end, std::uint64_t& length);

  const SegmentGraph& graph_;
  /// `none` for a name that several graphs have.
  std::unordered_map<std::string, SegmentId> ids_;
  /// For each segment; `none` if it is not known.
  std::vector<std::uint32_t> lengths_;
  /// By the pair_key() of each link.
  std::unordered_map<std::uint64_t, std::uint32_t> overlaps_;
  bool has_overlaps_ = false;
  std::array<std::uint64_t, 8> counts_{};
  std::uint64_t line_ = 0;
  std::string unknown_name_;
  std::string first_other_length_;
  Fields fields_;
  std::vector<Step> steps_;
};

}  // namespace mfd
