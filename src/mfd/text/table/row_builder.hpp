#pragma once

#include <optional>
#include <vector>

#include "mfd/core/model/graph_builder.hpp"
#include "mfd/text/io/number.hpp"
#include "mfd/text/table/parse_error.hpp"

namespace mfd {

/// A weight as it was written. `high` is empty unless it is an interval.
struct WeightText {
  std::string_view low;
  std::string_view high = {};
  /// Whether a comma in it surely marks decimals.
  bool has_decimal_commas = false;
};

struct EdgeRow {
  std::string_view tail;
  std::string_view head;
  WeightText weight;
  /// The edge's two nodes get this strand.
  Strand strand = Strand::unknown;
};

struct NodeRow {
  std::string_view name;
  WeightText weight;
  NodeFacts facts = {};
};

/// Hands rows of text to the builder of graphs: reads their weights, and knows on which line a
/// fault lies. All text must outlive the record. Throws ParseError.
class RowBuilder : GraphBuilder {
 public:
  struct Weights {
    /// If set, they are measurements: they are rounded to so many places, and kept as text too.
    std::optional<int> round_to = {};
    /// The weights are measurements that a stage wrote. They need not be conserved, and may have
    /// more decimal places than a flow may.
    bool are_stored_measurements = false;
  };

  using GraphBuilder::end_nodes;
  using GraphBuilder::GraphBuilder;
  using GraphBuilder::names;

  void begin(Record& record, Weights weights);
  Record& record() { return *record_; }

  void add_edge(const EdgeRow& row, Place place);
  /// For edges that were added in a quicker way: from this one on, they lie on consecutive lines.
  void mark_edges(std::size_t first, Place place) { marks_.push_back({first, place}); }
  void add_node(NodeRow row, Place place);
  void add_subpath(NodeList nodes, Place place);
  void add_reads(ReadClass reads, Place place);

  /// Makes the problem, and checks if asked that the flow is conserved.
  void finish(bool must_conserve);

 private:
  struct Mark {
    std::size_t edge;
    Place place;
  };

  Place place_of_edge(EdgeId id) const;
  Decimal read_flow(std::string_view& text, bool has_decimal_commas, bool rounds);
  Weight read_weight(WeightText weight, Place place);

  Record* record_ = nullptr;
  Weights weights_;
  std::vector<Mark> marks_;
  std::vector<Place> subpath_places_;
  /// For each node, a bit for each strand that its edges have.
  Flags strands_;
};

}  // namespace mfd
