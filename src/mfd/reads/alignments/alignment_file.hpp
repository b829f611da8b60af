#pragma once

#include <memory>
#include <string>

#include "mfd/core/model/place.hpp"
#include "mfd/reads/splice/alignment.hpp"
#include "mfd/reads/splice/omissions.hpp"

namespace mfd {

struct AlignmentChoice {
  /// As samtools writes them; empty for all.
  std::string region;
  bool keeps_duplicates = false;
};

/// The alignments cannot be read on from some place.
struct BrokenAlignments : std::runtime_error {
  BrokenAlignments(Place at, const std::string& cause, bool unsorted = false)
      : std::runtime_error(cause), place(at), is_unsorted(unsorted) {}

  /// Its line is the number of the alignment.
  Place place;
  bool is_unsorted;
};

/// The files beside one of alignments that are named like its index.
std::vector<std::string> indexes_of(const std::string& path);

/// The primary alignments of a SAM, BAM or CRAM file that is sorted by position.
class AlignmentFile {
 public:
  /// Throws FileError.
  AlignmentFile(const std::string& path, AlignmentChoice choice);
  ~AlignmentFile();

  const std::string& name() const { return name_; }
  /// With their lengths.
  std::vector<std::pair<std::string, Position>> chromosomes() const;
  /// Its index is older than it, so all of it is read to find the region.
  bool has_stale_index() const { return unindexed_region_.has_value(); }
  /// False at the end. Counts those that it passes over. Throws BrokenAlignments.
  bool read(SplicedAlignment& alignment, Omissions& omissions);
  /// About the alignment that was read last.
  [[noreturn]] void refuse_order(const std::string& follows) const;

 private:
  struct Handles;
  struct Region {
    int chromosome = 0;
    Span span;
  };

  bool index_fits(const std::string& path) const;
  void seek_region(const std::string& path);
  bool read_record();
  [[noreturn]] void fail(const std::string& cause) const;
  std::string describe_last() const;

  std::string name_;
  AlignmentChoice choice_;
  std::unique_ptr<Handles> handles_;
  std::optional<Region> unindexed_region_;
  std::uint64_t records_ = 0;
  std::int32_t last_chromosome_ = -1;
  Position chromosome_end_ = 0;
  Position last_begin_ = 0;
};

}  // namespace mfd
