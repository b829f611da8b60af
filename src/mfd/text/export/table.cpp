// A row for each path, for spreadsheets, pandas and R.

#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/text/export/format.hpp"
#include "mfd/text/export/path_rows.hpp"
#include "mfd/text/io/fields.hpp"

namespace mfd {
namespace {

void append_table(std::string& text, const Record& record) {
  for (const PathRow& row : path_rows(record)) {
    append_decimal(text, record.origin.index);
    append_tsv_cell(text += '\t', record.name());
    ((text += '\t').append(name_of(record.status())) += '\t') += row.kind;
    append_tsv_cell(text += '\t', row.label());
    for (const std::string* cell : {&row.weight, &row.share, &row.slack, &row.support})
      (text += '\t') += cell->empty() ? "NA" : *cell;
    (text += '\t') += uniqueness(record).empty() ? "NA" : uniqueness(record);
    std::string names;
    for (const NodeId node : row.nodes)
      append_field(names.append(names.empty() ? "" : " "), record.instance.input.names[node]);
    append_tsv_cell(text += '\t', names);
    text += '\n';
  }
}

}  // namespace

extern const Format table_format{
    .append = append_table,
    .suffixes = {".table"},
    .preamble = "index\tname\tstatus\tkind\tpath\tweight\tshare\tslack\tsupport\tunique\tnodes\n",
    .hides_status = true,
    .shows_safe_paths = true,
    .lists_paths = true};

}  // namespace mfd
