#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "mfd/core/base/descriptor.hpp"

namespace mfd {

class WriteError : public std::runtime_error {
 public:
  WriteError(const std::string& path, int error_number);

  int error;
};

/// A file that appears under its name only once it is complete. Pipes and devices, which cannot
/// be replaced, are written directly. Throws WriteError.
class OutputFile {
 public:
  /// "-" is stdout.
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

  bool is_direct() const { return target_.empty(); }
  /// Whether this is a pipe that nobody reads any more.
  bool is_abandoned() const;

  /// The temporary file's name, for removing it after a signal or an error. It is empty for direct
  /// output, and while the file has no name.
  const std::string& temporary_path() const { return temporary_; }

 private:
  void open_temporary();
  std::string new_temporary_path() const;
  void check(bool succeeded) const;

  std::string path_;
  /// The file to replace, with links followed; empty when writing directly.
  std::string target_;
  std::string temporary_;
  Descriptor file_;
};

}  // namespace mfd
