#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "mfd/core/graph/types.hpp"
#include "mfd/text/stream/raw_record.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {

/// Whole records, with the text that they point into.
struct Batch {
  std::string text;
  std::vector<RawRecord> records;
};

/// Cuts the text of one file into records as it arrives, without parsing them.
class Splitter {
 public:
  /// In a file of paths, a header that ends in `paths = 0` is a whole record. In what the user has
  /// called a table, a `#` line is a comment unless it is plainly a header.
  enum class Content : std::uint8_t { graphs, paths, table };

  /// Records that carry no index are numbered from `first_index`.
  explicit Splitter(std::uint64_t first_index, Content content = Content::graphs)
      : next_index_(first_index), content_(content) {}

  /// Where new text, with LF line ends, is to be appended.
  std::string& buffer() { return buffer_; }

  /// Before the first scan.
  void expect_table() { content_ = Content::table; }

  /// Looks at the new text. Throws FileError if it is of another format.
  void scan();
  /// The file has ended; `fault` says why, if it broke off.
  void finish(const std::string& fault = {});

  /// A record has had its end line, and is only held in case `@` lines were appended to it.
  bool holds_closed_record() const { return current_.closed; }
  void release_closed_record();

  bool has_records() const { return !ready_.empty(); }
  void take(Batch& batch);
  std::uint64_t next_index() const { return next_index_; }
  /// For a record that does not come through here.
  std::uint64_t take_index() { return next_index_++; }

 private:
  struct Position {
    std::size_t offset = 0;
    std::uint64_t line = 1;
  };
  /// The kinds of line besides edges. Each has a limit.
  enum class Extra : std::uint8_t { remark, subpath, annotation, reads, known };
  struct Extent {
    std::size_t lines = 0;
    std::size_t bytes = 0;
  };
  /// `#` lines after the body, and blank lines among them: either comments or the next header.
  struct NextHeader {
    Position start;
    Extent extent = {};
    /// Set if they passed this limit, which counts against whichever record they turn out to belong
    /// to. The text from `kept` on is then dropped.
    std::optional<Extra> passed = {};
    Position kept = {};
  };
  struct Current {
    Position start;
    std::optional<NextHeader> next_header;
    /// `#` lines with edges after them, which are judged once those edges have been seen.
    std::optional<Position> doubt;
    std::size_t edge_lines_before_doubt = 0;
    std::size_t judged_bytes = 0;
    std::array<Extent, 5> extents{};
    std::optional<std::uint64_t> index;
    std::size_t edge_lines = 0;
    bool has_header = false;
    bool has_body = false;
    bool has_count = false;
    bool has_comment = false;
    bool has_nodes = false;
    Section section = Section::edges;
    bool opened = false;
    bool closed = false;
    /// Past a limit: it has been reported, and the rest of its text is skipped.
    bool refused = false;

    bool expects_more_edges() const {
      return edge_lines > 0 && edge_lines < max_edges && !next_header &&
             section < Section::subpaths && !closed;
    }
  };
  struct Span {
    std::size_t offset;
    std::size_t length;
  };

  void skip_edge_lines();
  void skip_to_end_line();
  void see_line(std::string_view line);
  bool is_start_or_end(std::string_view line);
  bool may_judge();
  Extra see_marked_line(std::string_view content);
  void see_data_line(std::string_view content);
  std::size_t longest_line() const;
  void see_long_line();
  bool prefers_comments() const { return current_.has_count || content_ == Content::table; }
  void count(Extra kind, std::size_t bytes);
  void refuse_past(Extra kind, std::uint64_t line);
  void take_as_header();
  void take_as_comment();
  void see_edge_after_hash_lines(std::string_view content);
  void see_section_title(Section section);
  void see_first_row(std::string_view content);
  void warn_of_lost_titles();
  void judge_hash_line();
  bool next_header_resembles_own() const;
  std::string_view text_between(Position start, Position end) const {
    return std::string_view(buffer_).substr(start.offset, end.offset - start.offset);
  }
  RawRecord& add_record(std::size_t length);
  void end_record(Position end, const std::string& fault = {});
  void refuse(const std::string& cause);

  std::string buffer_;
  /// The start of the first line that has not been seen, and how far it is known to have no end.
  Position at_;
  std::size_t searched_ = 0;
  /// How much of an overlong line has been thrown away.
  std::size_t skipped_ = 0;
  Current current_;
  /// For the current record.
  std::string warning_;
  /// The last titles in the file, if they are not in the plain order.
  std::string odd_titles_;
  /// Whole records, and where their text lies in the buffer.
  std::vector<RawRecord> ready_;
  std::vector<Span> spans_;
  std::uint64_t next_index_;
  Content content_;
  bool format_known_ = false;
};

}  // namespace mfd
