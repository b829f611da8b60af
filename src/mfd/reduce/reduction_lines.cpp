#include "mfd/reduce/reduction_lines.hpp"

#include "mfd/base/decimal.hpp"
#include "mfd/reduce/y_to_v.hpp"

namespace mfd {

void describe_reduction(Record& record) {
  const Reduction reduction(record.instance.problem);
  const FlowGraph& reduced = reduction.reduced().graph;
  std::string text;
  text.reserve(250);
  append_decimal(text += "@ytov nodes=", reduced.node_count());
  append_decimal(text += " edges=", reduced.edge_count());
  for (EdgeId id = 0; id < reduced.edge_count(); ++id) {
    append_decimal(text.append("\n@edge "), reduced.edge(id).tail);
    append_decimal(text += ' ', reduced.edge(id).head);
    record.instance.input.append_flow(text += ' ', reduced.edge(id));
    append_decimal(text += ' ', reduction.original_edge(id));
  }
  text += "\n@tree";
  for (NodeId node = 0; node < record.instance.problem.graph.node_count(); ++node) {
    const EdgeId contracted = std::min(reduction.entry(node), reduction.exit(node));
    if (contracted != none) append_decimal(text += ' ', contracted);
  }
  record.annotations.reduction = {record.own(std::move(text += '\n'))};
}

}  // namespace mfd
