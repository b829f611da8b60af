#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace mfd {

struct Record;
struct TableRequest;

/// One record as it waits for a thread: its text, as the splitter cut it from its file.
struct RawRecord {
  std::string_view text;
  std::uint64_t index = 0;
  std::uint64_t line = 1;
  /// Set if the text is known to be incomplete.
  std::string fault;
  /// Whether so many bytes past the text can be read, which allows a faster way to parse it.
  static constexpr std::size_t padding = 64;
  bool padded = false;
  /// Set if the text could have been read in another way.
  std::string warning = {};
  /// Set if mfd-import was told how to read the text.
  const TableRequest* request = nullptr;
  /// Set in place of the text, if an importer has built the graph.
  std::function<void(std::uint64_t index, Record&)> build = {};
};

}  // namespace mfd
