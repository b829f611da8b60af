#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace mfd {

/// Compresses text into gzip members. The bytes do not depend on how the text is divided into
/// calls.
class GzipWriter {
 public:
  GzipWriter();
  GzipWriter(const GzipWriter&) = delete;
  GzipWriter& operator=(const GzipWriter&) = delete;
  ~GzipWriter();

  /// Both return the compressed bytes that are ready.
  std::string write(std::string_view text);
  /// Ends the member, if one is open, so that a reader can get all the text so far.
  std::string end_member();

 private:
  struct Member;

  std::string ready_;
  std::unique_ptr<Member> member_;
};

}  // namespace mfd
