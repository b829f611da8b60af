#pragma once

#include "mfd/core/model/record.hpp"
#include "mfd/reads/splice/loci.hpp"

namespace mfd {

/// Fills an empty record. The nodes are named e1, e2 and so on, from left to right.
void make_record(const GeneLocus& locus, std::string_view chromosome, bool is_guided,
                 std::vector<Sample> samples, Record& record);

}  // namespace mfd
