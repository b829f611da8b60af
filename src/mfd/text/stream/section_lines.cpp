#include "mfd/text/stream/section_lines.hpp"

#include <charconv>

#include "mfd/text/io/number.hpp"
#include "mfd/text/table/columns.hpp"
#include "mfd/text/table/sections.hpp"

namespace mfd {
namespace {

/// Splits at whichever separator makes a node of the field at `first_node`.
Fields split_names(std::string_view content, const NameTable& names,
                   std::forward_list<std::string>& storage, std::size_t first_node = 0) {
  Fields fields;
  for (const char separator : {' ', '\t', ';', ','}) {
    split_fields(content, separator, fields, storage);
    if (fields.size() > 1 && names.find(fields[first_node]) != none) return fields;
  }
  if (names.find(content) != none) return {content};
  split_fields(content, ' ', fields, storage);
  return fields;
}

/// Between tabs, `7 000` is one number.
bool has_blank_in_number(std::string_view content, std::forward_list<std::string>& storage) {
  if (content.find('\t') == npos) return false;
  Fields fields = fields_of(content, '\t', storage);
  return std::any_of(fields.begin() + 1, fields.end(), [](std::string_view field) {
    return field.size() < 32 && without_grouping(field);
  });
}

/// One count for each sample, with colons between them.
ReadClass counts_by_sample(std::string_view text, std::size_t samples) {
  ReadClass reads{0, {}, std::vector<Flow>(samples)};
  const char* at = text.begin();
  for (Flow& count : reads.by_sample) {
    const auto [end, error] = std::from_chars(at, text.end(), count);
    const bool is_right =
        error == std::errc() && count >= 0 && count <= max_flow - reads.count &&
        (&count == &reads.by_sample.back() ? end == text.end() : end != text.end() && *end == ':');
    if (!is_right)
      throw InvalidGraph(quoted_excerpt(text) + " is not a count for each of the " +
                         std::to_string(samples) + " samples; write them as in 12:0:7");
    reads.count += count;
    if (end != text.end()) at = end + 1;
  }
  return reads;
}

ReadClass one_count(std::string_view text) {
  const std::optional<Decimal> number = parse_decimal(text);
  const std::optional<Flow> count = number ? number->in_units_of(0) : std::nullopt;
  if (!count)
    throw InvalidGraph(quoted_excerpt(text) +
                       " is no count of reads; start the line with a whole number up to 10^15");
  return {*count, {}};
}

}  // namespace

NodeList read_subpath_line(std::string_view content, const NameTable& names,
                           std::forward_list<std::string>& storage) {
  const auto is_node = [&](std::string_view name) { return names.find(name) != none; };
  Fields fields = split_names(content, names, storage);
  // Coaster's demand may follow a list with commas after a blank.
  if (const std::size_t blank = fields.empty() ? std::string_view::npos : fields.back().rfind(' ');
      blank != std::string_view::npos && !is_node(fields.back())) {
    const std::string_view last = fields.back();
    fields.back() = trim(last.substr(0, blank));
    fields.push_back(last.substr(blank + 1));
  }
  if (fields.size() > 1 && !is_node(fields.back()) &&
      fields.back().find_first_of(".,eE") != std::string_view::npos &&
      Number::parse(fields.back())) {
    const auto demand = parse_decimal(fields.back());
    if (!demand || demand->units != 1 || demand->places != 0) {
      throw InvalidGraph(
          "subpath demand " + quoted_excerpt(fields.back()) +
          " is not supported; the only demand is 1.0: the subpath lies in some path");
    }
    fields.pop_back();
  }
  NodeList nodes;
  for (const std::string_view name : fields) {
    nodes.push_back(names.find(name));
    if (nodes.back() != none) continue;
    const bool may_be_demand = nodes.size() == fields.size() && parse_count(name);
    throw InvalidGraph("subpath names " + quoted_excerpt(name) + ", which is no node" +
                       (may_be_demand ? ", and the only demand is 1.0" : "") +
                       "; correct or remove the subpath");
  }
  return nodes;
}

ReadClass read_reads_line(std::string_view content, const NameTable& names, std::size_t samples,
                          std::forward_list<std::string>& storage) {
  const std::size_t end = std::min(content.find_first_of(" \t,;"), content.size());
  ReadClass reads = samples > 0 ? counts_by_sample(content.substr(0, end), samples)
                                : one_count(content.substr(0, end));
  const std::string_view rest = trim(content.substr(std::min(end + 1, content.size())));
  for (const std::string_view name : split_names(rest, names, storage)) {
    const NodeId node = names.find(name);
    if (node == none && !is_gap_mark(name))
      throw InvalidGraph("the reads name " + quoted_excerpt(name) +
                         ", which is no node; correct or remove the line");
    reads.nodes.push_back(node == none ? ReadClass::gap : node);
  }
  return reads;
}

KnownPath read_known_line(std::string_view content, const NameTable& names,
                          std::forward_list<std::string>& storage) {
  const Fields fields = split_names(content, names, storage, 1);
  KnownPath path{fields.empty() ? "" : fields.front()};
  for (std::size_t at = 1; at < fields.size(); ++at) {
    const std::string_view field = fields[at];
    if (const NodeId node = names.find(field); node != none)
      path.nodes.push_back(node);
    else if (field.starts_with("gene=") || field.starts_with("gene_name="))
      (field.starts_with("gene=") ? path.gene : path.gene_name) = field.substr(field.find('=') + 1);
    else
      throw InvalidGraph("the known path " + quoted_excerpt(path.name) + " names " +
                         quoted_excerpt(field) + ", which is no node; correct or remove the line");
  }
  if (path.name.empty() || path.nodes.empty())
    throw InvalidGraph(quoted_excerpt(content) + " is no known path; write `name node node ...`");
  return path;
}

Sample read_sample_line(std::string_view content, std::forward_list<std::string>& storage) {
  const Fields fields = fields_of(content, ' ', storage);
  const auto bases = [&](std::size_t at) {
    return static_cast<std::uint32_t>(
        std::min<std::uint64_t>(parse_count(fields[at]).value_or(none), none));
  };
  constexpr std::uint32_t longest = 1'000'000;
  if (fields.size() == 2 && !fields[0].empty() && fields[1] == "long") return {fields[0], {true}};
  if (fields.size() == 3 && !fields[0].empty() && bases(1) > 0 &&
      std::max(bases(1), bases(2)) <= longest)
    return {fields[0], {false, bases(1), bases(2)}};
  throw InvalidGraph(quoted_excerpt(content) +
                     " is no sample; write `name read_length fragment_length`, or `name long`");
}

void read_node_names(std::string_view content, const NameTable& names, NodeList& nodes,
                     std::forward_list<std::string>& storage) {
  for (const std::string_view name : split_names(content, names, storage)) {
    nodes.push_back(names.find(name));
    if (nodes.back() == none)
      throw InvalidGraph("the start or end " + quoted_excerpt(name) +
                         " is no node; correct or remove it");
  }
}

NodeRow read_node_line(std::string_view content, std::forward_list<std::string>& storage) {
  const auto first_number = [](std::string_view weight) {
    return weight.substr(0, weight.find(".."));
  };
  const auto has_weight = [&](const Fields& fields) {
    return fields.size() >= 2 && is_weight(first_number(fields[1]));
  };
  Fields fields;
  char separator = ' ';
  for (const char tried : {' ', '\t', ';', ','}) {
    if (tried == ' ' && has_blank_in_number(content, storage)) continue;
    split_fields(content, separator = tried, fields, storage);
    if (has_weight(fields) &&
        (tried != ' ' || (content.starts_with('"') && fields[0].data() != content.data()) ||
         (!fields[0].ends_with(',') && !fields[0].ends_with(';'))))
      break;
  }
  if (!has_weight(fields) || fields[0].empty())
    throw InvalidGraph(quoted_excerpt(content) +
                       " is no node line; write `name weight` or `name weight length`");
  NodeRow node{fields[0], {first_number(fields[1]), {}, separator == ';'}};
  if (const std::size_t low_end = node.weight.low.size(); low_end < fields[1].size())
    node.weight.high = low_end + 2 < fields[1].size() ? fields[1].substr(low_end + 2) : "inf";
  for (std::size_t at = 2; at < fields.size() && !fields[at].starts_with('#'); ++at) {
    if (fields[at].find('=') != std::string_view::npos) {
      node.facts.tags.push_back(NodeTag::read(fields[at]));
    } else if (const auto length =
                   parse_decimal(without_grouping(fields[at]).value_or(std::string(fields[at])));
               at == 2 && length && length->in_units_of(0)) {
      node.facts.length = length->in_units_of(0);
    } else {
      throw InvalidGraph(
          quoted_excerpt(fields[at]) +
          " is neither a node's whole length nor a `key=value`; put a line `edges` before "
          "any edges that follow the nodes");
    }
  }
  return node;
}

bool is_node_titles(std::string_view content) {
  Fields fields;
  std::forward_list<std::string> storage;
  split_edge_line(content, fields, storage);
  return fields.size() >= 2 && columns_from_titles({"source", "target", fields[1]});
}

}  // namespace mfd
