#pragma once

// What earlier stages have put on a record, in the form in which the solvers go on from it. Each
// piece is checked against the graph, whatever the seal says.

#include "mfd/core/graph/name_table.hpp"
#include "mfd/core/model/record.hpp"

namespace mfd {

/// Lets the solvers contract the edges that the record's reduction contracts, and no others. They
/// still test each of them, so any list is sound.
void take_reduction(Record& record);

/// The record's safe paths. Nothing if it has none, if its lines do not say which edges they take,
/// or if the graph never forks.
std::optional<std::vector<Route>> given_safe_paths(const Record& record, const NameTable& names);

/// The record's independent paths, if any. Unsafe or dependent ones are refused with a warning.
std::optional<std::vector<Route>> given_independent_paths(Record& record, const NameTable& names);

/// Keeps the reduction and the independent paths of an edited record, as far as they hold.
void adopt_edited_work(Record& record, const NameTable& names);

}  // namespace mfd
