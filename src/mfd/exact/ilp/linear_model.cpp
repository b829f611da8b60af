#include "mfd/exact/ilp/linear_model.hpp"

#include <cstdlib>

namespace mfd {
namespace {

void append_terms(std::string& text, const LinearModel& model,
                  const std::vector<LinearModel::Term>& terms) {
  constexpr std::size_t terms_per_line = 8;  // some readers limit the length of a line
  for (std::size_t at = 0; at < terms.size(); ++at) {
    if (at > 0 && at % terms_per_line == 0) text += "\n  ";
    text += terms[at].factor < 0 ? " - " : " + ";
    text += std::to_string(std::abs(terms[at].factor)) + " " + model.columns[terms[at].column].name;
  }
  if (terms.empty()) text += " 0 " + model.columns.front().name;
}

}  // namespace

LinearModel::ColumnId LinearModel::add_column(Column column) {
  columns.push_back(std::move(column));
  return static_cast<ColumnId>(columns.size() - 1);
}

void LinearModel::add_row(std::vector<Term> terms, Sense sense, Flow total) {
  rows.push_back({std::move(terms), sense, total});
}

void LinearModel::add_range(std::vector<Term> terms, Flow low, Flow high) {
  if (low < high) add_row(terms, Sense::at_least, low);
  add_row(std::move(terms), low < high ? Sense::at_most : Sense::equal, high);
}

std::string LinearModel::lp_text() const {
  std::string text = "Minimize\n paths:";
  std::vector<Term> objective;
  for (ColumnId id = 0; id < columns.size(); ++id) {
    if (columns[id].cost != 0) objective.push_back({id, columns[id].cost});
  }
  append_terms(text, *this, objective);
  text += "\nSubject To\n";
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Row& row = rows[index];
    text += " c" + std::to_string(index) + ":";
    append_terms(text, *this, row.terms);
    text += {' ', static_cast<char>(row.sense)};
    text += (row.sense == Sense::equal ? " " : "= ") + std::to_string(row.total) + "\n";
  }
  text += "Bounds\n";
  for (const Column& column : columns) {
    text += " " + std::to_string(column.low) + " <= " + column.name +
            " <= " + std::to_string(column.high) + "\n";
  }
  text += "Generals\n";
  for (const Column& column : columns) {
    if (column.integer) text += " " + column.name + "\n";
  }
  return text + "End\n";
}

}  // namespace mfd
