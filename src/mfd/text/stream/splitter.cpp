#include "mfd/text/stream/splitter.hpp"

#include <algorithm>

#include "mfd/text/io/byte_reader.hpp"
#include "mfd/text/io/byte_window.hpp"
#include "mfd/text/io/text_limits.hpp"
#include "mfd/text/stream/annotation_parser.hpp"
#include "mfd/text/stream/hash_lines.hpp"
#include "mfd/text/stream/input_formats.hpp"
#include "mfd/text/table/columns.hpp"

namespace mfd {
namespace {

/// Parsed, a short line takes many times its text, so the size of a record is no guard.
struct ExtraLimit {
  const char* what;
  std::size_t lines;
  std::size_t mebibytes;
  std::size_t lines_for_each_edge;
};

constexpr std::array extra_limits{
    ExtraLimit{"comments, blank lines and unknown @ lines; remove them", 1'000'000, 64, 2},
    ExtraLimit{"subpaths; drop the repeats, or take a sample", max_subpaths, 64, 0},
    ExtraLimit{"annotations; remove the record's @ lines", 6'000'000, 4096, 8},
    ExtraLimit{"reads; add up the counts of equal ones, or take a sample", max_read_classes, 1024,
               0},
    ExtraLimit{"known paths and samples; split the graph", 1'000'000, 1024, 0}};

bool has_several_fields(std::string_view content) {
  return std::any_of(content.begin(), content.end(),
                     [](char c) { return is_blank(c) || c == ',' || c == ';'; });
}

/// One field, or the two numbers of nodes and edges.
bool is_count(std::string_view content) {
  std::size_t gaps = 0;
  bool all_digits = true;
  for (std::size_t at = 0; at < content.size() && gaps < 2; ++at) {
    if (content[at] == ',' || content[at] == ';') return false;
    gaps += at > 0 && is_blank(content[at]) && !is_blank(content[at - 1]) ? 1 : 0;
    all_digits &= is_blank(content[at]) || is_digit(content[at]);
  }
  return gaps == 0 || (gaps == 1 && all_digits);
}

std::optional<Columns> titles_in(std::string_view content) {
  Fields fields;
  std::forward_list<std::string> storage;
  split_edge_line(content, fields, storage);
  return columns_from_titles(fields);
}

}  // namespace

void Splitter::scan() {
  for (std::size_t end = 0; (end = buffer_.find('\n', searched_)) != std::string::npos;) {
    const bool was_opened = current_.opened && !current_.closed;
    if (skipped_ == 0 && end - at_.offset > longest_line()) {
      see_long_line();
    } else if (skipped_ == 0) {
      see_line(std::string_view(buffer_).substr(at_.offset, end - at_.offset));
    }
    skipped_ = 0;
    at_ = {searched_ = end + 1, at_.line + 1};
    if (current_.expects_more_edges()) skip_edge_lines();
    if (current_.opened && !current_.closed && !was_opened) skip_to_end_line();
  }
  if (skipped_ > 0 || buffer_.size() - at_.offset > longest_line()) {
    if (skipped_ == 0) see_long_line();
    skipped_ += buffer_.size() - at_.offset;
    buffer_.resize(at_.offset);
    if (skipped_ > most_skipped_bytes)
      throw FileError("a line has no end, so the rest of the file is not read");
  }
  if (buffer_.size() - current_.start.offset > max_text_bytes)
    refuse("the record passes the limit of 4 GiB; split the graph");
  if (current_.refused && ready_.empty() && !current_.next_header) {
    buffer_.erase(0, at_.offset);
    at_.offset = current_.start.offset = 0;
  } else if (current_.next_header && current_.next_header->passed) {
    buffer_.erase(current_.next_header->kept.offset,
                  at_.offset - current_.next_header->kept.offset);
    at_.offset = current_.next_header->kept.offset;
  }
  searched_ = buffer_.size();
}

// Nearly every line is one more edge: short, and with a digit in front.
void Splitter::skip_edge_lines() {
  using Window = ByteWindow<32>;
  const char* const text = buffer_.data();
  const std::size_t most = max_edges - current_.edge_lines;
  std::size_t offset = at_.offset;
  std::size_t lines = 0;
  for (; offset + 32 <= buffer_.size() && is_digit(text[offset]) && lines < most; ++lines) {
    const std::size_t length = Window::first_of(Window(text + offset).equal_to('\n'));
    if (length == 32) break;
    offset += length + 1;
  }
  current_.edge_lines += lines;
  at_ = {searched_ = offset, at_.line + lines};
}

// Nearly every record of a stream is too short to pass a limit, and has nothing between its opener
// and its end line that could end it or start another.
void Splitter::skip_to_end_line() {
  using Window = ByteWindow<32>;
  const char* const text = buffer_.data();
  const std::size_t end = std::min(buffer_.size(), at_.offset + (1U << 16U));
  std::uint64_t lines = 0;
  for (std::size_t offset = at_.offset; offset + 40 <= end; offset += 32) {
    const Window window(text + offset);
    const Window next(text + offset + 1);
    const std::size_t stop = Window::first_of(
        window.equal_to('#') |
        (window.equal_to('@') &
         (next.equal_to('m') | (next.equal_to('e') & Window(text + offset + 2).equal_to('n')))));
    for (std::uint64_t ends = window.equal_to('\n') & ((std::uint64_t{1} << stop) - 1); ends != 0;
         ends &= ends - 1)
      ++lines;
    if (stop == 32) continue;
    if (std::string_view(text + offset + stop - 1, 6) == "\n@end ")
      at_ = {searched_ = offset + stop, at_.line + lines};
    return;
  }
}

void Splitter::see_line(std::string_view line) {
  const std::string_view content = line_content(line);
  if (content.empty()) return count(Extra::remark, line.size());
  if (content.front() == '#' && is_start_or_end(with_its_quotes(content, line)))
    return see_data_line(with_its_quotes(content, line));
  if (!format_known_) {
    refuse_other_text(line, content_ == Content::table);
    format_known_ = can_tell_format(content) && !parse_count(content);
  }
  // Right under a table's titles, `reads` may be a unit.
  const bool may_have_reads =
      !current_.closed &&
      current_.edge_lines > (current_.has_count || current_.section != Section::edges ? 0 : 1);
  if (const std::optional<Section> section = section_title(content);
      section && (!is_evidence(section) || may_have_reads))
    return see_section_title(*section);
  if (content.front() == '#' || content.front() == '@')
    return count(see_marked_line(content), line.size());
  see_data_line(content);
}

// Spreadsheets put quotes around `#` lines too, but no edge has named those.
bool Splitter::is_start_or_end(std::string_view line) {
  if (!line.starts_with('"') || !lists_nodes(current_.section) || current_.closed) return false;
  if (current_.opened || !has_several_fields(line) || !may_judge()) return true;
  std::string_view text = text_between(current_.start, at_);
  take_line(text);
  return text.find(line) != npos;
}

// Each judgement reads the whole record again, so past a budget the usual reading stands.
bool Splitter::may_judge() {
  constexpr std::size_t most_judged_bytes = 16 << 20;
  return (current_.judged_bytes += at_.offset - current_.start.offset) <= most_judged_bytes;
}

Splitter::Extra Splitter::see_marked_line(std::string_view content) {
  if (content.front() == '#') {
    judge_hash_line();
    if (current_.opened) end_record(at_);
    if (current_.has_body && !current_.next_header) current_.next_header = {at_};
    current_.has_header = true;
    if (content_ == Content::paths && content.ends_with(" paths = 0")) {
      take_as_header();
      current_.has_header = current_.has_body = true;
    }
    return starts_with_word(content, "#S") ? Extra::subpath : Extra::remark;
  }
  if (starts_with_word(content, "@mfd")) {
    judge_hash_line();
    current_.closed ? end_record(at_) : take_as_header();
    if (!current_.opened) current_.index = parse_count(value_of(content, "index"));
    current_.opened = current_.has_body = true;
    return Extra::remark;
  }
  current_.has_body = true;
  if (current_.opened && starts_with_word(content, "@end")) {
    current_.closed = true;
    return Extra::remark;
  }
  return current_.opened && (content.starts_with("@+") || is_known_annotation(content))
             ? Extra::annotation
             : Extra::remark;
}

void Splitter::see_section_title(Section section) {
  if (current_.closed) end_record(at_);
  judge_hash_line();
  if (current_.next_header) {
    const bool is_repeated =
        section == Section::nodes ? current_.has_nodes : current_.section == Section::edges;
    const bool may_come_first = section == Section::nodes || section == Section::edges;
    may_come_first && (is_repeated || !current_.has_count || next_header_resembles_own())
        ? take_as_header()
        : take_as_comment();
  }
  current_.has_body = true;
  current_.has_nodes |= section == Section::nodes;
  current_.section = section;
  count(Extra::remark, 0);
}

void Splitter::see_data_line(std::string_view content) {
  if (current_.closed) end_record(at_);
  if (current_.next_header) see_edge_after_hash_lines(content);
  current_.has_body = true;
  if (current_.section == Section::subpaths) return count(Extra::subpath, content.size());
  if (current_.section == Section::reads) return count(Extra::reads, content.size());
  if (is_evidence(current_.section)) return count(Extra::known, content.size());
  const bool is_first = current_.edge_lines == 0 && current_.section == Section::edges;
  if (is_first && is_count(content) && !(current_.has_count && has_several_fields(content))) {
    current_.has_count |= is_digit(content.front()) || content.front() == '"';
    return count(Extra::remark, content.size());
  }
  if (is_first && !current_.has_count && !current_.opened) see_first_row(content);
  if (++current_.edge_lines == max_edges + 2)  // one may be a title; the parser counts exactly
    refuse(too_many_edges());
}

void Splitter::see_first_row(std::string_view content) {
  std::string_view text = text_between(current_.start, at_);
  std::optional<Columns> columns = titles_in(content);
  while (!columns && text.starts_with('#'))
    columns = titles_in(content = trim(take_line(text).substr(1)));
  if (columns) odd_titles_ = columns->is_plain() ? "" : content;
  if (!columns && !odd_titles_.empty()) warn_of_lost_titles();
}

void Splitter::warn_of_lost_titles() {
  if (content_ == Content::table) return;
  warning_ = "it is read as `u v flow` or `u v low high`; if the earlier titles " +
             quoted_excerpt(odd_titles_) + " hold for it, repeat them after its header";
}

void Splitter::see_edge_after_hash_lines(std::string_view content) {
  // In these sections, two numbers are no count.
  const bool has_sections = current_.section != Section::edges || current_.has_nodes;
  if (((has_sections && current_.has_count) || content_ == Content::table
           ? !has_several_fields(content)
           : is_count(content)) ||
      titles_in(content))
    return take_as_header();
  const NextHeader& next = *current_.next_header;
  if (content_ == Content::paths || current_.refused || next.passed || has_sections ||
      current_.edge_lines == 0)
    return prefers_comments() ? take_as_comment() : take_as_header();
  if (!current_.has_count && next_header_resembles_own() &&
      text_between(next.start, at_).find('=') != std::string_view::npos)
    return take_as_header();
  current_.doubt = next.start;
  current_.edge_lines_before_doubt = current_.edge_lines;
  take_as_comment();
}

bool Splitter::next_header_resembles_own() const {
  std::string_view own = text_between(current_.start, current_.next_header->start);
  std::string_view next = std::string_view(buffer_).substr(current_.next_header->start.offset);
  own.remove_prefix(std::min(own.find_first_not_of('\n'), own.size()));
  return resembles_header(line_content(take_line(next)), line_content(take_line(own)));
}

void Splitter::judge_hash_line() {
  if (!current_.doubt) return;
  const Position doubt = *std::exchange(current_.doubt, {});
  const auto [is_header, warning] =
      may_judge() ? read_hash_line(text_between(current_.start, doubt), text_between(doubt, at_),
                                   prefers_comments())
                  : HashLineReading{!prefers_comments()};
  if (is_header) {
    const std::size_t edge_lines = current_.edge_lines - current_.edge_lines_before_doubt;
    end_record(doubt);
    current_.has_header = current_.has_body = true;
    current_.edge_lines = edge_lines;
    if (!odd_titles_.empty()) warn_of_lost_titles();
  }
  if (!warning.empty()) warning_ = "line " + std::to_string(doubt.line) + ": " + warning;
}

std::size_t Splitter::longest_line() const {
  return current_.section == Section::nodes ? max_node_line_bytes : max_line_bytes;
}

void Splitter::see_long_line() {
  const std::size_t mebibytes = longest_line() >> 20U;
  see_line(std::string_view(buffer_).substr(at_.offset, 256));
  take_as_header();
  refuse("line " + std::to_string(at_.line) + " passes the limit of " + std::to_string(mebibytes) +
         " MiB a line; check that this is a text file with line ends");
}

void Splitter::count(Extra kind, std::size_t bytes) {
  const ExtraLimit& limit = extra_limits[static_cast<std::size_t>(kind)];
  std::optional<NextHeader>& next = current_.next_header;
  if (next ? next->passed.has_value() : current_.refused) return;
  Extent& extent = next ? next->extent : current_.extents[static_cast<std::size_t>(kind)];
  const std::size_t spare = next ? 0 : current_.edge_lines * limit.lines_for_each_edge;
  ++extent.lines;
  extent.bytes += bytes;
  if (extent.lines <= limit.lines + spare && extent.bytes <= (limit.mebibytes << 20U) + 64 * spare)
    return;
  if (!next) return refuse_past(kind, at_.line);
  next->passed = kind;
  next->kept = at_;
}

void Splitter::refuse_past(Extra kind, std::uint64_t line) {
  const ExtraLimit& limit = extra_limits[static_cast<std::size_t>(kind)];
  refuse("by line " + std::to_string(line) + " the record passes the limit of " +
         std::to_string(limit.lines) + " lines or " + std::to_string(limit.mebibytes) + " MiB of " +
         limit.what);
}

void Splitter::take_as_header() {
  if (!current_.next_header) return;
  const NextHeader header = *std::exchange(current_.next_header, {});
  end_record(header.start);
  current_.has_header = true;
  if (header.passed) refuse_past(*header.passed, header.kept.line);
}

void Splitter::take_as_comment() {
  const NextHeader comment = *std::exchange(current_.next_header, {});
  current_.has_comment = true;
  Extent& remarks = current_.extents[static_cast<std::size_t>(Extra::remark)];
  remarks = {remarks.lines + comment.extent.lines - 1, remarks.bytes + comment.extent.bytes};
  comment.passed ? refuse_past(*comment.passed, comment.kept.line) : count(Extra::remark, 0);
}

RawRecord& Splitter::add_record(std::size_t length) {
  spans_.push_back({current_.start.offset, length});
  RawRecord& record = ready_.emplace_back();
  record.index = current_.index.value_or(next_index_);
  record.line = current_.start.line;
  ++next_index_;
  return record;
}

void Splitter::refuse(const std::string& cause) {
  if (current_.refused) return;
  judge_hash_line();
  std::string_view text = text_between(current_.start, at_);
  const std::string_view first = take_line(text);
  add_record(line_content(first).starts_with('#') ? first.size() : 0).fault = cause;
  current_.refused = true;
}

void Splitter::end_record(Position end, const std::string& fault) {
  if (!current_.refused && (current_.has_header || current_.has_body || !fault.empty())) {
    RawRecord& record = add_record(end.offset - current_.start.offset);
    if (!fault.empty()) record.fault = fault;
    if (!warning_.empty()) record.warning = warning_;
  }
  current_ = {};
  warning_.clear();
  current_.start = end;
}

void Splitter::release_closed_record() { end_record(at_); }

void Splitter::finish(const std::string& fault) {
  const std::string_view last = std::string_view(buffer_).substr(at_.offset);
  if (fault.empty() || line_content(last).starts_with('#')) see_line(last);
  if (fault.empty()) at_.offset = searched_ = buffer_.size();
  judge_hash_line();
  // A last header without a graph shows that the input was cut short.
  if (current_.next_header &&
      (current_.next_header->passed ||
       (content_ != Content::paths && !current_.refused && next_header_resembles_own())))
    take_as_header();
  if (!fault.empty()) {
    // The graph before the break is whole if its end line, or the next header, has been seen.
    if (!current_.has_comment) take_as_header();
    if (current_.closed || current_.refused) end_record(at_);
  }
  at_.offset = searched_ = buffer_.size();
  end_record(at_, fault);
}

void Splitter::take(Batch& batch) {
  std::optional<NextHeader>& next = current_.next_header;
  const std::size_t used = !current_.refused ? current_.start.offset
                           : next            ? next->start.offset
                                             : at_.offset;
  batch.text = std::move(buffer_);
  buffer_.assign(batch.text, used);
  batch.text.append(RawRecord::padding, '\0');
  at_.offset -= used;
  searched_ -= used;
  current_.start.offset = 0;
  if (next) next->start.offset -= used;
  if (current_.doubt) current_.doubt->offset -= used;
  if (next && next->passed) next->kept.offset -= used;
  batch.records = std::exchange(ready_, {});
  ready_.reserve(batch.records.size());
  for (std::size_t at = 0; at < batch.records.size(); ++at) {
    batch.records[at].text =
        std::string_view(batch.text).substr(spans_[at].offset, spans_[at].length);
    batch.records[at].padded = true;
  }
  spans_.clear();
}

}  // namespace mfd
