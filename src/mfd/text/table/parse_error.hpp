#pragma once

#include <stdexcept>
#include <string>

#include "mfd/core/model/record.hpp"

namespace mfd {

/// The record is at fault, at this place.
class ParseError : public std::runtime_error {
 public:
  ParseError(Place at, const std::string& cause) : std::runtime_error(cause), place(at) {}

  /// Marks the record invalid, and reports why.
  void reject(Record& record, bool unreadable) const {
    record.reject("line " + std::to_string(place.line) + ": " + what(), unreadable);
    record.diagnostics.push_back({Diagnostic::Level::error, place, what()});
  }

  Place place;
};

/// Calls `work`, and gives an InvalidGraph that it throws this place.
template <typename Work>
auto at_place(Place place, const Work& work) {
  try {
    return work();
  } catch (const InvalidGraph& fault) {
    throw ParseError(place, fault.what());
  }
}

inline void refuse_zero_bytes(std::string_view content, Place place) {
  if (content.find('\0') != std::string_view::npos)
    throw ParseError(place,
                     "the line holds zero bytes; check the file for damage or mixed encodings");
}

}  // namespace mfd
