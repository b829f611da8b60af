#include "mfd/core/base/decimal.hpp"
#include "mfd/core/base/escape.hpp"
#include "mfd/text/export/format.hpp"

namespace mfd {
namespace {

void append_tsv(std::string& text, const Record& record) {
  append_decimal(text, record.origin.index);
  append_tsv_cell(text += '\t', record.name());
  append_decimal(text += '\t', record.instance.input.node_count());
  append_decimal(text += '\t', record.instance.input.edge_count());
  (text += '\t') += name_of(record.status());
  append_decimal(text += '\t', record.path_count());
  append_decimal(text += '\t', record.answer.lower);
  (text += '\t').append(record.status() == Status::optimal ? name_of(record.answer.proof) : "-") +=
      '\n';
}

}  // namespace

extern const Format tsv_format{
    .append = append_tsv,
    .suffixes = {".tsv", ".csv"},
    .preamble = "index\tname\tnodes\tedges\tstatus\tpaths\tlower_bound\tproof\n"};

}  // namespace mfd
