#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace mfd {

/// The record is at fault, on this line of its file.
class ParseError : public std::runtime_error {
 public:
  ParseError(std::uint64_t at_line, const std::string& cause)
      : std::runtime_error(cause), line(at_line) {}

  std::uint64_t line;
};

}  // namespace mfd
