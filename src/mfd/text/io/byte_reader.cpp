#include "mfd/text/io/byte_reader.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <zlib.h>

#include <system_error>

namespace mfd {
namespace {

constexpr std::size_t chunk_bytes = 64 << 10;

/// Adds a chunk to fill, with spare capacity so that a little more text does not move it all.
char* grow(std::string& bytes) {
  const std::size_t before = bytes.size();
  bytes.reserve(before + chunk_bytes + 256);
  bytes.resize(before + chunk_bytes);
  return &bytes[before];
}

std::string last_error() { return std::generic_category().message(errno); }

}  // namespace

void ByteReader::EndInflate::operator()(z_stream_s* stream) const {
  inflateEnd(stream);
  delete stream;
}

ByteReader::ByteReader(const std::string& path)
    : file_(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                        : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  struct stat status {};
  if (!file_.is_open() || fstat(file_.get(), &status) != 0)
    throw FileError("cannot read: " + last_error());
  if (S_ISDIR(status.st_mode)) throw FileError("is a directory; name the graph files in it");
  may_block_ = !S_ISREG(status.st_mode);
}

Pull ByteReader::read_file(std::string& bytes, int wait_milliseconds) {
  if (at_end_) return Pull::end;
  // A writer that trickles gets time to add more, as each batch wakes the threads.
  if (may_block_ && is_trickling_) poll(nullptr, 0, 2);
  pollfd waiting{file_.get(), POLLIN, 0};
  if (may_block_ && poll(&waiting, 1, wait_milliseconds) <= 0) return Pull::idle;
  const std::size_t before = bytes.size();
  const ssize_t count = read(file_.get(), grow(bytes), chunk_bytes);
  bytes.resize(before + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  if (count < 0 && errno != EINTR && errno != EAGAIN)
    throw BrokenInput("cannot read: " + last_error());
  is_trickling_ = count < 4096;
  at_end_ = count == 0;
  return at_end_ ? Pull::end : Pull::progress;
}

Pull ByteReader::pull(std::string& bytes, int wait_milliseconds) {
  if (kind_known_)
    return gzip_ ? pull_gzip(bytes, wait_milliseconds) : read_file(bytes, wait_milliseconds);
  const Pull pulled = read_file(raw_, wait_milliseconds);
  if (raw_.size() < 2 && pulled != Pull::end) return pulled;
  kind_known_ = true;
  if (raw_.starts_with("\x1F\x8B")) {
    gzip_.reset(new z_stream{});
    if (inflateInit2(gzip_.get(), MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  } else {
    bytes += std::exchange(raw_, {});
  }
  return Pull::progress;
}

Pull ByteReader::pull_gzip(std::string& bytes, int wait_milliseconds) {
  if (!failure_.empty()) throw BrokenInput(failure_);
  if (raw_used_ == raw_.size() && !output_pending_) {
    raw_.clear();
    raw_used_ = 0;
    const Pull pulled = read_file(raw_, wait_milliseconds);
    if (pulled == Pull::end && inside_member_)
      throw BrokenInput("the gzip data is cut short; copy or write the file again");
    if (pulled != Pull::progress) return pulled;
  }
  // Tape and block devices pad with zeros after a member.
  while (!inside_member_ && raw_used_ < raw_.size() && raw_[raw_used_] == 0) ++raw_used_;
  if (!inside_member_ && raw_used_ == raw_.size()) return Pull::progress;
  // Inside a line, or with half of the two marker bytes, it is more likely a damaged member.
  if (!inside_member_ && at_line_end_ && raw_[raw_used_] != '\x1F' && raw_[raw_used_ + 1] != '\x8B')
    throw TrailingBytes(
        "bytes that are not gzip follow the gzip data, and are not read; check the file");

  gzip_->next_in = reinterpret_cast<Bytef*>(raw_.data() + raw_used_);
  gzip_->avail_in = static_cast<uInt>(raw_.size() - raw_used_);
  gzip_->next_out = reinterpret_cast<Bytef*>(grow(bytes));
  gzip_->avail_out = chunk_bytes;
  const int result = inflate(gzip_.get(), Z_NO_FLUSH);
  bytes.resize(bytes.size() - gzip_->avail_out);
  if (gzip_->avail_out < chunk_bytes) at_line_end_ = bytes.back() == '\n';
  raw_used_ = raw_.size() - gzip_->avail_in;
  inside_member_ = result != Z_STREAM_END;
  output_pending_ = inside_member_ && gzip_->avail_out == 0;
  if (result == Z_STREAM_END) {
    inflateReset(gzip_.get());
  } else if (result != Z_OK && result != Z_BUF_ERROR) {
    failure_ = std::string("the gzip data is corrupt (") +
               (gzip_->msg != nullptr ? gzip_->msg : "unknown cause") +
               "), perhaps from an earlier line on; copy or write the file again";
  }
  return Pull::progress;
}

}  // namespace mfd
