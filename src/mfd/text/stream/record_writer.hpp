#pragma once

#include "mfd/core/model/record.hpp"

namespace mfd {

/// Appends the record in the stream between stages, from which nothing is lost.
void append_stream(std::string& text, const Record& record);

}  // namespace mfd
