#include "mfd/read/splitter.hpp"

#include <algorithm>

#include "mfd/io/byte_reader.hpp"
#include "mfd/io/byte_window.hpp"
#include "mfd/read/columns.hpp"
#include "mfd/read/formats.hpp"

namespace mfd {
namespace {

constexpr std::size_t max_line_bytes = 16 << 20;
constexpr std::size_t max_record_bytes = std::size_t{4} << 30U;
/// A line that has not ended after this much never will.
constexpr std::size_t most_skipped_bytes = std::size_t{1} << 30U;

bool has_several_fields(std::string_view content) {
  return std::any_of(content.begin(), content.end(),
                     [](char c) { return is_blank(c) || c == ',' || c == ';'; });
}

bool is_title_row(std::string_view content) {
  Fields fields;
  std::forward_list<std::string> storage;
  split_edge_line(content, fields, storage);
  return columns_from_titles(fields).has_value();
}

}  // namespace

void Splitter::scan() {
  for (std::size_t end = 0; (end = buffer_.find('\n', searched_)) != std::string::npos;) {
    if (skipped_ == 0 && end - at_.offset > max_line_bytes) {
      see_long_line();

    } else if (skipped_ == 0) {
      see_line(std::string_view(buffer_).substr(at_.offset, end - at_.offset));
    }
    skipped_ = 0;
    at_ = {searched_ = end + 1, at_.line + 1};
    if (current_.expects_more_edges()) skip_edge_lines();
  }
  if (skipped_ > 0 || buffer_.size() - at_.offset > max_line_bytes) {
    if (skipped_ == 0) see_long_line();
    skipped_ += buffer_.size() - at_.offset;
    buffer_.resize(at_.offset);
    if (skipped_ > most_skipped_bytes)
      throw FileError("a line has no end, so the rest of the file is not read");
  }
  if (buffer_.size() - current_.start.offset > max_record_bytes)
    refuse("the record passes the limit of 4 GiB; split the graph");
  if (current_.refused && ready_.empty() && !current_.next_header) {
    buffer_.erase(0, at_.offset);
    at_.offset = current_.start.offset = 0;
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

void Splitter::see_line(std::string_view line) {
  const std::string_view content = line_content(line);
  if (content.empty()) return;
  if (!format_known_) {
    refuse_other_text(content);
    format_known_ = !content.starts_with('#') && !parse_count(content);
  }
  if (content.front() == '#' || content.front() == '@') return see_marked_line(content);
  see_data_line(content);
}

void Splitter::see_marked_line(std::string_view content) {
  if (content.front() == '#') {
    if (current_.opened) end_record(at_);
    if (current_.has_body && !current_.next_header) current_.next_header = at_;
    current_.has_header = true;
    if (content_ == Content::paths && content.ends_with(" paths = 0")) {
      if (current_.next_header) end_record(*current_.next_header);
      current_.has_header = current_.has_body = true;
    }
  } else if (starts_with_word(content, "@mfd")) {
    if (current_.next_header || current_.closed) end_record(current_.next_header.value_or(at_));
    if (!current_.opened) current_.index = parse_count(value_of(content, "index"));
    current_.opened = current_.has_body = true;
  } else {
    current_.has_body = true;
    current_.closed |= current_.opened && starts_with_word(content, "@end");
  }
}

void Splitter::see_data_line(std::string_view content) {
  const bool opens_subpaths = is_subpaths_title(content);
  if (current_.closed) end_record(at_);
  if (current_.next_header) {
    if (opens_subpaths ||
        (current_.has_count && has_several_fields(content) && !is_title_row(content))) {
      current_.next_header.reset();
      current_.has_comment = true;
    } else {
      end_record(*current_.next_header);
    }
  }
  current_.has_body = true;
  current_.in_subpaths |= opens_subpaths;
  if (current_.in_subpaths) return;
  if (current_.edge_lines == 0 && !has_several_fields(content)) {
    current_.has_count = true;
  } else if (++current_.edge_lines ==
             max_edges + 2) {  // one may be a title; the parser counts exactly
    refuse("the graph passes the limit of " + std::to_string(max_edges) + " edges; split it");
  }
}

void Splitter::see_long_line() {
  see_line(std::string_view(buffer_).substr(at_.offset, 256));
  if (current_.next_header) end_record(*current_.next_header);
  refuse("line " + std::to_string(at_.line) +
         " passes the limit of 16 MiB a line; check that this is a text file with line ends");
}

void Splitter::refuse(const std::string& cause) {
  if (current_.refused) return;
  std::string_view text =
      std::string_view(buffer_).substr(current_.start.offset, at_.offset - current_.start.offset);
  const std::string_view first = take_line(text);
  ready_.push_back({current_.start.offset,
                    line_content(first).starts_with('#') ? first.size() : 0,
                    {{}, current_.index.value_or(next_index_), current_.start.line, cause}});
  ++next_index_;
  current_.refused = true;
}

void Splitter::end_record(Position end, const std::string& fault) {
  if (!current_.refused && (current_.has_header || current_.has_body || !fault.empty())) {
    ready_.push_back({current_.start.offset,
                      end.offset - current_.start.offset,
                      {{}, current_.index.value_or(next_index_), current_.start.line, fault}});
    ++next_index_;
  }
  current_ = {};
  current_.start = end;
  current_.has_header = end.offset < at_.offset;
}

void Splitter::release_closed_record() { end_record(at_); }

void Splitter::finish(const std::string& fault) {
  const std::string_view last = std::string_view(buffer_).substr(at_.offset);
  if (fault.empty() || line_content(last).starts_with('#')) see_line(last);
  if (!fault.empty()) {
    // The graph before the break is whole if its end line, or the next header, has been seen.
    if (current_.next_header && !current_.has_comment) end_record(*current_.next_header);
    if (current_.closed || current_.refused) end_record(at_);
  }
  at_.offset = searched_ = buffer_.size();
  end_record(at_, fault);
}

void Splitter::take(Batch& batch) {
  const std::size_t used =
      current_.refused ? current_.next_header.value_or(at_).offset : current_.start.offset;
  batch.text = std::move(buffer_);
  buffer_.assign(batch.text, used);
  batch.text.append(RawRecord::padding, '\0');
  at_.offset -= used;
  searched_ -= used;
  current_.start.offset = 0;
  if (current_.next_header) current_.next_header->offset -= used;
  batch.records.clear();
  batch.records.reserve(ready_.size());
  for (Ready& ready : ready_) {
    ready.record.text = std::string_view(batch.text).substr(ready.offset, ready.length);
    ready.record.padded = true;
    batch.records.push_back(std::move(ready.record));
  }
  ready_.clear();
}

}  // namespace mfd
