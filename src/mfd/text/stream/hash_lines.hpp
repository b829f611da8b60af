#pragma once

#include <string>
#include <string_view>

namespace mfd {

// Between two runs of edges, a `#` line is a comment if the graph has a count line, and else the
// next graph's header. These find where the text itself says otherwise.

/// Whether the line has the form of the header: the same but for numbers, or with the same key.
bool resembles_header(std::string_view line, std::string_view header);

struct HashLineReading {
  bool is_header;
  /// Names both readings, where the text speaks for the unusual one.
  std::string warning = {};
};

/// `before` is a record up to the `#` line, and `after` the text from that line on.
HashLineReading read_hash_line(std::string_view before, std::string_view after,
                               bool prefers_comment);

}  // namespace mfd
