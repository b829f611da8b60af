// A row for each path, for spreadsheets, pandas and R.

#include "mfd/graph/decimal.hpp"
#include "mfd/io/escape.hpp"
#include "mfd/io/fields.hpp"
#include "mfd/write/formats.hpp"

namespace mfd {
namespace {

/// `amounts` are the cells from the weight to the slack.
void append_row(std::string& text, const Record& record, std::string_view kind, std::size_t number,
                std::string_view amounts, const NodeList& nodes) {
  append_decimal(text, record.origin.index);
  append_tsv_cell(text += '\t', record.name());
  ((text += '\t').append(name_of(record.status())) += '\t') += kind;
  append_decimal(text += '\t', number);
  std::string names;
  for (const NodeId node : nodes)
    append_field(names.append(names.empty() ? "" : " "), record.instance.input.names[node]);
  append_tsv_cell((text += '\t').append(amounts) += '\t', names);
  text += '\n';
}

void append_table(std::string& text, const Record& record) {
  const InputGraph& graph = record.instance.input;
  if (const std::optional<Decomposition>& paths = record.answer.paths) {
    const std::optional<Fit>& fit = record.answer.fit;
    FlowSum total = 0;
    for (const WeightedPath& path : *paths) total += path.weight;
    for (std::size_t index = 0; index < paths->size(); ++index) {
      const auto& [weight, route] = (*paths)[index];
      std::string amounts = decimal_text(weight, graph.decimals) + '\t';
      append_decimal(amounts,
                     (FlowSum{weight} * 1'000'000 + total / 2) / std::max<FlowSum>(total, 1), 6);
      amounts +=
          '\t' +
          (fit && !fit->slacks.empty() ? decimal_text(fit->slacks[index], graph.decimals) : "NA");
      append_row(text, record, "path", index + 1, amounts, graph.nodes_of(route));
    }
  }
  if (const std::optional<std::vector<NodeList>>& safe = record.annotations.safe_paths) {
    for (std::size_t index = 0; index < safe->size(); ++index)
      append_row(text, record, "safe", index + 1, "NA\tNA\tNA", (*safe)[index]);
  }
}

}  // namespace

extern const Format table_format{
    .append = append_table,
    .suffixes = {".table"},
    .preamble = "index\tname\tstatus\tkind\tpath\tweight\tshare\tslack\tnodes\n",
    .hides_status = true,
    .shows_safe_paths = true};

}  // namespace mfd
