#pragma once

#include <cstdint>
#include <forward_list>
#include <functional>
#include <optional>
#include <string>

namespace mfd {

/// A file line by line, within the limits on text. It holds only the lines that are asked for.
/// Throws FileError.
class LineReader {
 public:
  /// Appends more text, with LF line ends. False at the end.
  using Source = std::function<bool(std::string&)>;

  /// A file that is read as it streams by, with none of it kept, may have any size.
  enum class Size : std::uint8_t { limited, any };

  /// `start` is what has been read so far. Kept text goes to the store, which must outlive this.
  LineReader(std::string start, Source source, std::forward_list<std::string>& store,
             Size size = Size::limited)
      : pending_(std::move(start)), source_(std::move(source)), store_(store), size_(size) {}

  /// Gets each block of whole lines before it is read, and the number of its first.
  using Rewrite = std::function<void(std::string&, std::uint64_t)>;
  void rewrite_blocks(Rewrite rewrite) { rewrite_ = std::move(rewrite); }

  /// Some of the next lines, which are kept: a mebibyte of them, where the file has so much.
  std::string_view upcoming();
  /// The next line, which lasts until the next call unless it is kept.
  std::optional<std::string_view> next();
  void keep() { store_.splice_after(store_.before_begin(), block_); }

  /// The number of the last line, from 1.
  std::uint64_t number() const { return number_; }
  /// The last line was longer than max_node_line_bytes, and only its start was given.
  bool is_cut() const { return is_cut_; }

 private:
  bool pull();
  void read_block();
  void skip_long_line();

  std::string pending_;
  Source source_;
  Rewrite rewrite_;
  std::forward_list<std::string>& store_;
  Size size_;
  /// Whole lines; empty once they are in the store.
  std::forward_list<std::string> block_;
  std::string_view rest_;
  std::uint64_t number_ = 0;
  std::size_t bytes_read_ = 0;
  bool is_cut_ = false;
  bool at_end_ = false;
};

}  // namespace mfd
