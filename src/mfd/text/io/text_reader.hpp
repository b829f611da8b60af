#pragma once

#include <iconv.h>

#include <string>

#include "mfd/text/io/byte_reader.hpp"

namespace mfd {

/// The text of a file, with UTF-16 and UTF-32 turned into UTF-8 and every line end into LF.
/// Other encodings pass through as bytes.
class TextReader {
 public:
  /// Sees the file's first bytes before they are decoded, and may throw FileError.
  using CheckStart = void (*)(std::string_view);

  TextReader(const std::string& path, CheckStart check_start)
      : bytes_(path), check_start_(check_start) {}

  /// As ByteReader::pull(). Throws FileError if the file is not text.
  Pull pull(std::string& text, int wait_milliseconds);

 private:
  void choose_encoding();
  void decode(std::string& text);
  void unify_line_ends(std::string& text, std::size_t from);

  ByteReader bytes_;
  CheckStart check_start_;
  std::string undecoded_;
  /// Bytes in a code unit; 0 until the start of the file has been seen.
  std::size_t unit_bytes_ = 0;
  /// Null for text that passes through.
  std::unique_ptr<void, int (*)(iconv_t)> decoder_{nullptr, iconv_close};
  bool after_return_ = false;
};

}  // namespace mfd
