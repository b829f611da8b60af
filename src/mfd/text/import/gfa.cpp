// GFA 1: segments, links, paths and walks.

#include <algorithm>

#include "mfd/text/import/coverage.hpp"
#include "mfd/text/import/gfa_paths.hpp"
#include "mfd/text/import/overlaps.hpp"
#include "mfd/text/io/byte_reader.hpp"

namespace mfd {
namespace {

/// GFA has no quotes. Empty fields are dropped, and an editor may have turned the tabs into blanks.
void split_gfa_line(std::string_view text, Fields& fields) {
  const char separator = text.find('\t') == npos ? ' ' : '\t';
  fields.clear();
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find(separator, at), text.size());
    if (const std::string_view field = trim(text.substr(at, end - at)); !field.empty())
      fields.push_back(field);
  }
}

/// The bases that a CIGAR string takes of the first segment, and of the second.
std::pair<std::uint32_t, std::uint32_t> read_cigar(const std::string_view cigar) {
  std::pair<std::uint64_t, std::uint64_t> bases;
  for (std::string_view rest = cigar; !rest.empty();) {
    const std::size_t end = rest.find_first_of("MIDNSHPX=");
    const std::uint64_t count = parse_count(rest.substr(0, end)).value_or(none);
    if (end == npos || count >= none)
      throw InvalidGraph("the overlap " + quoted_excerpt(cigar) +
                         " is no CIGAR string, such as 55M");
    bases.first += std::string_view("M=XDN").find(rest[end]) != npos ? count : 0;
    bases.second += std::string_view("M=XIS").find(rest[end]) != npos ? count : 0;
    rest.remove_prefix(end + 1);
  }
  if (std::max(bases.first, bases.second) >= none)
    throw InvalidGraph("the overlap " + quoted_excerpt(cigar) + " is longer than any segment");
  return bases;
}

class GfaReader {
 public:
  GfaReader(LineReader& lines, ImportedFile file, const ImportOptions& options)
      : lines_(lines), options_(options), assembly_(std::move(file)) {}

  Assembly read() && {
    while (const std::optional<std::string_view> line = lines_.next()) {
      const std::string_view content = line_content(*line);
      if (content.empty() || content.starts_with('#')) continue;
      split_gfa_line(content, fields_);
      named_.clear();
      try {
        if (!fields_.empty()) read_line(content);
      } catch (const InvalidGraph& fault) {
        if (named_.empty()) assembly_.strays.add({lines_.number(), fault.what()});
        for (const NodeId id : named_) assembly_.fail(id, lines_.number(), fault.what());
      }
    }
    check_stated_overlaps(assembly_);
    if (options_.takes_p_lines) add_gfa_paths(paths_, assembly_);
    return std::move(assembly_);
  }

 private:
  [[noreturn]] static void refuse_gfa_2() {
    throw FileError("is GFA 2; convert it to GFA 1, as gfapy-convert does");
  }

  void read_line(std::string_view content) {
    const std::string_view type = fields_.front();
    if (type == "H" && find_tag(fields_, "VN").value_or("1").starts_with('2')) refuse_gfa_2();
    if (type == "S") return read_segment();
    if (type == "L") return read_link();
    if ((type == "P" || type == "W") && options_.takes_p_lines) return read_path(type == "W");
    if ((type == "C" || type == "J") && !std::exchange(has_other_links_, true))
      assembly_.file->warn("containments and jumps are left out", lines_.number());
    // Programs add types of their own, such as the `a` and `x` of miniasm.
    if (type.size() != 1 || std::isalpha(static_cast<unsigned char>(type.front())) == 0)
      throw InvalidGraph(quoted_excerpt(content) +
                         " is no GFA line; put tabs between its fields, or remove it");
  }

  NodeId name(std::string_view segment, bool is_kept = false) {
    return named_.emplace_back(assembly_.find_or_add(segment, lines_.number(), is_kept));
  }

  void need_fields(std::size_t count, const char* form) const {
    if (fields_.size() < count)
      throw InvalidGraph(std::string("the line is cut short; write `") + form + "`");
  }

  static bool is_reverse(std::string_view sign) {
    if (sign != "+" && sign != "-")
      throw InvalidGraph(quoted_excerpt(sign) + " is no strand; write + or -");
    return sign == "-";
  }

  void read_segment() {
    lines_.keep();
    if (fields_.size() > 1) name(fields_[1], true);
    need_fields(3, "S name sequence");
    if (lines_.is_cut()) throw InvalidGraph(assembly_.describe(named_[0]) + too_many_bases);
    if (fields_.size() > 3 && parse_count(fields_[2]) && !is_tag(fields_[3])) refuse_gfa_2();
    add_up_count_list(fields_, assembly_.file->owned);
    // Unicycler leaves the field of an empty sequence empty.
    const bool has_field = !is_tag(fields_[2]);
    const auto tags = std::span(fields_).subspan(has_field ? 3 : 2);
    assembly_.define(named_[0],
                     has_field              ? fields_[2]
                     : find_tag(tags, "LN") ? "*"
                                            : "",
                     tags, options_, lines_.number());
  }

  void read_link() {
    for (std::size_t at = 1; at < std::min<std::size_t>(fields_.size(), 4); at += 2)
      name(fields_[at]);
    need_fields(5, "L from + to + overlap");
    const bool has_field = fields_.size() > 5 && !is_tag(fields_[5]);
    const auto [of_tail, of_head] =
        has_field && fields_[5] != "*" ? read_cigar(fields_[5]) : std::pair(none, none);
    const Assembly::Coverage coverage =
        read_coverage(std::span(fields_).subspan(has_field ? 6 : 5), options_);
    if (!coverage.text.empty()) lines_.keep();
    assembly_.add_link({{named_[0], is_reverse(fields_[2])},
                        {named_[1], is_reverse(fields_[4])},
                        of_tail,
                        of_head,
                        static_cast<std::uint32_t>(lines_.number())},
                       coverage);
  }

  void read_path(bool is_walk) {
    const std::size_t field = is_walk ? 6 : 2;
    if (paths_.size() == max_edges)
      throw FileError("the file passes the limit of " + std::to_string(max_edges) +
                      " paths; take a sample");
    lines_.keep();
    paths_.push_back({field < fields_.size() && !lines_.is_cut() ? fields_[field] : "", is_walk,
                      lines_.number()});
  }

  LineReader& lines_;
  const ImportOptions& options_;
  Assembly assembly_;
  Fields fields_;
  /// The segments that the line has named so far.
  NodeList named_;
  std::vector<GfaPath> paths_;
  bool has_other_links_ = false;
};

}  // namespace

Assembly read_gfa(LineReader& lines, ImportedFile file, const ImportOptions& options) {
  return GfaReader(lines, std::move(file), options).read();
}

}  // namespace mfd
