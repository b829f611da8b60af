#pragma once

#include <span>

#include "mfd/text/export/format.hpp"

namespace mfd {

struct NamedFormat {
  std::string_view name;
  const Format* format;
};

/// All that `-f` can name.
std::span<const NamedFormat> named_formats();

// The default, and the formats that flags of mfd-view refer to.
extern const Format stream_format;
extern const Format catfish_format;
extern const Format fasta_format;
extern const Format gfa_format;
extern const Format gtf_format;
extern const Format quant_format;
extern const Format table_format;
extern const Format reduced_catfish_format;
extern const Format summary_format;

}  // namespace mfd
