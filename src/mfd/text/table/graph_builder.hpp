#pragma once

#include <optional>
#include <vector>

#include "mfd/text/io/number.hpp"
#include "mfd/text/table/name_table.hpp"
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
  /// `+` or `-`, which goes to its nodes; else 0.
  char strand = 0;
};

struct NodeRow {
  std::string_view name;
  WeightText weight;
  NodeFacts facts = {};
};

/// Builds a record's instance, whatever it is read from, so the same checks and limits hold for all
/// input. The edges come first, as they number the nodes. All text must outlive the record. Throws
/// ParseError.
class GraphBuilder {
 public:
  struct Weights {
    /// If set, they are measurements: they are rounded to so many places, and kept as text too.
    std::optional<int> round_to = {};
    /// The weights are measurements that a stage wrote. They need not be conserved, and may have
    /// more decimal places than a flow may.
    bool are_stored_measurements = false;
  };

  explicit GraphBuilder(NameTable names = NameTable()) : names_(std::move(names)) {}

  void begin(Record& record, Weights weights);
  Record& record() { return *record_; }
  NameTable& names() { return names_; }
  const NameTable& names() const { return names_; }

  void add_edge(const EdgeRow& row, Place place);
  /// For edges that were added in a quicker way: from this one on, they lie on consecutive lines.
  void mark_edges(std::size_t first, Place place) { marks_.push_back({first, place}); }
  void add_node(NodeRow row, Place place);
  void add_subpath(NodeList nodes, Place place);
  /// Gaps at its ends, and a second gap in a row, are dropped.
  void add_reads(ReadClass reads, Place place);
  /// After the last node, and before the extra starts and ends.
  void end_nodes();

  /// Makes the problem, and checks if asked that the flow is conserved.
  void finish(bool must_conserve);

 private:
  struct Mark {
    std::size_t edge;
    Place place;
  };

  Place place_of_edge(EdgeId id) const;
  Decimal read_flow(std::string_view& text, bool has_decimal_commas, bool rounds);
  void add_weight(std::string_view tail, std::string_view head, WeightText weight);
  /// Without `high` the edge has no upper limit.
  void add_range(std::string_view tail, std::string_view head, Decimal low,
                 std::optional<Decimal> high);
  [[noreturn]] void fail(const std::string& cause) const { throw ParseError(place_, cause); }

  Record* record_ = nullptr;
  Weights weights_;
  NameTable names_;
  Place place_;
  std::vector<Mark> marks_;
  std::vector<Place> subpath_places_;
  Flags has_weight_;
  /// For each node, a bit for each strand that its edges have.
  Flags strands_;
};

}  // namespace mfd
