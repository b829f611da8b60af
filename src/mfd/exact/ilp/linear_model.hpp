#pragma once

#include <string>
#include <vector>

#include "mfd/core/graph/types.hpp"

namespace mfd {

/// A mixed integer program to minimise, with integer data and finite bounds on every column.
struct LinearModel {
  using ColumnId = std::uint32_t;

  struct Column {
    std::string name;
    Flow low;
    Flow high;
    bool integer;
    Flow cost = 0;
  };
  struct Term {
    ColumnId column;
    Flow factor;
  };
  enum class Sense : char { at_most = '<', equal = '=', at_least = '>' };
  struct Row {
    std::vector<Term> terms;
    Sense sense;
    Flow total;
  };

  ColumnId add_column(Column column);
  void add_row(std::vector<Term> terms, Sense sense, Flow total);
  void add_range(std::vector<Term> terms, Flow low, Flow high);

  /// The model in the LP file format, which CBC, Gurobi, HiGHS and CPLEX read.
  std::string lp_text() const;

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// A model past this many columns would only exhaust memory, so none is built.
inline constexpr std::size_t most_columns = 400'000;

}  // namespace mfd
