#pragma once

#include <optional>
#include <string>

#include "mfd/core/graph/library.hpp"
#include "mfd/reads/splice/bundle.hpp"

namespace mfd {

/// How a read, or the first read of a pair, lies to its transcript.
enum class Strandedness : std::uint8_t { unstranded, forward, reverse };

/// How the reads were made.
struct Protocol {
  Library library;
  Strandedness strandedness;
};

struct Experiment {
  /// That of all reads together.
  Library library;
  /// One for each sample.
  std::vector<Protocol> samples;
  /// Whether the records are to tell the samples apart. Otherwise there is just one.
  bool has_named_samples = false;
};

/// Finds what kind of library the alignments are from, by all that it has seen so far.
class LibrarySurvey {
 public:
  /// What the user says holds, whatever is found.
  struct Given {
    std::optional<bool> has_long_reads;
    std::optional<Strandedness> strandedness;
  };

  explicit LibrarySurvey(Given given) : given_(given) {}

  void see(const SplicedAlignment& alignment);
  /// The pair's length, or 0 if an intron may lie within it.
  static std::size_t plain_length(const Fragment& pair, const IntronChains& chains);
  void see_pair(std::size_t plain_length);

  Flow reads() const { return reads_; }
  Library library() const;
  Strandedness strandedness() const;
  /// A sentence on the reads, their lengths and their strands, for the summary.
  std::string describe() const;
  /// What speaks against the way in which the reads were taken. Mates may lie outside a region.
  std::vector<std::string> warnings(bool is_of_a_region) const;

 private:
  static constexpr std::size_t longest_fragment = 1000;

  bool looks_long() const { return 4 * long_reads_ > reads_; }
  Strandedness strandedness_by_votes() const;
  bool contradicts_given_strands() const;
  std::string describe_votes() const;

  Given given_;
  Flow reads_ = 0;
  Flow long_reads_ = 0;
  Flow paired_reads_ = 0;
  /// Reads whose mates should be nearby, and have not been joined to them.
  Flow reads_without_mate_ = 0;
  Flow aligned_bases_ = 0;
  /// Spliced reads without a tag for their strand; with one that agrees with their orientation; and
  /// with one that does not.
  Flow untagged_ = 0;
  Flow agreeing_ = 0;
  Flow disagreeing_ = 0;
  /// The pairs that span no intron: their number, and how many have each length.
  Flow pairs_ = 0;
  std::array<Flow, longest_fragment> pairs_of_length_{};
};

}  // namespace mfd
