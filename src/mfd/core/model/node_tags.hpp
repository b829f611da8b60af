#pragma once

// What the tags of a node mean. The importers write them, and the output formats read them.

#include <functional>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// With IUPAC's codes, in either case.
char complement(char base);
std::string reverse_complement(std::string_view bases);

/// Letters, and at least one.
bool is_sequence(std::string_view text);

/// Such as `source` or `t`.
bool is_name_of_an_end(std::string_view name);

/// A stretch of a genome, from its first base to its last, counted from 1.
struct Feature {
  /// A boundary is where a transcript starts or ends.
  enum class Kind : std::uint8_t { exon, intron, boundary };

  Kind kind;
  std::string_view chromosome;
  std::uint64_t first;
  std::uint64_t last;

  std::string tag() const;
};

/// How many of a node's first bases repeat the last of another; or of any, if `tail` is empty.
struct Overlap {
  std::uint64_t bases;
  std::string_view tail;
};

class NodeTags {
 public:
  explicit NodeTags(const InputGraph& graph) : graph_(graph), extras_(graph) {}

  /// Null if the node has no line of its own.
  const NodeFacts* facts(NodeId node) const;
  /// Those of one key.
  std::vector<std::string_view> values(NodeId node, std::string_view key) const;
  bool says(NodeId node, std::string_view key, std::string_view value) const;

  /// Whether nodes have sequences or overlaps, and are no exons.
  bool shows_assembly() const;

  // These throw Unsupported for a tag that makes no sense.

  /// On the strand that the paths follow. A node of length 0 has an empty one.
  std::optional<std::string_view> sequence(NodeId node) const;
  std::uint64_t overlap(NodeId tail, NodeId head) const;
  /// Nothing unless it shows an assembly.
  std::optional<std::uint64_t> longest_overlap() const;
  /// Those of the links into it, as its tags give them.
  std::vector<Overlap> overlaps(NodeId head) const { return read_links(head, "overlap"); }
  /// The links into it that were taken out to open a circle.
  std::vector<Overlap> cut_links(NodeId head) const { return read_links(head, "cut"); }
  /// That of the link from a path's last node to its first, if it closes an opened circle.
  std::optional<std::uint64_t> closing_overlap(const NodeList& path) const;
  std::optional<Feature> feature(NodeId node) const;

  /// Throws Unsupported unless some node has what the format needs. Each that has not must be a
  /// source or sink that stands for nothing: by its name, or by a line without any weight or
  /// length.
  void require(std::string_view format, std::string_view need,
               const std::function<bool(NodeId)>& has) const;

  [[noreturn]] void refuse(NodeId node, std::string_view key, std::string_view value) const;

 private:
  /// Each is `COUNT` or `COUNT:TAIL`.
  std::vector<Overlap> read_links(NodeId head, std::string_view key) const;

  const InputGraph& graph_;
  ExtraFinder extras_;
};

}  // namespace mfd
