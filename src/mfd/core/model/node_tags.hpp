#pragma once

#include <functional>

#include "mfd/core/graph/input_graph.hpp"

namespace mfd {

/// With IUPAC's codes, in either case.
char complement(char base);
std::string reverse_complement(std::string_view bases);

/// Such as `source` or `t`.
bool is_name_of_an_end(std::string_view name);

/// The facts of each node, with those that follow from several tags.
class NodeTags {
 public:
  explicit NodeTags(const InputGraph& graph) : graph_(graph), extras_(graph) {}

  /// Empty if the node has no line of its own.
  const NodeFacts& facts(NodeId node) const;
  /// Whether nodes have sequences or overlaps, and are no exons.
  bool shows_assembly() const;

  // These throw Unsupported for a tag that makes no sense.

  /// On the strand that the paths follow. A node of length 0 has an empty one.
  std::optional<std::string_view> sequence(NodeId node) const;
  std::uint64_t overlap(NodeId tail, NodeId head) const;
  /// Nothing unless it shows an assembly.
  std::optional<std::uint64_t> longest_overlap() const;
  /// The overlaps of the links into the node, as its tags give them.
  std::vector<Overlap> overlaps(NodeId head) const;
  /// The links into it that were taken out to open a circle.
  std::vector<Overlap> cut_links(NodeId head) const;
  /// The overlap of the link from a path's last node to its first, if it closes an opened circle.
  std::optional<std::uint64_t> closing_overlap(const NodeList& path) const;
  std::optional<Feature> feature(NodeId node) const;

  /// Throws Unsupported unless some node has what the format needs. Each that has not must be a
  /// source or sink that stands for nothing: by its name, or by a line without any weight or
  /// length.
  void require(std::string_view format, std::string_view need,
               const std::function<bool(NodeId)>& has) const;

 private:
  template <typename Fact>
  std::optional<Fact> checked(NodeId node) const;
  template <typename Link>
  std::vector<Overlap> links(NodeId head) const;

  const InputGraph& graph_;
  ExtraFinder extras_;
};

}  // namespace mfd
