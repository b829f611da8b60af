#include "mfd/text/stream/graph_parser.hpp"

#include <algorithm>

#include "mfd/core/graph/known_routes.hpp"
#include "mfd/core/model/subpath_doubts.hpp"
#include "mfd/text/stream/section_lines.hpp"
#include "mfd/text/stream/simple_edge.hpp"
#include "mfd/text/table/side_tables.hpp"

namespace mfd {

void GraphParser::begin(Record& record, std::string_view body, std::uint64_t line,
                        const Reading& reading) {
  static const ColumnChoice no_choice;
  // A stage's own output is exact, and must be read as it was written to match its digest.
  const bool from_a_stage = body.starts_with("@mfd ");
  record_ = &record;
  request_ = from_a_stage ? nullptr : reading.request;
  padded_ = reading.is_padded && (request_ == nullptr || !request_->choice.is_made());
  builder_.begin(record,
                 {from_a_stage ? std::nullopt : reading.round_to,
                  from_a_stage && value_of(body.substr(0, body.find('\n')), "measured") == "yes"});
  edges_.emplace(from_a_stage          ? nullptr
                 : request_ != nullptr ? &request_->choice
                                       : &no_choice,
                 record, body, line);
  section_ = Section::edges;
  plain_ = edges().is_plain() && request_ == nullptr;
  is_ngraph_ = false;
  section_lines_.clear();
}

std::size_t GraphParser::take_simple_edges(std::string_view& text, std::uint64_t line) {
  InputGraph& graph = record_->instance.input;
  static_assert(SimpleEdge::reach <= RawRecord::padding);
  if (!padded_ || section_ != Section::edges || !edges().is_plain() || graph.decimals > 0) return 0;
  const std::size_t before = graph.edges.size();
  const char* at = text.data();
  const char* const end = at + text.size();
  NameTable& names = builder_.names();
  SimpleEdge edge;
  for (; edge.read(at) && at + edge.length < end && graph.edges.size() < max_edges;
       at += edge.length + 1) {
    if (graph.edges.size() == before) {
      edges().see_plain_row(edge.is_interval ? 4 : 3, at[edge.tail.text.size()]);
      graph.intervals = edges().has_intervals();
    }
    if (edge.is_interval != graph.intervals) break;
    const NodeId tail = names.find_or_add(edge.tail.key, edge.tail.text);
    const NodeId head = names.find_or_add(edge.head.key, edge.head.text);
    // Field by field: copying a struct that was just built in pieces stalls the processor.
    Edge& added = graph.edges.emplace_back();
    added.tail = tail;
    added.head = head;
    added.low = edge.low;
    added.high = edge.high;
  }
  if (graph.edges.size() > before) builder_.mark_edges(before, line);
  text = {at, end};
  return graph.edges.size() - before;
}

// Among starts and ends, `reads` or `known` may be a node's name, which shows only once all nodes
// are in.
std::optional<Section> GraphParser::section_opened_by(std::string_view content) const {
  const std::optional<Section> section = section_title(content);
  const bool is_caption =
      section_ == Section::edges && section_lines_.empty() && record_->instance.input.edges.empty();
  return is_evidence(section) && (is_caption || lists_nodes(section_)) ? std::nullopt : section;
}

void GraphParser::read_line(std::string_view content, std::uint64_t line,
                            std::size_t leading_tabs) {
  if (record_->instance.input.edges.empty() && section_ == Section::edges &&
      record_->origin.count.empty() && parse_count(content)) {
    record_->origin.count = content;
    return;
  }
  plain_ = false;
  if (const std::optional<Section> section = section_opened_by(content)) {
    section_ = *section;
    ++block_;
    is_ngraph_ |= content.starts_with('#');
  } else if (section_ != Section::edges) {
    refuse_zero_bytes(content, line);
    section_lines_.push_back({section_, content, line, block_});
  } else if (const std::optional<EdgeRow> row = edges().read_row(content, line, leading_tabs)) {
    builder_.add_edge(*row, line);
  }
}

bool GraphParser::starts_with_node(std::string_view text) const {
  if (section_ == Section::edges || is_evidence(section_)) return false;
  Fields fields;
  split_edge_line(text, fields, record_->owned);
  if (text.starts_with('"')) split_fields(text, ' ', fields, record_->owned);
  // A lone `#` opens a comment, even if a node has that name.
  return names().find(fields.front()) != none && (text.starts_with('"') || fields.front() != "#");
}

bool GraphParser::read_if_edge(std::string_view content, std::uint64_t line) {
  const std::optional<EdgeRow> row = edges().as_edge(content, line);
  if (!row) return false;
  // If only its second node is known, a `#` may as well have put the edge out of use, and two words
  // may be any remark.
  const NameTable& names = builder_.names();
  if (row->tail.data() != content.data() ||
      (names.find(row->tail) == none &&
       (content.starts_with('#') || edges().table().cells().size() == 2 ||
        names.find(row->head) == none)))
    return false;
  plain_ = false;
  refuse_zero_bytes(content, line);
  builder_.add_edge(*row, line);
  return true;
}

void GraphParser::read_nodes() {
  for (const auto& [section, content, line, block] : section_lines_) {
    if (section != Section::nodes) continue;
    if (record_->instance.input.extras.empty() && is_node_titles(content)) continue;
    NodeRow node =
        at_place(line, [&, text = content] { return read_node_line(text, record_->owned); });
    edges().table().see_marks(node.weight, line);
    builder_.add_node(std::move(node), line);
  }
}

// A title among the starts or ends opens its section, unless a node has that name.
void GraphParser::open_sections_among_ends() {
  const SectionLine* opener = nullptr;
  for (SectionLine& line : section_lines_) {
    if (!lists_nodes(line.section)) continue;
    const std::optional<Section> titled = section_title(line.content);
    if (titled && names().find(line.content) == none &&
        (!line.content.starts_with('"') ||
         names().find(section_titles[static_cast<std::size_t>(*titled)]) == none)) {
      opener = &(line = {*titled, {}, line.line, line.block});
    } else if (opener != nullptr && opener->block == line.block) {
      line.section = opener->section;
    }
  }
  std::erase_if(section_lines_,
                [](const SectionLine& line) { return line.content.data() == nullptr; });
}

void GraphParser::read_samples() {
  std::vector<Sample>& samples = record_->instance.input.samples;
  for (const SectionLine& line : section_lines_) {
    if (line.section != Section::samples) continue;
    const Sample sample =
        at_place(line.line, [&] { return read_sample_line(line.content, record_->owned); });
    if (std::ranges::count(samples, sample.name, &Sample::name) > 0)
      throw ParseError(line.line,
                       "two samples are called " + quoted_excerpt(sample.name) + "; rename one");
    samples.push_back(sample);
  }
}

void GraphParser::read_other_sections() {
  NodeList starts;
  NodeList ends;
  for (const auto& [section, content, line, block] : section_lines_) {
    try {
      if (section == Section::subpaths) {
        builder_.add_subpath(read_subpath_line(content, names(), record_->owned), line);
      } else if (section == Section::reads) {
        builder_.add_reads(read_reads_line(content, names(), record_->instance.input.samples.size(),
                                           record_->owned),
                           line);
      } else if (lists_nodes(section)) {
        read_node_names(content, names(), section == Section::starts ? starts : ends,
                        record_->owned);
      }
    } catch (const InvalidGraph& fault) {
      throw ParseError(line, fault.what());
    }
  }
  if (!starts.empty() || !ends.empty()) record_->instance.input.add_extra_ends(starts, ends);
}

void GraphParser::read_known_paths() {
  InputGraph& graph = record_->instance.input;
  std::optional<KnownRoutes> routes;
  for (const SectionLine& line : section_lines_) {
    if (line.section != Section::known) continue;
    if (!routes) routes.emplace(graph);
    at_place(line.line, [&] {
      routes->of(graph.known.emplace_back(read_known_line(line.content, names(), record_->owned)));
    });
  }
}

void GraphParser::finish(bool must_conserve) {
  const SideTables* const sides = request_ != nullptr ? &request_->sides : nullptr;
  const bool has_node_rows =
      (sides != nullptr && sides->has_nodes()) ||
      std::ranges::count(section_lines_, Section::nodes, &SectionLine::section) > 0;
  edges().finish({record_->instance.input.edges.size(), names().names().size(),
                  [this](std::string_view name) { return names().find(name) != none; },
                  has_node_rows});
  plain_ &= section_lines_.empty();
  read_nodes();
  edges().table().check_marks();
  if (sides != nullptr) {
    sides->add_warnings(*record_);
    sides->add_nodes(builder_, {});
  }
  builder_.end_nodes();
  open_sections_among_ends();
  read_samples();
  read_other_sections();
  read_known_paths();
  if (sides != nullptr) sides->add_runs(builder_, {});
  builder_.finish(must_conserve);
  if (is_ngraph_) warn_of_forced_edges(*record_);
}

}  // namespace mfd
