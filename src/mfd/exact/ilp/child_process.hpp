#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "mfd/core/base/budget.hpp"

namespace mfd {

/// Runs the program with `input` on its stdin, and returns what it writes to descriptor 3, up to
/// `most_bytes`. Its stdout and stderr are discarded. Returns nothing unless it exits with status
/// 0; it is killed when the budget's time is up. The program gets this process's id as its
/// argument.
std::optional<std::string> run_child(const std::string& program, std::string_view input,
                                     std::size_t most_bytes, Budget& budget);

}  // namespace mfd
