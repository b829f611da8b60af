#pragma once

#include "mfd/reads/splice/guide.hpp"
#include "mfd/text/io/line_reader.hpp"

namespace mfd {

/// Reads the transcripts of a GTF or GFF3 file, whose lines may come in any order. A faulty
/// transcript is left out, with a warning. Throws FileError if none is left.
Guide read_guide(LineReader& lines, const std::string& file);

}  // namespace mfd
