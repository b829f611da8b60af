#pragma once

#include <array>
#include <string>

#include "mfd/record/record.hpp"

namespace mfd {

/// Every tool writes the first four; the rest are mfd-view's.
enum class Format : std::uint8_t {
  stream,
  paths,
  tsv,
  jsonl,
  dot,
  catfish,
  reduced_catfish,
  summary
};

/// What goes before the first record.
std::string_view preamble(Format format);

/// Throws Unsupported if the format cannot hold the record.
void append_record(std::string& text, const Record& record, Format format);

}  // namespace mfd
