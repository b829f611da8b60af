#include "mfd/exact/search/side_by_side.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <vector>

namespace mfd {

void run_side_by_side(std::size_t count, Budget& budget,
                      const std::function<void(std::size_t, Budget&)>& task) {
  if (count == 1) return task(0, budget);
  std::vector<Budget> budgets(count, budget.fork());
  // Isolated, or this thread might start on another graph while it waits, and miss its deadline.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
      Budget own = budgets[index];  // neighbours in the vector share a cache line
      task(index, own);
      budgets[index] = own;
    });
  });
  for (const Budget& own : budgets) budget.spend(own.ticks());
  budget.look_at_clock();
}

}  // namespace mfd
