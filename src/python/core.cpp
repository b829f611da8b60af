// The library's three calls, on lists of numbers. mfd/__init__.py makes them usable.

#include <cxxabi.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "mfd/mfd.hpp"

namespace mfd::api {
namespace {

namespace py = pybind11;
using Nodes = std::vector<Node>;

/// From a Numbered of mfd/_graph.py.
Graph to_graph(const py::object& given) {
  Graph graph;
  graph.most_flow_is_a_limit = true;
  using Row = std::tuple<Node, Node, std::int64_t, std::int64_t>;
  for (const auto& [tail, head, low, high] : given.attr("edges").cast<std::vector<Row>>())
    graph.edges.emplace_back(tail, head, low).high = high;
  for (const auto& [node, same, low, high] : given.attr("node_weights").cast<std::vector<Row>>())
    graph.node_weights.emplace_back(node, low).high = high;
  for (auto& [count, nodes, mate] :
       given.attr("reads").cast<std::vector<std::tuple<std::int64_t, Nodes, Nodes>>>())
    graph.reads.push_back({count, std::move(nodes), std::move(mate)});
  graph.subpaths = given.attr("subpaths").cast<std::vector<Nodes>>();
  graph.starts = given.attr("starts").cast<Nodes>();
  graph.ends = given.attr("ends").cast<Nodes>();
  graph.cycles = given.attr("cycles").cast<bool>();
  graph.decimals = given.attr("decimals").cast<int>();
  for (const py::handle node : given.attr("nodes")) {
    const py::object name = py::reinterpret_steal<py::object>(
        PyUnicode_AsEncodedString(py::str(node).ptr(), "utf-8", "backslashreplace"));
    if (!name) throw py::error_already_set();
    graph.names.push_back(name.cast<std::string>());
  }
  return graph;
}

/// Once the interpreter is shutting down, it ends a daemon thread that asks for the lock by
/// unwinding its stack, which would abort the program in the solver or in a destructor. Such a
/// thread sleeps here until the process ends, as it does in Python 3.14.
template <typename Call>
auto or_sleep_at_exit(const Call& call) {
  try {
    return call();
  } catch (const abi::__forced_unwind&) {
    while (true) pause();
  }
}

/// Gives up the interpreter's lock for as long as it lives.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked() {
    or_sleep_at_exit([this] { PyEval_RestoreThread(thread_); });
  }

  /// Takes it back for one call, which must not throw.
  template <typename Call>
  bool with_lock(const Call& call) {
    return or_sleep_at_exit([&] {
      PyEval_RestoreThread(thread_);
      const bool result = call();
      thread_ = PyEval_SaveThread();
      return result;
    });
  }

 private:
  PyThreadState* thread_ = PyEval_SaveThread();
};

/// Calls `work(cancel)` without the interpreter's lock. Now and then the calling thread takes it
/// back, to run the handlers of signals and to look at the event.
template <typename Work>
auto without_lock(const py::object& event, const Work& work) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds interval(50);
  std::optional<py::error_already_set> error;
  const auto is_interrupted = [&] {
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      return !event.is_none() && py::bool_(event.attr("is_set")());
    } catch (py::error_already_set& raised) {
      error = std::move(raised);
      return true;
    }
  };
  std::optional<Unlocked> unlocked(std::in_place);
  const Cancel cancel = [&, caller = std::this_thread::get_id(), last = Clock::now()]() mutable {
    if (std::this_thread::get_id() != caller || Clock::now() - last < interval) return false;
    const bool is_cancelled = unlocked->with_lock(is_interrupted);
    last = Clock::now();
    return is_cancelled;
  };
  auto result = work(cancel);
  unlocked.reset();
  if (error) throw py::error_already_set(*error);
  if (result.status == decltype(result.status)::invalid) throw py::value_error(result.reason);
  return result;
}

py::list to_list(const std::vector<Path>& paths) {
  py::list list;
  for (const Path& path : paths) list.append(py::make_tuple(path.weight, path.nodes, path.edges));
  return list;
}

py::tuple call_decompose(const py::object& given, double seconds, int threads,
                         std::optional<std::size_t> k, const py::object& event) {
  const Graph graph = to_graph(given);
  const Result result = without_lock(event, [&](const Cancel& cancel) {
    return decompose(graph, {seconds, threads, k, cancel});
  });
  return py::make_tuple(static_cast<int>(result.status), to_list(result.paths), result.lower_bound,
                        result.reason);
}

py::tuple call_safe_paths(const py::object& given, double seconds, int threads, bool of_minima,
                          const py::object& event) {
  const Graph graph = to_graph(given);
  const SafePaths result = without_lock(event, [&](const Cancel& cancel) {
    return safe_paths(graph, of_minima ? Safety::every_minimum : Safety::every_decomposition,
                      {seconds, threads, {}, cancel});
  });
  return py::make_tuple(static_cast<int>(result.status), result.paths, result.is_complete,
                        result.is_unique, result.reason);
}

py::tuple call_fit(const py::object& given, double seconds, int model, std::optional<std::size_t> k,
                   std::size_t effort, std::optional<double> dispersion,
                   std::optional<double> spread, std::optional<double> penalty, double tolerance,
                   const py::object& event) {
  const Graph graph = to_graph(given);
  const FitResult result = without_lock(event, [&](const Cancel& cancel) {
    return fit(graph, {seconds, static_cast<Model>(model), k, effort, dispersion, spread, penalty,
                       tolerance, cancel});
  });
  return py::make_tuple(static_cast<int>(result.status), to_list(result.paths), result.slacks,
                        result.error, result.error_bound, result.unexplained_reads, result.reason);
}

}  // namespace
}  // namespace mfd::api

PYBIND11_MODULE(_core, module) {  // NOLINT: the macro's code is not ours
  module.def("decompose", mfd::api::call_decompose);
  module.def("safe_paths", mfd::api::call_safe_paths);
  module.def("fit", mfd::api::call_fit);
}
