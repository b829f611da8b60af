#pragma once

// From assemblers' tags to depths.

#include "mfd/text/import/assembly.hpp"

namespace mfd {

/// Throws InvalidGraph.
Assembly::Coverage read_coverage(std::span<const std::string_view> tags,
                                 const ImportOptions& options);

/// With bcalm's -all-abundance-counts, `ab:Z:` opens a list with a count for each k-mer, in that
/// field or in the next ones. Gives `ab` their mean, and appends the tags that bcalm writes without
/// it.
void add_up_count_list(Fields& fields, std::forward_list<std::string>& storage);

/// The keys of those that could be a coverage.
std::string list_numeric_tags(std::span<const std::string_view> tags);

/// Programs differ in whether a count is of k-mers or of bases. Chooses the unit in which the
/// depths balance, and warns where that is not the usual one, or is in doubt. The overlaps must be
/// known.
void choose_count_unit(Assembly& assembly, const ImportOptions& options);

/// As a weight's text, which is `*` if there is none. The assembly's file or the `owner` holds it.
std::string_view depth_text(const Assembly& assembly, NodeId segment, Record& owner);

}  // namespace mfd
