"""The Python module, against the tools."""
import itertools
import math
import os
import random
import re
import signal
import subprocess
import sys
import threading
import time
import unittest
from collections import Counter
from decimal import Decimal
from fractions import Fraction

from harness import BUILD, EDGES, ROOT, CliTest, graph_text, hard_graph, planted

sys.path.insert(0, str(BUILD / "python"))
sys.path.append("/usr/lib/python3/dist-packages")  # Debian's networkx and NumPy, for another Python of that version
try:
    import mfd
except ImportError:
    mfd = None

COUNTS = [(0, 1, 98), (0, 2, 31), (1, 3, 104), (2, 3, 28), (3, 4, 30), (3, 5, 101), (1, 2, 1)]
HARD = [(tail, head, int(flow)) for tail, head, flow in map(str.split, hard_graph().splitlines()[2:])]


def listed(result):
    return [(path.weight, path.nodes) for path in result.paths]


def listed_by_tool(result):
    return [(path["weight"], list(map(int, path["nodes"]))) for path in result["paths"]]


def fewest_paths(edges):
    """By exhaustive search, for intervals on a small graph whose source is 0; None if no paths keep to them."""
    def routes(node):
        return [[at, *rest] for at, edge in enumerate(edges) if edge[0] == node for rest in routes(edge[1])] or [[]]

    steps = [[weight * (at in route) for at in range(len(edges))]
             for route in routes(0) for weight in range(1, max(edge[2] for edge in edges) + 1)]
    # Past its low end, what an edge without a limit carries makes no difference.
    caps = [low if high == math.inf else math.inf for _, _, low, high in edges]
    seen = loads = {(0,) * len(edges)}
    for count in itertools.count():
        if not loads or any(all(load >= edge[2] for load, edge in zip(own, edges)) for own in loads):
            return count if loads else None
        loads = {tuple(min(load + more, cap) for load, more, cap in zip(own, step, caps)) for own in loads for step in steps}
        loads = {own for own in loads - seen if all(load <= edge[3] for load, edge in zip(own, edges))}
        seen = seen | loads


@unittest.skipUnless(mfd, "skipped: the Python module was not built")
class Module(CliTest):
    def test_it_agrees_with_the_tools(self):
        graphs = [planted(seed) for seed in range(30)]
        text = "".join(map(graph_text, graphs))
        for edges, solved, studied in zip(graphs, self.results("mfd-ilp", text),
                                          self.results("mfd-safe --minimum | mfd-safe", text)):
            result = mfd.decompose(edges)
            self.assertEqual((result.status, result.lower_bound, listed(result)),
                             ("optimal", solved["lower_bound"], listed_by_tool(solved)))
            for minimum, key in ((False, "safe_paths"), (True, "minimum_safe_paths")):
                safe = mfd.safe_paths(edges, minimum=minimum)
                self.assertCountEqual([list(map(str, path)) for path in safe.paths], studied[key])
                self.assertEqual((safe.is_complete, safe.is_unique), (True, studied["unique"] if minimum else None))

    def test_so_do_its_fits(self):
        for scale in (1, 0.123456789, 1e-9):
            edges = [(tail, head, count * scale) for tail, head, count in COUNTS]
            for model in ("likelihood", "absolute", "path-error", "cover"):
                ours, theirs = mfd.fit(edges, model=model), self.result(f"mfd-fit --model {model}", graph_text(edges))
                self.assertEqual((ours.status, listed(ours)), (theirs["status"], listed_by_tool(theirs)))
                self.assertEqual([path.slack for path in ours.paths], [path.get("slack") for path in theirs["paths"]])
                self.assertAlmostEqual(ours.error, theirs["error"])

    def test_any_nodes_and_numbers(self):
        start, end = ("s", 1), frozenset({2})
        for one, other, weights in [(3.0, 2, [3, 2]), (0.1 + 0.2, Decimal("0.25"), [0.3, 0.25]),
                                    (Fraction(1, 2), 10**9, [1e9, 0.5])]:
            result = mfd.decompose(iter([(start, end, one), (start, end, other)]))
            self.assertEqual(listed(result), [(weight, [start, end]) for weight in weights])
            self.assertEqual(list(map(type, weights)), [type(path.weight) for path in result.paths])
            self.assertIn([(start, end, one)], [path.edges for path in result.paths])

    def test_keywords(self):
        self.assertEqual(listed(mfd.decompose([(0, 1, 2, 5), (1, 2, 5, math.inf), (2, 3, None), (3, 4, math.nan)])),
                         [(5, [0, 1, 2, 3, 4])])
        self.assertEqual(mfd.decompose([(0, 1, 2, 3), (1, 2, 5, 6)]).status, "infeasible")
        crossing = [(0, 2, 4), (1, 2, 4), (2, 3, 4), (2, 4, 4)]
        for last in (3, 4):
            self.assertIn((4, [0, 2, last]), listed(mfd.decompose(crossing, subpaths=[[0, 2, last]])))
            fit = mfd.fit([(*edge[:2], 40) for edge in crossing],
                          reads={(0, ..., last): 30, (1, 2, 7 - last): 30, (1, 2, last): 1})
            self.assertEqual((sorted(path.nodes for path in fit.paths), fit.unexplained_reads),
                             ([[0, 2, last], [1, 2, 7 - last]], 1))
        walk = mfd.decompose([(1, 2), (2, 1)], node_weights={1: 10, 2: (4, 5)}, starts=[1], ends=[1], cycles=True)
        self.assertEqual(listed(walk), [(5, [1, 2, 1])])
        self.assertEqual(len(mfd.fit(COUNTS, k=1).paths), 1)
        early = mfd.decompose(HARD, k=100, time_limit=600)
        self.assertEqual(early.status, "feasible")
        self.assertLessEqual(len(early.paths), 100)

    def test_only_an_infinite_high_end_sets_no_limit(self):
        most = 10**15
        for scale in (1, Fraction(1, 10)):
            for low, high, status in ((most, math.inf, "optimal"), (most, None, "optimal"), (most - 1, math.inf, "optimal"),
                                      (most, most, "infeasible"), (0, most, "infeasible"), (3, most, "infeasible")):
                ends = (low * scale, high and high * scale)
                rest = [(1, 2, most * scale), (1, 3, 3 * scale, 4 * scale)]
                self.assertEqual(mfd.decompose([(0, 1, *ends), *rest]).status, status)
                self.assertEqual(mfd.safe_paths([(0, 1), *rest], node_weights={0: ends}).status == "infeasible",
                                 status == "infeasible")
        self.assertEqual(listed(mfd.decompose([(0, 1, 3, most), (1, 2, most)])), [(most, [0, 1, 2])])

    def test_near_the_limit_it_agrees_with_exhaustive_search(self):
        seen = Counter()
        for seed in range(150 * int(os.environ.get("MFD_TEST_SCALE", 1))):
            rng = random.Random(seed)
            flows = planted(seed, nodes=5, paths=3, heaviest=3)
            top = rng.choice([flow for _, _, flow in flows])
            # The heaviest edges have to carry more than any number that the input may hold.
            edges = [(tail, head, *rng.choice([(flow, flow)] * 4 + [(flow - 1, flow), (flow, math.inf), (flow - 1, flow - 1)]
                                              if flow <= top else [(0, math.inf), (top, math.inf)] * 4 + [(1, top)]))
                     for tail, head, flow in flows]
            if all(low == high or (low, high) == (0, math.inf) for _, _, low, high in edges) or 10**15 % top:
                continue  # without an interval, a flow that is not conserved is an error
            factor, minimum = 10**15 // top, fewest_paths(edges)
            scaled = [(tail, head, low * factor, high * factor) for tail, head, low, high in edges]
            result, carried = mfd.decompose(scaled, time_limit=0.1), Counter()
            with self.subTest(edges=scaled):
                # Scaling keeps a graph feasible or not, but the finer units may allow fewer paths.
                self.assertEqual(result.status == "infeasible", minimum is None)
                self.assertLessEqual(result.lower_bound, minimum if minimum is not None else math.inf)
                for path in result.paths:
                    carried.update(dict.fromkeys(path.edges, path.weight))
                self.assertTrue(minimum is None or all(edge[2] <= carried[edge] <= edge[3] for edge in scaled))
            seen.update([result.status, *["past the limit"][:max(carried.values(), default=0) > 10**15]])
        self.assertTrue(all(seen[kind] > 10 for kind in ("optimal", "infeasible", "past the limit")), seen)

    def test_a_bad_graph_gets_the_tools_reason(self):
        for edges in ([("a", "b", 2.5), ("b", "c", 3)], [("a", "b", 1), ("b", "a", 1)]):
            with self.assertRaises(ValueError) as raised:
                mfd.decompose(edges)
            self.assertIn(str(raised.exception), self.result("mfd-ilp", graph_text(edges), 1)["reason"])
        for edges, options, cause in [
                *(([(0, 1, flow)], {}, cause) for flow,
                  cause in [(-1, "negative"), (-0.5, "negative"), (10**30, "limit"), (1e300, "limit"),
                                                                  (math.inf, "limit"), (1 / 3, "six"), ("x", "not a number")]),
                ([(0, 1, 5, 4)], {}, "backwards"), ([(0, 1, 1, 10**15 + 1)], {}, "limit"), ([0], {}, "no edge"),
                ([(0, 1, {"w": 1})], {}, "no attribute 'flow'"), (EDGES, {"subpaths": [[0, "x"]]}, "x, which is no node"),
                (EDGES, {"node_weights": {"x": 1}}, "x, which is no node"), (EDGES, {"k": -1},
                                                                             "0 or more"), (EDGES, {"threads": 0}, "positive")]:
            self.assertRaisesRegex(ValueError, cause, mfd.decompose, edges, **options)
        self.assertRaisesRegex(ValueError, "no model", mfd.fit, COUNTS, model="best")
        self.assertRaisesRegex(ValueError, "intervals", mfd.fit, [(0, 1, 2, 3)])
        self.assertRaisesRegex(ValueError, "negative", mfd.fit, COUNTS, spread=-1)

    def test_networkx_and_numpy(self):
        try:
            import networkx as nx
            import numpy as np
        except ImportError:
            self.skipTest("skipped: networkx or NumPy is absent")
        graph = nx.MultiDiGraph([("s", "t", {"w": np.float32(0.1), "low": 1, "high": 2}),
                                 ("s", "t", {"w": np.int64(3), "low": 7, "high": 7})])
        self.assertEqual([(path.weight, path.edges) for path in mfd.decompose(graph, "w").paths],
                         [(3, [("s", "t", 1)]), (0.1, [("s", "t", 0)])])
        self.assertEqual(mfd.decompose(graph, intervals=("low", "high")).paths[0].weight, 7)
        graph = nx.DiGraph(["ab", "ac"])
        nx.set_node_attributes(graph, {"a": 5, "b": 3, "c": 2}, "depth")
        self.assertEqual([(path.weight, path.edges) for path in mfd.decompose(graph, node_weights="depth").paths],
                         [(3, [("a", "b")]), (2, [("a", "c")])])
        nx.set_edge_attributes(graph, 9, "flow")
        self.assertRaisesRegex(ValueError, "5 on the node, 18 out", mfd.decompose, graph, node_weights="depth")
        self.assertEqual(listed(mfd.decompose(graph, None, node_weights="depth")), [(3, ["a", "b"]), (2, ["a", "c"])])
        parallel = nx.MultiDiGraph([(0, 1, {"flow": 5}), (0, 1, {"flow": 9})])
        for edges in (parallel.edges, parallel.edges(keys=True, data="flow"), nx.get_edge_attributes(parallel, "flow")):
            self.assertEqual(listed(mfd.decompose(edges)), [(9, [0, 1]), (5, [0, 1])])
        self.assertRaisesRegex(ValueError, "undirected", mfd.decompose, graph.to_undirected())
        self.assertRaisesRegex(ValueError, "no node has", mfd.decompose, graph, node_weights="flow")
        (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
        self.assertEqual(self.text(f"PYTHONPATH={BUILD}/python:{sys.path[-1]} {sys.executable} -B", example),
                         "optimal [(4, ['s', 'a', 't']), (3, ['s', 'a', 'u'])]\n")

    def test_another_thread_runs_meanwhile_and_can_cancel(self):
        for call in (mfd.decompose, lambda *graph, **options: mfd.fit(*graph, model="absolute", k=9, **options)):
            cancel = threading.Event()
            threading.Timer(0.1, cancel.set).start()
            result = call([(tail, head, flow + (call != mfd.decompose) * len(tail)) for tail, head, flow in HARD],
                          time_limit=1e6, cancel=cancel)
            self.assertEqual(result.reason, "the call was cancelled")
            self.assertTrue(result.paths)

    def test_ctrl_c(self):
        for threads in (1, 2):
            program = f"import mfd; print(flush=True); mfd.decompose({HARD}, time_limit=1e6, threads={threads})"
            process = self.start(sys.executable, "-Bc", program, env={**os.environ, "PYTHONPATH": BUILD / "python"},
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            process.stdout.readline()
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
            self.assertIn(b"KeyboardInterrupt", process.communicate(timeout=120)[1])

    def test_a_program_may_end_while_a_daemon_thread_solves(self):
        for call in ("mfd.decompose(graph, time_limit=1e6)", "mfd.decompose(graph, time_limit=1e6, threads=2)",
                     "mfd.decompose(graph, time_limit=0.02)", "mfd.safe_paths(graph, minimum=True, cancel=threading.Event())",
                     "mfd.fit(graph, effort=1000)"):
            # The object keeps the interpreter shutting down for longer than the thread goes without its lock.
            program = f"""if True:
                import builtins, threading, time, mfd
                graph = {HARD}
                builtins.lingering = type("Lingering", (), {{"__del__": lambda _, sleep=time.sleep: sleep(0.2)}})()
                threading.Thread(target=exec, args=("while True: {call}", dict(globals())), daemon=True).start()
                time.sleep(0.2)"""
            self.assertEqual((self.text(f"PYTHONPATH={BUILD}/python {sys.executable} -B", program), self.err), ("", ""))

    def test_the_docstrings_example(self):
        done = subprocess.run([sys.executable, "-Bc", "import doctest, mfd; print(*doctest.testmod(mfd))"], cwd=BUILD / "python",
                              capture_output=True, text=True)
        self.assertEqual(done.stdout, "0 3\n")
