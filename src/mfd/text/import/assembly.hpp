#pragma once

#include <deque>
#include <span>

#include "mfd/text/import/draft.hpp"
#include "mfd/text/import/import_options.hpp"
#include "mfd/text/io/line_reader.hpp"

namespace mfd {

/// An assembler's graph, in which each segment stands for both of its strands. Its views point into
/// text that `file` holds.
struct Assembly {
  /// A tag's number; empty if there is none.
  struct Coverage {
    std::string_view text;
    /// Set for a count, and else it is a depth.
    std::optional<CountUnit> unit = {};
  };

  struct Segment {
    std::string_view bases = {};
    Coverage coverage = {};
    /// `none` if it is not known.
    std::uint32_t length = none;
    /// Where it is defined, or until then where it is first named.
    std::uint32_t line = 0;
    bool is_defined = false;
    bool is_counted_twice = false;
  };

  struct Strand {
    NodeId segment;
    bool is_reverse;
  };

  struct Link {
    Strand tail;
    Strand head;
    /// The bases of each that the overlap takes, or `none` until that is known. They differ if it
    /// has gaps.
    std::uint32_t tail_overlap;
    std::uint32_t head_overlap;
    std::uint32_t line;
    /// In `link_coverages`, whose first is empty.
    std::uint32_t coverage = 0;
  };

  /// Each of its steps is a link.
  struct Path {
    std::vector<Strand> steps;
    std::uint64_t line;
  };

  /// A fault, which makes the segment's component invalid, or a warning.
  struct Remark {
    NodeId segment;
    std::uint64_t line;
    std::string text;
    bool is_fault = true;
  };

  explicit Assembly(ImportedFile owner) : file(std::move(owner)), link_coverages(1) {}

  std::string_view name(NodeId segment) const { return ids.names()[segment]; }
  std::string describe(NodeId segment) const { return "segment " + quoted_excerpt(name(segment)); }

  // These throw FileError past the limits of a file, so that an endless one is not held.
  /// Without `is_kept`, the name is copied.
  NodeId find_or_add(std::string_view name, std::uint64_t line, bool is_kept = false);
  void add_link(Link link, Coverage coverage);
  void fail(NodeId segment, std::uint64_t line, std::string text);

  /// Each text is shown once for a component.
  void warn(NodeId segment, std::uint64_t line, const std::string& text);
  /// `bases` may be `*`, and `tags` are `XX:TYPE:VALUE`. Throws InvalidGraph.
  void define(NodeId id, std::string_view bases, std::span<const std::string_view> tags,
              const ImportOptions& options, std::uint64_t line);

  ImportedFile file;
  NameTable ids;
  std::deque<Segment> segments;
  std::deque<Link> links;
  std::deque<Coverage> link_coverages;
  std::vector<Path> paths;
  std::vector<Remark> remarks;
  StrayLines strays;
  /// What tells k-mers from bases.
  std::uint32_t usual_overlap = 0;
  /// Set if the counts are in other units than their tags say.
  std::optional<CountUnit> count_unit;
  /// The first segment's numeric tags, for a user to choose from where none is a usual one.
  std::string other_tags;

 private:
  void check_size() const;

  std::size_t faults_ = 0;
};

inline constexpr const char* too_many_bases =
    " passes the limit of 250,000,000 bases; give * and its length as LN";

inline bool is_tag(std::string_view field) {
  return field.size() >= 5 && field[2] == ':' && field[4] == ':';
}

/// The value of the tag `XX:TYPE:VALUE`.
std::optional<std::string_view> find_tag(std::span<const std::string_view> tags,
                                         std::string_view key);

// A file each. They throw FileError.
Assembly read_gfa(LineReader& lines, ImportedFile file, const ImportOptions& options);
Assembly read_unitigs(LineReader& lines, ImportedFile file, const ImportOptions& options);
Assembly read_fastg(LineReader& lines, ImportedFile file, const ImportOptions& options);

/// A draft for each connected component; in import/strands.cpp.
Drafts draft_components(Assembly assembly, const ImportOptions& options, const std::string& name);

}  // namespace mfd
