#pragma once

#include <fcntl.h>
#include <htslib/hfile.h>
#include <htslib/hts.h>

#include <memory>
#include <system_error>

#include "mfd/text/io/byte_reader.hpp"

namespace mfd {

/// A file or stdin, opened for htslib. Given a name, that would fetch one that looks like an
/// address. Only the tools that link htslib may include this.
struct LocalFile {
  /// Throws FileError.
  explicit LocalFile(const std::string& path) {
    hts_set_log_level(HTS_LOG_OFF);
    Descriptor descriptor(path == "-" ? dup(STDIN_FILENO)
                                      : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (descriptor.is_open()) bytes.reset(hdopen(descriptor.release(), "r"));
    if (!bytes || hts_detect_format(bytes.get(), &format) != 0)
      throw FileError((path == "-" ? "stdin" : path) +
                      ": cannot read: " + std::generic_category().message(errno) +
                      (errno == EMFILE
                           ? "; all files are read at once, so raise the limit with ulimit -n"
                           : ""));
  }

  std::unique_ptr<hFILE, void (*)(hFILE*)> bytes{nullptr, hclose_abruptly};
  htsFormat format{};
};

}  // namespace mfd
