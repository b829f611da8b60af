// The helper process: reads a model on stdin, solves it with CBC, and replies on descriptor 3.
// cbc.cpp is the other end. No other file includes CBC.

#include <Cbc_C_Interface.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <iostream>
#include <limits>
#include <sstream>
#include <string>
#include <vector>

#include "mfd/ilp/descriptor.hpp"

namespace {

bool read_model(std::istream& in, int column_count, int row_count, Cbc_Model* model) {
  constexpr double endless = std::numeric_limits<double>::max();
  std::vector<double> low(column_count);
  std::vector<double> high(column_count);
  std::vector<double> cost(column_count);
  std::vector<int> integer(column_count);
  for (int id = 0; id < column_count; ++id) in >> low[id] >> high[id] >> cost[id] >> integer[id];

  std::vector<double> row_low;
  std::vector<double> row_high;
  std::vector<std::vector<std::pair<int, double>>> entries(column_count);
  for (int row = 0; row < row_count; ++row) {
    char sense = 0;
    double total = 0;
    int terms = 0;
    in >> sense >> total >> terms;
    row_low.push_back(sense == '<' ? -endless : total);
    row_high.push_back(sense == '>' ? endless : total);
    for (int column = 0; terms > 0 && in >> column; --terms)
      in >> entries.at(column).emplace_back(row, 0).second;
  }
  if (!in) return false;

  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> factors;
  for (const auto& column : entries) {
    for (const auto& [row, factor] : column) {
      rows.push_back(row);
      factors.push_back(factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
  }
  Cbc_loadProblem(model, column_count, row_count, starts.data(), rows.data(), factors.data(),
                  low.data(), high.data(), cost.data(), row_low.data(), row_high.data());
  for (int id = 0; id < column_count; ++id) {
    if (integer[id] != 0) Cbc_setInteger(model, id);
  }
  return true;
}

std::string solve(Cbc_Model* model, int most_nodes, double seconds) {
  Cbc_setParameter(model, "log", "0");
  Cbc_setParameter(model, "timeMode", "elapsed");
  Cbc_setParameter(model, "seconds", std::to_string(seconds).c_str());
  if (most_nodes > 0) Cbc_setParameter(model, "maxNodes", std::to_string(most_nodes).c_str());
  // A looser tolerance, times a big M, lets an unused edge carry a unit of flow.
  Cbc_setParameter(model, "integerTolerance", "1e-8");
  // Preprocessing is where CBC most often calls a feasible model infeasible.
  Cbc_setParameter(model, "preprocess", "off");
  const auto start = std::chrono::steady_clock::now();
  Cbc_solve(model);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

  // CBC also says "infeasible" when it runs out of time, so its word counts only well within it.
  const bool finished = taken.count() < 0.95 * seconds && Cbc_isAbandoned(model) == 0 &&
                        Cbc_isSecondsLimitReached(model) == 0 && Cbc_isNodeLimitReached(model) == 0;
  const double* values = Cbc_bestSolution(model);
  std::ostringstream reply;
  reply.precision(17);
  if (finished && values != nullptr && Cbc_isProvenOptimal(model) != 0) {
    reply << "optimal";
  } else if (finished && values == nullptr && Cbc_isProvenInfeasible(model) != 0) {
    reply << "infeasible";
  } else {
    reply << "stopped";
  }
  const int count = values == nullptr ? 0 : Cbc_getNumCols(model);
  reply << ' ' << count;
  for (int id = 0; id < count; ++id) reply << ' ' << values[id];
  reply << " end\n";
  return reply.str();
}

}  // namespace

int main(int argc, char** argv) {
  // Die with the parent, however it ends; it may already have.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (argc != 2 || std::to_string(getppid()) != argv[1]) {
    std::cerr << "mfd-cbc: this helper is started by mfd-ilp, not by hand\n";
    return 2;
  }
  std::ios::sync_with_stdio(false);
  int column_count = 0;
  int row_count = 0;
  int most_nodes = 0;
  double seconds = 0;
  std::cin >> column_count >> row_count >> most_nodes >> seconds;
  Cbc_Model* model = Cbc_newModel();
  const bool answered = read_model(std::cin, column_count, row_count, model) &&
                        mfd::write_all(3, solve(model, most_nodes, seconds));
  _exit(answered ? 0 : 1);  // freeing the model would only keep the parent waiting
}
