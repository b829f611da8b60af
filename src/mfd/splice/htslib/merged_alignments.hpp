#pragma once

#include <deque>
#include <unordered_map>

#include "mfd/splice/htslib/alignment_file.hpp"

namespace mfd {

/// The alignments of several files, in the order of their positions.
class MergedAlignments {
 public:
  /// Throws FileError.
  MergedAlignments(const std::vector<std::string>& paths, const AlignmentChoice& choice);

  /// Null at the end. It lasts until the next call. Throws BrokenAlignments.
  const SplicedAlignment* next();
  const std::string& chromosome(std::uint32_t id) const { return chromosomes_[id].first; }

 private:
  struct Source {
    Source(const std::string& path, const AlignmentChoice& choice) : file(path, choice) {}

    AlignmentFile file;
    /// Of its chromosomes, among those of all files.
    std::vector<std::uint32_t> ids;
    SplicedAlignment ahead;
  };

  void merge_chromosomes(const AlignmentFile& file);

  std::deque<Source> sources_;
  /// Those whose next alignment is yet to be read, and a heap of those that have one.
  std::vector<std::size_t> unread_;
  std::vector<std::size_t> ready_;
  std::vector<std::pair<std::string, Position>> chromosomes_;
  std::unordered_map<std::string, std::uint32_t> ids_;
  std::vector<bool> was_seen_;
  std::uint32_t current_ = 0;
};

}  // namespace mfd
