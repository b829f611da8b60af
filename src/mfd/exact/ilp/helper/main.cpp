// The helper process: reads a model on stdin, solves it with CBC or by exact branch and cut, and
// replies on descriptor 3. ../cbc.cpp is the other end. Nothing outside this folder includes CBC.

#include <Cbc_C_Interface.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include "mfd/core/base/descriptor.hpp"
#include "mfd/exact/ilp/helper/clp_relaxation.hpp"

namespace {

using mfd::LinearModel;

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

LinearModel read_model(std::istream& in, std::size_t column_count, std::size_t row_count) {
  LinearModel model{std::vector<LinearModel::Column>(column_count),
                    std::vector<LinearModel::Row>(row_count)};
  for (LinearModel::Column& column : model.columns)
    in >> column.low >> column.high >> column.cost >> column.integer;
  for (LinearModel::Row& row : model.rows) {
    char sense = 0;
    std::size_t terms = 0;
    in >> sense >> row.total >> terms;
    row.sense = static_cast<LinearModel::Sense>(sense);
    row.terms.resize(terms);
    for (LinearModel::Term& term : row.terms) in >> term.column >> term.factor;
  }
  return model;
}

std::string prove(const LinearModel& model, mfd::Flow cost_limit, double seconds) {
  const auto start = std::chrono::steady_clock::now();
  const auto may_go_on = [&] { return seconds_since(start) < seconds; };
  mfd::ClpRelaxation relaxation(model);
  const auto [least_cost, point] = mfd::branch_and_cut(model, cost_limit, relaxation, may_go_on);
  std::string reply =
      "proved " + std::to_string(least_cost) + " " + std::to_string(point ? point->size() : 0);
  for (const mfd::Flow value : point.value_or(std::vector<mfd::Flow>{}))
    reply += " " + std::to_string(value);
  return reply + " end\n";
}

Cbc_Model* load(const LinearModel& given) {
  const mfd::ClpRelaxation relaxation(given);
  const OsiClpSolverInterface& solver = relaxation.solver();
  CoinPackedMatrix matrix(*solver.getMatrixByCol());
  matrix.removeGaps();
  Cbc_Model* const model = Cbc_newModel();
  Cbc_loadProblem(model, solver.getNumCols(), solver.getNumRows(), matrix.getVectorStarts(),
                  matrix.getIndices(), matrix.getElements(), solver.getColLower(),
                  solver.getColUpper(), solver.getObjCoefficients(), solver.getRowLower(),
                  solver.getRowUpper());
  for (int id = 0; id < solver.getNumCols(); ++id) {
    if (given.columns[id].integer) Cbc_setInteger(model, id);
  }
  return model;
}

std::string solve(Cbc_Model* model, double seconds) {
  Cbc_setParameter(model, "log", "0");
  Cbc_setParameter(model, "timeMode", "elapsed");
  Cbc_setParameter(model, "seconds", std::to_string(seconds).c_str());
  // A looser tolerance, times a big M, lets an unused edge carry a unit of flow.
  Cbc_setParameter(model, "integerTolerance", "1e-8");
  // Preprocessing is where CBC most often calls a feasible model infeasible.
  Cbc_setParameter(model, "preprocess", "off");
  const auto start = std::chrono::steady_clock::now();
  Cbc_solve(model);

  // CBC also says "infeasible" when it runs out of time, so its word counts only well within it.
  const bool finished = seconds_since(start) < 0.95 * seconds && Cbc_isAbandoned(model) == 0 &&
                        Cbc_isSecondsLimitReached(model) == 0;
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
  std::size_t column_count = 0;
  std::size_t row_count = 0;
  double seconds = 0;
  mfd::Flow cost_limit = 0;  // 0 asks for CBC
  int ignored = 0;  // programs that are linked with an earlier library send a limit on nodes
  std::cin >> column_count >> row_count >> ignored >> seconds >> cost_limit;
  const LinearModel model = read_model(std::cin, column_count, row_count);
  const bool answered =
      std::cin && mfd::write_all(3, cost_limit > 0 ? prove(model, cost_limit, seconds)
                                                   : solve(load(model), seconds));
  _exit(answered ? 0 : 1);  // freeing the model would only keep the parent waiting
}
