#pragma once

#include <string>

#include "mfd/record/record.hpp"

namespace mfd {

/// Appends the record in the stream format, from which nothing is lost.
void append_stream(std::string& text, const Record& record);

/// Puts the lines that describe the graph's Y-to-V reduction on the record.
/// The graph must be feasible.
void describe_reduction(Record& record);

/// Appends ` flow`, or ` low high` if the graph has intervals.
void append_flows(std::string& text, const InputGraph& graph, const Edge& edge);

}  // namespace mfd
