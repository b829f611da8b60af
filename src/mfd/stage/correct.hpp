#pragma once

#include <optional>

#include "mfd/io/number.hpp"
#include "mfd/record/record.hpp"

namespace mfd {

struct CorrectionOptions {
  int decimals = 0;
  /// If set, each measurement becomes an interval of this many percent to either side.
  std::optional<Decimal> percent;
};

/// Replaces the record's flows by what its measured weights give. A record that has been corrected
/// before starts again from its measurements, so that errors do not pile up.
void correct_record(Record& record, const CorrectionOptions& options, Budget& budget);

}  // namespace mfd
