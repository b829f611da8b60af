// A Graphviz digraph for each record: each path in a colour of its own, and a legend of weights.

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/core/model/strands.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/export/path_rows.hpp"

namespace mfd {
namespace {

// Graphviz refuses long strings and huge tables, so only the heaviest paths are drawn on an edge
// and listed in the legend.
constexpr std::size_t most_strands = 100;
constexpr std::size_t most_legend_rows = 10'000;

/// First Okabe and Ito's colours, which colour-blind readers can tell apart; then hues a golden
/// angle apart, in three shades.
std::vector<std::string> distinct_colours(std::size_t count) {
  constexpr std::array<unsigned, 7> palette{0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                            0xE69F00, 0x56B4E9, 0x000000};
  std::set<unsigned> used;
  std::vector<std::string> colours;
  for (std::size_t index = 0; index < count; ++index) {
    unsigned colour = 0;
    for (int channel = 0; channel < 3; ++channel) {
      const double wave =
          0.5 + 0.5 * std::cos(2.399963 * static_cast<double>(index) + 2.094395 * channel);
      colour =
          colour << 8U | static_cast<unsigned>(wave * static_cast<double>(130 + 55 * (index % 3)));
    }
    if (index < palette.size()) colour = palette[index];
    while (!used.insert(colour).second) colour = (colour + 0x010307) & 0xFFFFFFU;
    append_hex(colours.emplace_back("#"), colour, 6);
  }
  return colours;
}

void append_label_text(std::string& text, std::string_view name) {
  append_dot_text(text, name.empty() ? " " : excerpt(name, 200));
}

void append_title(std::string& text, const Record& record) {
  text += "  labelloc=t; label=<";
  append_label_text(text, record.name());
  text.append("<br/>").append(name_of(record.status()));
  if (record.answer.paths)
    text += ", " + std::to_string(record.path_count()) +
            (record.path_count() == 1 ? " path" : " paths");
  if (record.status() == Status::feasible)
    text += ", at least " + std::to_string(record.answer.lower);
  if (const std::optional<Fit>& fit = record.answer.fit; fit && record.answer.paths) {
    text.append("<br/>").append(fit->terms.model->name);
    append_decimal(text += ", error ", fit->error,
                   fit->terms.model->error_decimals(record.instance.input.decimals));
    text += "; measured / fitted";
  }
  if (!uniqueness(record).empty())
    text += uniqueness(record) == "yes" ? "<br/>the minimum is unique"
                                        : "<br/>the minimum is not unique";
  if (!record.reason().empty()) append_label_text(text += "<br/>", record.reason());
  text += ">;\n";
}

/// What an edge or a node weighs, and for a fit what the paths put there.
class Weights {
 public:
  explicit Weights(const Record& record) : graph_(record.instance.input) {
    if (record.answer.fit && record.answer.paths)
      fitted_ = fitted_weights(record.instance, *record.answer.paths);
  }

  void append_label(std::string& text, EdgeId id) const {
    graph_.append_flow(text, graph_.edges[id], "..");
    if (!fitted_.empty()) append_decimal(text += " / ", fitted_[id], graph_.decimals);
    if (is_unexplained(id)) text += " unexplained";
  }

  std::string_view style(EdgeId id) const {
    return id != none && is_unexplained(id) ? ", style=dashed, fontcolor=red" : "";
  }

 private:
  bool is_unexplained(EdgeId id) const {
    return !fitted_.empty() && graph_.edges[id].is_unexplained_by(fitted_[id]);
  }

  const InputGraph& graph_;
  std::vector<FlowSum> fitted_;
};

/// Extra starts and ends get a double rim.
void append_nodes(std::string& text, const InputGraph& graph, const Weights& weights) {
  const ExtraFinder extras(graph);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    append_label_text(text += "  n" + std::to_string(node) + " [label=<", graph.names[node]);
    const EdgeId id = extras.find(Role::node, node);
    if (id != none) weights.append_label(text += "<br/>", id);
    const bool starts = extras.find(Role::start, node) != none;
    const bool ends = extras.find(Role::end, node) != none;
    text.append(starts ? "<br/>may start" : "").append(ends ? "<br/>may end" : "");
    text.append(starts || ends ? ">, peripheries=2" : ">").append(weights.style(id)) += "];\n";
  }
}

void append_legend(std::string& text, const Record& record,
                   const std::vector<std::string>& colours) {
  const std::optional<Fit>& fit = record.answer.fit;
  const bool has_support = fit && fit->refits > 0;
  text += R"(  legend [shape=plain, label=<<table border="0"><tr><td>path</td><td>weight</td>)";
  text += has_support ? "<td>support</td></tr>" : "</tr>";
  for (std::size_t index = 0; index < std::min(colours.size(), most_legend_rows); ++index) {
    text += "\n    <tr><td bgcolor=\"" + colours[index] + R"("></td><td align="right">)";
    append_decimal(text, (*record.answer.paths)[index].weight, record.instance.input.decimals);
    if (has_support) append_decimal(text += R"(</td><td align="right">)", fit->support(index), 6);
    text += "</td></tr>";
  }
  if (colours.size() > most_legend_rows)
    text += R"(<tr><td colspan="2">and )" + std::to_string(colours.size() - most_legend_rows) +
            " more</td></tr>";
  text += "</table>>];\n";
}

/// With a unique minimum they would only repeat the paths.
void append_safe_paths(std::string& text, const InputGraph& graph, const MinimumFacts& facts) {
  if (facts.is_unique == true) return;
  text += R"(  safe [shape=plain, label=<<table border="0"><tr><td>in every minimum)";
  text += facts.is_complete ? "</td></tr>" : " (incomplete)</td></tr>";
  for (std::size_t index = 0; index < std::min(facts.safe_paths.size(), most_legend_rows);
       ++index) {
    append_dot_text(text += R"(<tr><td align="left">)",
                    graph.describe_nodes(facts.safe_paths[index]));
    text += "</td></tr>\n";
  }
  text += "</table>>];\n";
}

void append_dot(std::string& text, const Record& record) {
  const InputGraph& graph = record.instance.input;
  text += "digraph g" + std::to_string(record.origin.index) + " {\n";
  text +=
      "  rankdir=LR; fontname=Helvetica; node [fontname=Helvetica]; edge [fontname=Helvetica, "
      "penwidth=2];\n";
  append_title(text, record);
  const Weights weights(record);
  append_nodes(text, graph, weights);
  const std::vector<std::string> colours = distinct_colours(record.path_count());
  std::vector<std::string> strands(graph.edges.size());
  std::vector<std::size_t> last_user(graph.edges.size(), none);
  std::vector<std::size_t> users(graph.edges.size());
  for (std::size_t index = 0; index < colours.size(); ++index) {
    for (const EdgeId id : (*record.answer.paths)[index].route) {
      // A walk gets one strand, however often it passes.
      if (std::exchange(last_user[id], index) != index && ++users[id] <= most_strands)
        strands[id] += (strands[id].empty() ? "" : ":") + colours[index];
    }
  }
  for (EdgeId id = 0; id < graph.edge_count(); ++id) {
    const Edge& edge = graph.edges[id];
    text += "  n" + std::to_string(edge.tail) + " -> n" + std::to_string(edge.head) + " [label=\"";
    weights.append_label(text, id);
    if (users[id] > most_strands) text += " (" + std::to_string(users[id]) + " paths)";
    text += "\", color=\"" + (strands[id].empty() ? "gray70" : strands[id]) + '"';
    text.append(weights.style(id)) += "];\n";
  }
  if (!colours.empty()) append_legend(text, record, colours);
  if (record.annotations.minimum) append_safe_paths(text, graph, *record.annotations.minimum);
  text += "}\n";
}

}  // namespace

extern const Format dot_format{.append = append_dot, .suffixes = {".dot", ".gv"}, .for_view = true};

}  // namespace mfd
