#pragma once

// The order of work on one graph. Most real graphs are closed by step 4.
//
//   1. Feasibility   intervals and subpaths: a flow, or a conflict   heuristic/first_decomposition
//   2. Reduction     Y-to-V, and parts that share only the two ends  solve/split_problem
//   3. First paths   greedy-width on each part                       heuristic/greedy_width
//   4. Cheap bounds  the fullest gap, then demands and anchors       bound/lower_bound
//   5. Turns         the open parts, in growing slices of work       solve/schedule
//      a. once: take equal flows for the same paths                  solve/guess
//      b. once: go on in a smaller problem with the same minimum     reduce/joins
//      c. bound: an easier problem's minimum                         bound/funnels
//      d. prove: pairs of cuts, and a search in each grouping        solve/prover
//      e. improve: anneal or sweep, and solve some paths again       solve/improver
//   6. Check         the paths against the graph as given            fit/verify_answer
//
// Engine::cbc replaces 4 and 5 by solve/cbc_engine, and given weights by solve/given_weights.
//
// With cycles, solve/walk_steps takes the same steps on walks:
//
//   1. First walks   greedy-width, and the cycles absorbed           heuristic/first_walks
//                    if that fails, a search for any walks at all    search/walk_search
//   2. Reduction     Y-to-V, and parts                               solve/split_problem
//   3. Turns         the open parts, in growing slices of work       solve/walk_part
//      a. bound: steps 2 to 5 above, with the components contracted  bound/condensation
//      b. lift: search for walks along those paths                   search/walk_search
//      c. prove: search for as many walks as the bound says
//      d. improve: solve some of the walks again
//   4. Order         each walk's edges, and the check                heuristic/walk_order

#include "mfd/exact/solve/options.hpp"
#include "mfd/exact/solve/steps.hpp"

namespace mfd {

/// Works until the minimum is proven, the options ask for no more, or the budget's time is up.
void solve(const Instance& instance, const SolveOptions& options, Answer& answer, Budget& budget);

}  // namespace mfd
