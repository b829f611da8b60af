#include "mfd/exact/reduce/reduction_lines.hpp"

#include <charconv>

#include "mfd/exact/reduce/y_to_v.hpp"

namespace mfd {

void describe_reduction(Record& record) {
  const Reduction reduction(record.instance.problem);
  const InputGraph& input = record.instance.input;
  const FlowGraph& reduced = reduction.reduced().graph;
  std::string text;
  text.reserve(60 + 20 * input.edges.size());
  // A string is slow to grow by a few bytes, so numbers are gathered first.
  std::array<char, 256> gathered;  // NOLINT(*-member-init): written before it is read
  char* end = gathered.data();
  const auto flush = [&]() -> std::string& {
    return text.append(gathered.data(), std::exchange(end, gathered.data()) - gathered.data());
  };
  const auto add = [&](std::string_view before, std::uint64_t number) {
    if (end > &gathered.back() - 40) flush();
    end = std::ranges::copy(before, end).out;
    end = std::to_chars(end, end + 20, number).ptr;
  };
  add("@ytov nodes=", reduced.node_count());
  add(" edges=", reduced.edge_count());
  for (EdgeId id = 0; id < reduced.edge_count(); ++id) {
    const Edge& edge = reduced.edge(id);
    add("\n@edge ", edge.tail);
    add(" ", edge.head);
    input.decimals == 0 && !input.intervals && edge.low == edge.high
        ? add(" ", edge.low)
        : input.append_flow(flush() += ' ', edge);
    add(" ", reduction.original_edge(id));
  }
  flush() += "\n@tree";
  for (NodeId node = 0; node < record.instance.problem.graph.node_count(); ++node) {
    const EdgeId contracted = std::min(reduction.entry(node), reduction.exit(node));
    if (contracted != none) add(" ", contracted);
  }
  record.annotations.reduction = {record.own(std::move(flush() += '\n'))};
}

}  // namespace mfd
