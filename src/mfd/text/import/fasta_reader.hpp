#pragma once

#include <string>

#include "mfd/text/io/fields.hpp"
#include "mfd/text/io/line_reader.hpp"
#include "mfd/text/io/text_limits.hpp"

namespace mfd {

/// Calls `take(header, bases, line)` for each entry, without its `>`. Bases past the limit are
/// dropped, but for one.
template <typename Take>
void read_fasta_entries(LineReader& lines, const Take& take) {
  std::string header;
  std::string bases;
  std::uint64_t header_line = 0;
  for (bool has_more = true; has_more;) {
    const std::optional<std::string_view> line = lines.next();
    has_more = line.has_value();
    const std::string_view content = trim(line.value_or(">"));
    if (const std::string_view bare = line_content(content); bare.starts_with('>')) {
      if (header_line > 0) take(std::move(header), std::move(bases), header_line);
      header = bare.substr(1);
      bases.clear();
      header_line = lines.number();
    } else if (header_line > 0 && !content.starts_with('#')) {
      lines.is_cut() ? bases.resize(max_bases + 1)
                     : void(bases += content.substr(0, max_bases + 1 - bases.size()));
    }
  }
}

}  // namespace mfd
