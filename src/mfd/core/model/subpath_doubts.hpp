#pragma once

// Warnings for where a subpath asks for more, or for less, than a user may have meant.

#include "mfd/core/model/record.hpp"

namespace mfd {

/// To flowpaths, a subpath of an .ngraph file asks only for its nodes. Here it asks for the edges
/// between them too, which matters where there is another way.
void warn_of_forced_edges(Record& record);

/// A walk contains a subpath if it uses all of its edges, even apart.
void warn_of_subpaths_in_pieces(Record& record);

}  // namespace mfd
