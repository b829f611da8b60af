#pragma once

#include <vector>

#include "mfd/core/graph/flow_graph.hpp"

namespace mfd {

/// Many sequences of nodes or edges, in which all overlaps can be found in time that follows their
/// total length (Aho and Corasick). A state stands for a prefix of some sequence.
class SequenceTrie {
 public:
  using Sequence = std::vector<std::uint32_t>;
  using State = std::uint32_t;

  struct Prefix {
    /// The prefix less its last symbol, and its longest proper suffix that is a prefix too.
    State parent;
    State suffix;
    std::uint32_t length;
  };

  static constexpr State empty = 0;

  explicit SequenceTrie(const std::vector<Sequence>& sequences);

  /// The prefix of each state. Shorter prefixes come first.
  const std::vector<Prefix>& prefixes() const { return prefixes_; }
  State state_of(std::size_t sequence) const { return ends_[sequence]; }

  /// The longest prefix in which the state's text, followed by the symbol, ends.
  State next(State state, std::uint32_t symbol) const;

  /// Flags the suffixes of every flagged state.
  void flag_suffixes(Flags& states) const;

 private:
  struct Link {
    State parent = empty;
    std::uint32_t symbol = 0;
    State child = empty;
  };

  /// Where the link is, or else the free place for it.
  std::size_t place_of(State parent, std::uint32_t symbol) const;

  std::vector<Prefix> prefixes_{{empty, empty, 0}};
  std::vector<State> ends_;
  /// Open addressing, since verifying takes a few look-ups for each edge of each path.
  std::vector<Link> links_;
};

}  // namespace mfd
