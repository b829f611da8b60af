#pragma once

#include <span>

#include "mfd/core/graph/name_table.hpp"
#include "mfd/core/model/record.hpp"

namespace mfd {

/// An `@` line that this format version defines, with its continuations joined. Or a run of carried
/// lines.
struct Annotation {
  std::string_view text;
  std::uint64_t line;
  /// Set for such a run. Its last line has its end too.
  CarriedLines Annotations::*home = nullptr;
  std::pair<std::uint64_t, std::uint64_t> seals = {};
};

bool is_known_annotation(std::string_view content, int version = stream_version);

/// Puts the annotations on the record, whose graph has been read. Paths are verified, and wrong
/// ones throw ParseError. Bounds, and that the safe paths are all there are, cannot be verified, so
/// they count only if `sealed`.
void read_annotations(std::span<const Annotation> annotations, bool sealed, const NameTable& names,
                      FitModels models, Record& record);

}  // namespace mfd
