// GFA 1: segments, links and paths.

#include "mfd/io/byte_reader.hpp"
#include "mfd/read/assembly.hpp"

namespace mfd {
namespace {

/// GFA has no quotes, and no empty fields.
void split_at(std::string_view text, char separator, Fields& fields) {
  fields.clear();
  for (std::size_t at = 0; at < text.size(); at += fields.back().size() + 1)
    fields.push_back(text.substr(at, text.find(separator, at) - at));
  std::erase(fields, "");
}

/// The bases that a CIGAR string takes of the first segment, and of the second.
std::pair<std::uint64_t, std::uint64_t> read_cigar(const std::string_view cigar) {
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
  return bases;
}

class GfaReader {
 public:
  explicit GfaReader(const ImportOptions& options) : options_(options) {}

  Assembly read(std::string_view text) && {
    for (; !text.empty(); ++line_) {
      const std::string_view content = line_content(take_line(text));
      if (content.empty() || content.starts_with('#')) continue;
      split_at(content, '\t', fields_);
      named_.clear();
      try {
        read_line(content);
      } catch (const InvalidGraph& fault) {
        if (named_.empty()) assembly_.strays.add({{}, line_}, fault.what());
        for (const NodeId id : named_) assembly_.remarks.push_back({id, line_, fault.what()});
      }
    }
    std::vector<std::uint64_t> overlaps{0};
    for (const Assembly::Link& link : assembly_.links) {
      overlaps.push_back(link.head_overlap);
      if (!assembly_.overlaps_by(link, link.head_overlap))
        assembly_.remarks.push_back(
            {link.tail.segment, link.line,
             "some linked segments differ in their overlap, where the first one's bases are used",
             false});
    }
    std::ranges::sort(overlaps);
    assembly_.usual_overlap = overlaps[overlaps.size() / 2];
    return std::move(assembly_);
  }

 private:
  void read_line(std::string_view content) {
    const std::string_view type = fields_.front();
    if (type == "H" && find_tag(fields_, "VN").value_or("1").starts_with('2'))
      throw FileError("is GFA 2; convert it to GFA 1, as gfapy-convert does");
    if (type == "S") return read_segment();
    if (type == "L") return read_link();
    if (type == "P" && options_.takes_p_lines) return read_path();
    if ((type == "C" || type == "J") && fields_.size() > 1)
      warn(name(fields_[1]), "containments and jumps are left out");
    if (type == "W" && options_.takes_p_lines)
      throw InvalidGraph("--p-lines does not read W lines; convert them to P lines");
    if (type.size() != 1 || type < "A" || type > "Z")
      throw InvalidGraph(quoted_excerpt(content) +
                         " is no GFA line; put tabs between its fields, or remove it");
  }

  NodeId name(std::string_view segment) {
    return named_.emplace_back(assembly_.find_or_add(segment, line_));
  }
  void warn(NodeId id, const char* text) { assembly_.remarks.push_back({id, line_, text, false}); }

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
    if (fields_.size() > 1) name(fields_[1]);
    need_fields(3, "S name sequence");
    assembly_.define(named_[0], std::string(fields_[2]), std::span(fields_).subspan(3), options_,
                     line_);
  }

  void read_link() {
    for (std::size_t at = 1; at < std::min<std::size_t>(fields_.size(), 4); at += 2)
      name(fields_[at]);
    need_fields(6, "L from + to + overlap");
    if (fields_[5] == "*") warn(named_[0], "overlaps that are given as * are taken as 0");
    const auto [of_tail, of_head] = read_cigar(fields_[5] == "*" ? "" : fields_[5]);
    assembly_.links.push_back({{named_[0], is_reverse(fields_[2])},
                               {named_[1], is_reverse(fields_[4])},
                               of_tail,
                               of_head,
                               read_coverage(std::span(fields_).subspan(6), options_),
                               line_});
  }

  /// A semicolon is a jump, which ends one subpath and starts another.
  void read_path() {
    need_fields(3, "P name segments overlaps");
    Fields pieces;
    Fields steps;
    split_at(fields_[2], ';', pieces);
    for (const std::string_view piece : pieces) {
      Assembly::Path path{{}, line_};
      split_at(piece, ',', steps);
      for (const std::string_view step : steps) {
        const bool reverse = is_reverse(step.substr(step.size() > 1 ? step.size() - 1 : 1));
        path.steps.push_back({name(step.substr(0, step.size() - 1)), reverse});
      }
      if (!steps.empty()) assembly_.paths.push_back(std::move(path));
    }
  }

  const ImportOptions& options_;
  Assembly assembly_;
  std::uint64_t line_ = 1;
  Fields fields_;
  /// The segments that the line has named so far.
  NodeList named_;
};

}  // namespace

Assembly read_gfa(std::string_view text, const ImportOptions& options) {
  return GfaReader(options).read(text);
}

}  // namespace mfd
