#include "mfd/text/stream/record_parser.hpp"

#include <algorithm>

#include "mfd/text/stream/carried_lines.hpp"
#include "mfd/text/stream/digest.hpp"
#include "mfd/text/table/quoted_lines.hpp"
#include "mfd/text/table/side_tables.hpp"

namespace mfd {
namespace {

constexpr const char* cut_short =
    "the record is cut short, without its @end line; run the stage that wrote it again";

/// A fault that reading the text again cannot mend.
class Unreadable : public ParseError {
 public:
  using ParseError::ParseError;
};

bool is_subpath_header(std::string_view content) {
  return content.size() > 2 && starts_with_word(content, "#S");
}

/// Returns the version.
int read_opener(std::string_view opener, std::uint64_t line, Record& record) {
  record.instance.input.allows_cycles |= value_of(opener, "cycles") == "yes";
  const std::string_view rest = trim(opener.substr(4));
  const std::string_view version = rest.substr(0, rest.find(' '));
  if (parse_count(version) >= 1 && parse_count(version) <= stream_version)
    return static_cast<int>(parse_count(version).value());
  if (parse_count(version) > stream_version) {
    throw Unreadable(line, "stream format version " + std::string(version) +
                               " is newer than version " + std::to_string(stream_version) +
                               ", which this mfd reads; upgrade mfd");
  }
  throw Unreadable(line, "stream format version " + quoted_excerpt(version) +
                             " is unknown; the record is damaged or cut short");
}

/// The first of these lines that opens or ends a record's annotations.
std::string_view find_frame_line(std::string_view text, std::string_view word) {
  while (!text.empty()) {
    if (const std::string_view content = line_content(take_line(text));
        starts_with_word(content, word))
      return content;
  }
  return {};
}

}  // namespace

void RecordParser::parse(const RawRecord& raw, Record& record) {
  if (raw.build) return raw.build(raw.index, record);
  record.origin.index = raw.index;
  record.instance.input.allows_cycles = options_.allows_cycles;
  std::uint64_t line = record.origin.place.line = raw.line;
  std::string_view& body = record.origin.body = take_header(raw.text, record, line);
  for (; body.starts_with('\n'); ++line) body.remove_prefix(1);
  try {
    if (!raw.warning.empty()) record.warn(raw.warning);
    if (!raw.fault.empty()) throw Unreadable(record.origin.place.line, raw.fault);
    const char* const given = body.data();
    if (auto joined =
            body.starts_with("@mfd ") ? std::nullopt : join_quoted_lines(body, line, record))
      body = record.own(std::move(*joined));
    if (!read_earlier_rejection(body, line, record))
      read_body(body, line,
                {raw.padded && body.data() == given, options_.measured_decimals, raw.request},
                record);
  } catch (const Unreadable& fault) {
    fault.reject(record, true);
  } catch (const std::bad_alloc&) {
    *this = RecordParser(models_, options_);
    record.origin.body = {};  // writing it out again would take as much
    ParseError(record.origin.place, out_of_memory).reject(record, true);
  } catch (const ParseError& fault) {
    // A cut may leave a line that is wrong in itself, but the cut is the cause.
    const bool cut =
        !find_frame_line(body, "@mfd").empty() && find_frame_line(body, "@end").empty();
    // Nor can a later stage read a table as mfd-import was told to.
    (cut ? ParseError(fault.place, cut_short) : fault)
        .reject(record, cut || raw.request != nullptr);
  }
  if (raw.request != nullptr) raw.request->name_after_file(record);
}

std::string_view RecordParser::take_header(std::string_view text, Record& record,
                                           std::uint64_t& line) {
  while (!text.empty()) {
    std::string_view rest = text;
    const std::string_view first = take_line(rest);
    const std::string_view content = line_content(first);
    if (content.starts_with('#') && !is_subpath_header(content) && !section_title(content)) {
      record.origin.header = first.starts_with('#') ? first : content;
      record.origin.place.line = line++;
      return rest;
    }
    if (!content.empty()) break;
    text = rest;
    record.origin.place.line = ++line;
  }
  record.name_by_index();
  return text;
}

// Returns false if there is a body left to read: this is no rejected record, or it gets another
// try.
bool RecordParser::read_earlier_rejection(std::string_view& body, std::uint64_t& line,
                                          Record& record) const {
  std::string_view rest = body;
  const std::string_view opener = body.starts_with("@mfd ") ? take_line(rest) : "";
  const std::string_view digest = value_of(opener, "text");
  if (digest.empty()) return false;
  read_opener(opener, line, record);
  Rejection rejection;
  std::string text;
  bool ended = false;
  while (!rest.empty()) {
    const std::string_view next = take_line(rest);
    if (starts_with_word(next, "@invalid") || starts_with_word(next, "@unreadable")) {
      rejection.unreadable = next[1] == 'u';
      rejection.reason = trim(next.substr(std::min(next.find(' '), next.size())));
    } else if (starts_with_word(next, "@end")) {
      ended = true;
    } else if (next.starts_with('@') && !next.starts_with("@text ")) {
      record.annotations.foreign.push_back(next);
    } else {
      text.append(next.starts_with('@') ? next.substr(6) : next) += '\n';
    }
  }
  if (!ended) throw Unreadable(record.origin.place.line, cut_short);
  body = record.own(std::move(text));
  ++line;
  if (!digest_of_lines(body).is_written_as(digest)) {
    record.warn("the graph was edited after it was marked invalid, so it is read again");
    return false;
  }
  const std::size_t cause = rejection.reason.find(": cycle ");
  const bool was_cyclic =
      options_.allows_cycles && cause != npos && cause == rejection.reason.find(':');
  if ((options_.measured_decimals || was_cyclic) && !rejection.unreadable) return false;
  record.fail("an earlier stage marked it invalid: " + rejection.reason);
  record.rejection = std::move(rejection);
  return true;
}

void RecordParser::read_body(std::string_view body, std::uint64_t line,
                             const GraphParser::Reading& reading, Record& record) {
  opener_ = end_line_ = {};
  version_ = 1;
  annotations_.clear();
  other_lines_.clear();
  continuation_line_ = 0;
  graph_.begin(record, body, line, reading);
  read_lines(body, line, record);
  if (!opener_.empty() && end_line_.empty()) throw Unreadable(record.origin.place.line, cut_short);
  if (record.origin.count.empty() && !graph_.has_lines())
    throw Unreadable(record.origin.place.line,
                     "no graph follows this header; the input may be cut short");
  sort_out_other_lines(record);
  graph_.finish(!options_.measured_decimals);
  if (!graph_.is_plain() || record.origin.count.empty()) record.origin.verbatim = {};
  if (!opener_.empty() || !annotations_.empty()) apply_annotations(record);
}

void RecordParser::read_lines(std::string_view body, std::uint64_t line, Record& record) {
  constexpr std::size_t usual_line_bytes = 10;
  const std::size_t expected_edges =
      std::min<std::size_t>(body.size() / usual_line_bytes + 1, 4096);
  record.instance.input.edges.reserve(expected_edges);

  const char* graph_start = nullptr;
  const char* graph_end = nullptr;
  bool unbroken = true;
  for (; !body.empty(); ++line) {
    const char* const start = body.data();
    if (const auto home = opener_.empty() ? nullptr : home_of_line(body)) {
      if (const std::size_t taken = take_carried_lines(body); taken > 0) {
        annotations_.push_back({{start, body.data()}, line, home});
        line += taken - 1;
        continue;
      }
    }
    if (const std::size_t taken = graph_.take_simple_edges(body, line); taken > 0) {
      line += taken - 1;
    } else {
      const std::string_view text = take_line(body);
      std::string_view content = line_content(text);
      if (content.empty()) continue;
      if (const std::string_view named = as_line_of_marked_name(content, text); !named.empty()) {
        content = named;
      } else if ((content.front() == '#' && !section_title(content)) || content.front() == '@') {
        read_marked_line({content.front() == '@' && text.starts_with('@') ? text : content, line},
                         record);
        continue;
      }
      graph_.read_line(content, line, text.find_first_not_of('\t'));
      unbroken &= content.size() == text.size();
    }
    if (graph_start == nullptr) graph_start = graph_end = start;
    unbroken &= start == graph_end;
    graph_end = body.data();
  }
  if (unbroken && graph_start != nullptr && graph_end[-1] == '\n')
    record.origin.verbatim = {graph_start, graph_end};
}

/// The line with its quotes, if its `#` or `@` opens a node's name; else empty. A stage quotes such
/// names, so in a stream the bare marks keep their meaning.
std::string_view RecordParser::as_line_of_marked_name(std::string_view content,
                                                      std::string_view text) const {
  if (content.front() != '#' && content.front() != '@') return {};
  content = with_its_quotes(content, text);
  if (content.front() != '"' && (!opener_.empty() || is_subpath_header(content))) return {};
  return graph_.starts_with_node(content) ? content : "";
}

void RecordParser::read_marked_line(MarkedLine marked, Record& record) {
  const std::string_view content = trim(marked.content);
  if (is_subpath_header(content)) {
    graph_.add_subpath(line_content(content.substr(2)), marked.line);
  } else if (starts_with_word(content, "@mfd")) {
    if (!opener_.empty()) throw Unreadable(marked.line, cut_short);
    version_ = read_opener(opener_ = content, marked.line, record);
    if (!value_of(opener_, "text").empty())
      throw Unreadable(marked.line,
                       "the @mfd line of an invalid record must follow its header; move it back");
  } else if (starts_with_word(content, "@end")) {
    if (!opener_.empty() && trim(content.substr(4)).size() != 16)
      throw Unreadable(marked.line, cut_short);
    end_line_ = content;
  } else if (content.starts_with("@+") && marked.line == continuation_line_) {
    if (continued_ == nullptr) continued_ = &record.owned.emplace_front(annotations_.back().text);
    annotations_.back().text = continued_->append(content.substr(2));
    ++continuation_line_;
  } else if (is_known_annotation(content, version_)) {
    annotations_.push_back({content, marked.line});
    continued_ = nullptr;
    continuation_line_ = marked.line + 1;
  } else {
    other_lines_.push_back(marked);
  }
}

void RecordParser::sort_out_other_lines(Record& record) {
  std::string certificate;
  for (const MarkedLine& other : other_lines_) {
    if (!opener_.empty() && (starts_with_word(other.content, "@certificate") ||
                             starts_with_word(other.content, "@uncertified"))) {
      certificate.append(other.content) += '\n';
      continue;
    }
    if (opener_.empty() && graph_.read_if_edge(other.content, other.line)) continue;
    // A stray continuation would join whichever line it was written after.
    const bool needs_wrapping = other.content.starts_with('#') || other.content.starts_with("@+");
    record.annotations.foreign.push_back(
        needs_wrapping ? record.own("@note " + std::string(other.content)) : other.content);
  }
  if (!certificate.empty()) record.annotations.certificate = record.own(std::move(certificate));
}

void RecordParser::apply_annotations(Record& record) {
  Hash seal = digest_of(record.instance.input);
  if (!opener_.empty() && !seal.is_written_as(value_of(opener_, "graph"))) {
    record.warn("the graph was edited after it was annotated, so its annotations are dropped");
    record.clear_results();
    return;
  }
  record.origin.digest = seal.value();
  for (Annotation& annotation : annotations_) {
    annotation.seals.first = seal.value();
    for (std::string_view rest = annotation.text; !rest.empty();) seal.add(take_line(rest));
    annotation.seals.second = seal.value();
  }
  const bool sealed = !opener_.empty() && seal.is_written_as(trim(end_line_.substr(4)));
  read_annotations(annotations_, sealed, graph_.names(), models_, record);
  if (!sealed)
    record.warn(
        "the annotations were edited, so all are dropped but the given weights and what can be "
        "verified");
}

}  // namespace mfd
