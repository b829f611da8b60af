// The graph as GFA 1, with a P line for each path. Segments are turned back to the strand that they
// came on, and a circle is closed again.

#include <map>
#include <set>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/export/path_rows.hpp"
#include "mfd/text/export/unique_names.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

class GfaWriter {
 public:
  explicit GfaWriter(const Record& record)
      : record_(record),
        graph_(record.instance.input),
        tags_(graph_),
        mirrors_(record.instance.problem.node_mirrors) {
    // All records share one set of names. Those of one file's components differ without a prefix.
    const std::uint64_t index = record.origin.index;
    const bool keeps_names =
        index == 0 || parse_count(value_of(record.origin.header, "component")) == index;
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      const std::string_view name = segment(node).name;
      std::string& escaped =
          names_.emplace_back(keeps_names ? "" : 'g' + std::to_string(index) + ':');
      // Bandage takes a sign at the end for the strand.
      escaped += percent_escaped(name.substr(0, name.size() - 1), "*=,;") +
                 percent_escaped(name.substr(name.size() - 1), "*=,;+-");
    }
  }

  std::string write() && {
    write_segments();
    write_links();
    write_paths();
    return std::move(text_);
  }

 private:
  OrientedSegment segment(NodeId node) const { return segment_of(record_.instance, tags_, node); }
  char sign(NodeId node) const { return segment(node).is_reverse ? '-' : '+'; }

  static std::optional<FlowSum> weight_of(const Edge& edge) {
    return edge.low == edge.high ? std::optional<FlowSum>(edge.low) : std::nullopt;
  }

  void end_with_depth(std::optional<FlowSum> depth) {
    if (depth) append_decimal(text_ += "\tDP:f:", *depth, graph_.decimals);
    text_ += '\n';
  }

  void write_segments() {
    const ExtraFinder extras(graph_);
    for (NodeId node = 0; node < graph_.node_count(); ++node) {
      if (segment(node).is_second) continue;
      const std::optional<std::string_view> bases = tags_.sequence(node);
      (text_.append("S\t").append(UniqueNames::defined(names_[node])) += '\t') +=
          !bases || bases->empty()   ? "*"
          : segment(node).is_reverse ? reverse_complement(*bases)
                                     : std::string(*bases);
      const EdgeId id = extras.find(Role::node, node);
      const auto length = bases ? bases->size() : tags_.facts(node).length;
      if (length) append_decimal(text_ += "\tLN:i:", *length);
      end_with_depth(id == none ? std::nullopt : weight_of(graph_.edges[id]));
    }
  }

  /// Parallel edges become one link, and so do mirror images.
  void write_links() {
    struct WrittenLink {
      std::uint64_t overlap;
      std::optional<FlowSum> depth;
    };
    std::map<std::pair<NodeId, NodeId>, WrittenLink> links;
    for (const Edge& edge : graph_.given_edges()) {
      std::optional<FlowSum>& depth =
          links
              .try_emplace({edge.tail, edge.head},
                           WrittenLink{tags_.overlap(edge.tail, edge.head), 0})
              .first->second.depth;
      depth = depth && weight_of(edge) ? std::optional(*depth + edge.low) : std::nullopt;
    }
    const NameTable nodes = graph_.name_table();
    for (NodeId head = 0; head < graph_.node_count(); ++head) {
      for (const auto& [overlap, tail] : tags_.cut_links(head)) {
        if (nodes.find(tail) != none)
          links.try_emplace({nodes.find(tail), head}, WrittenLink{overlap, {}});
      }
    }
    for (const auto& [ends, link] : links) {
      if (!mirrors_.empty() && std::pair(mirrors_[ends.second], mirrors_[ends.first]) < ends)
        continue;
      text_ += 'L';
      for (const NodeId node : {ends.first, ends.second})
        ((text_ += '\t').append(UniqueNames::used(names_[node])) += '\t') += sign(node);
      text_ += '\t' + std::to_string(link.overlap) + 'M';
      end_with_depth(link.depth);
    }
  }

  void write_paths() {
    // Links and paths go by the segments' names, so no path may take one over.
    const std::set<std::string_view> taken(names_.begin(), names_.end());
    for (const PathRow& row : rows_to_show(record_)) {
      std::string id = row.id(record_);
      while (taken.contains(id)) id += '_';
      text_.append("P\t").append(UniqueNames::defined(id)) += '\t';
      for (const NodeId node : row.nodes)
        text_.append(UniqueNames::used(names_[node])).append({sign(node), ','});
      text_.back() = '\t';
      text_ += '*';
      row.list_numbers([&](const char* key, const std::string& value) {
        (text_ += '\t').append(key, 2).append(":f:") += value;
      });
      text_ += '\n';
    }
  }

  const Record& record_;
  const InputGraph& graph_;
  NodeTags tags_;
  const Mirrors& mirrors_;
  std::vector<std::string> names_;
  std::string text_;
};

void append_gfa(std::string& text, const Record& record) { text += GfaWriter(record).write(); }

}  // namespace

extern const Format gfa_format{.append = append_gfa,
                               .suffixes = {".gfa"},
                               .preamble = "H\tVN:Z:1.0\n",
                               .lists_paths = true,
                               .marks_names = true};

}  // namespace mfd
