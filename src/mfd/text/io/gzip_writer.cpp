#include "mfd/text/io/gzip_writer.hpp"

#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <utility>

namespace mfd {

namespace io = boost::iostreams;

struct GzipWriter::Member {
  /// Compression runs on one thread at a time, so a fast level keeps it from holding the others up.
  static constexpr int level = 3;

  explicit Member(std::string& ready) : sink(ready) {}

  io::gzip_compressor compressor{io::gzip_params(level)};
  io::back_insert_device<std::string> sink;
};

// Even no text at all makes a member, since an empty file is not gzip.
GzipWriter::GzipWriter() : member_(std::make_unique<Member>(ready_)) {}

GzipWriter::~GzipWriter() = default;

std::string GzipWriter::write(std::string_view text) {
  if (!member_) member_ = std::make_unique<Member>(ready_);
  member_->compressor.write(member_->sink, text.data(), std::ssize(text));
  return std::exchange(ready_, {});
}

std::string GzipWriter::end_member() {
  if (member_) member_->compressor.close(member_->sink, std::ios_base::out);
  member_.reset();
  return std::exchange(ready_, {});
}

}  // namespace mfd
