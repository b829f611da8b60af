#pragma once

#include <span>
#include <unordered_map>

#include "mfd/read/draft.hpp"
#include "mfd/read/import_options.hpp"

namespace mfd {

/// An assembler's graph, in which each segment stands for both of its strands. Its views point into
/// the file's text.
struct Assembly {
  /// A tag's number.
  struct Coverage {
    /// What it must be divided by to give a depth.
    enum class Per : std::uint8_t { nothing, kmers, bases };

    std::string_view text;
    Per per = Per::nothing;
  };
  struct Segment {
    std::string_view name;
    /// Where it is defined, or until then where it is first named.
    std::uint64_t line;
    bool is_defined = false;
    std::string bases = {};
    std::optional<std::uint64_t> length = {};
    Coverage coverage = {};
  };
  struct Strand {
    NodeId segment;
    bool is_reverse;
  };
  struct Link {
    Strand tail;
    Strand head;
    /// The bases of each that the overlap takes. They differ if it has gaps.
    std::uint64_t tail_overlap;
    std::uint64_t head_overlap;
    Coverage coverage;
    std::uint64_t line;
  };
  struct Path {
    std::vector<Strand> steps;
    std::uint64_t line;
  };
  /// It costs the segment's component, or is only a warning.
  struct Remark {
    NodeId segment;
    std::uint64_t line;
    std::string text;
    bool is_fault = true;
  };

  std::vector<Segment> segments;
  std::unordered_map<std::string_view, NodeId> ids;
  std::vector<Link> links;
  std::vector<Path> paths;
  std::vector<Remark> remarks;
  StrayLines strays;
  /// Tags that the file does not have in this form.
  std::forward_list<std::string> made_tags;
  /// What tells k-mers from bases.
  std::uint64_t usual_overlap = 0;

  /// Whether the two sequences agree in so many bases at the link, or one is unknown.
  bool overlaps_by(const Link& link, std::uint64_t overlap) const;
  NodeId find_or_add(std::string_view name, std::uint64_t line);
  /// `tags` are `XX:TYPE:VALUE`. Throws InvalidGraph.
  void define(NodeId id, std::string bases, std::span<const std::string_view> tags,
              const ImportOptions& options, std::uint64_t line);
};

/// The value of the tag `XX:TYPE:VALUE`.
std::optional<std::string_view> find_tag(std::span<const std::string_view> tags,
                                         std::string_view key);

/// Its text is empty if no tag gives it. Throws InvalidGraph.
Assembly::Coverage read_coverage(std::span<const std::string_view> tags,
                                 const ImportOptions& options);

// In read/gfa.cpp and read/bcalm.cpp.
Assembly read_gfa(std::string_view text, const ImportOptions& options);
Assembly read_bcalm(std::string_view text, const ImportOptions& options);

/// One strand of each connected component; in read/strands.cpp.
Drafts draft_components(const Assembly& assembly, const ImportOptions& options,
                        const std::string& name);

}  // namespace mfd
