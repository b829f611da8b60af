#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "mfd/core/base/descriptor.hpp"

struct z_stream_s;

namespace mfd {

/// The file cannot be read at all.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The file broke off. What came before has been handed over.
class BrokenInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The text is whole, but something else follows it in the file.
class TrailingBytes : public BrokenInput {
 public:
  using BrokenInput::BrokenInput;
};

enum class Pull : std::uint8_t { progress, idle, end };

/// The bytes of a file, gunzipped if it starts like gzip. zlib is used directly, because a filter
/// chain waits for its buffers to fill, and drops their contents on an error.
class ByteReader {
 public:
  /// "-" is stdin. Throws FileError.
  explicit ByteReader(const std::string& path);

  /// Appends what is there, waiting at most so long for it. Throws BrokenInput.
  Pull pull(std::string& bytes, int wait_milliseconds);

 private:
  struct EndInflate {
    void operator()(z_stream_s* stream) const;
  };

  Pull read_file(std::string& bytes, int wait_milliseconds);
  Pull pull_gzip(std::string& bytes, int wait_milliseconds);

  Descriptor file_;
  bool may_block_ = true;
  bool is_trickling_ = false;
  bool kind_known_ = false;
  bool at_end_ = false;
  std::string raw_;
  std::size_t raw_used_ = 0;
  std::unique_ptr<z_stream_s, EndInflate> gzip_;
  bool inside_member_ = false;
  bool at_line_end_ = false;
  bool output_pending_ = false;
  std::string failure_;
};

}  // namespace mfd
