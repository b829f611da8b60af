#include "mfd/text/io/line_reader.hpp"

#include <utility>

#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/fields.hpp"
#include "mfd/text/io/text_limits.hpp"

namespace mfd {

bool LineReader::pull() {
  const std::size_t before = pending_.size();
  at_end_ = at_end_ || !source_(pending_);
  if ((bytes_read_ += pending_.size() - before) > max_text_bytes && size_ == Size::limited)
    throw FileError("the file passes the limit of 4 GiB; split it");
  return !at_end_;
}

void LineReader::skip_long_line() {
  constexpr std::size_t shown = 256;
  block_.assign(1, pending_.substr(0, shown));
  pending_ = std::string();
  for (std::size_t skipped = 0; pending_.find('\n') == npos; skipped += pending_.size()) {
    if (skipped > most_skipped_bytes)
      throw FileError("line " + std::to_string(number_ + 1) +
                      " has no end, so the file is not read");
    pending_.clear();
    if (!pull()) return;
  }
  pending_.erase(0, pending_.find('\n') + 1);
}

void LineReader::read_block() {
  constexpr std::size_t block_bytes = 1 << 20;
  while (pending_.size() < block_bytes && pull()) {
  }
  std::size_t end = pending_.rfind('\n');
  for (std::size_t searched = pending_.size();
       end == npos && searched <= max_node_line_bytes && pull(); searched = pending_.size())
    end = pending_.find('\n', searched);
  is_cut_ = end == npos && !at_end_;
  if (is_cut_) {
    skip_long_line();
  } else {
    end = at_end_ ? pending_.size() : end + 1;
    std::string after = pending_.substr(end);
    pending_.resize(end);
    pending_.shrink_to_fit();
    block_.clear();
    block_.push_front(std::exchange(pending_, std::move(after)));
    if (rewrite_) rewrite_(block_.front(), number_ + 1);
  }
  rest_ = block_.front();
}

std::string_view LineReader::upcoming() {
  if (rest_.empty()) read_block();
  keep();
  return rest_;
}

std::optional<std::string_view> LineReader::next() {
  if (rest_.empty()) read_block();
  if (rest_.empty()) return {};
  ++number_;
  return take_line(rest_);
}

}  // namespace mfd
