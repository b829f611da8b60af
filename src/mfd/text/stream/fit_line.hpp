#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "mfd/core/model/fit_terms.hpp"

namespace mfd {

/// Calls `field(key, text)` for each of a fit's numbers, as the stream and JSON give them.
/// `decimals` is the graph's.
void list_fit_numbers(const Fit& fit, int decimals, bool has_paths,
                      const std::function<void(std::string_view, std::string_view)>& field);

/// Reads them back from `key=text` fields, with `model` and `revision`, which is 1 where it is not
/// named. Throws InvalidGraph.
Fit read_fit_fields(std::string_view line, FitModels models, int decimals);

}  // namespace mfd
