"""The Python module beside mfd-ilp. Needs networkx, and the module in `python` beside the directory of the tools."""
import importlib
import shlex
import shutil
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, Callable

from assemblies import shell
from measure import measure, parse_rows, print_row, print_titles, read_graphs


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare_with_tool(files: dict[str, Path]) -> None:
    sys.path.insert(0, str(Path(shutil.which("mfd-ilp") or "").parent.parent / "python"))
    sys.path.append("/usr/lib/python3/dist-packages")  # Debian's networkx, for any Python
    mfd, networkx = map(importlib.import_module, ("mfd", "networkx"))

    def graphs_of(name: str) -> list[Any]:
        rows = [[line.split() for line in text.splitlines()[2:]] for text in read_graphs(files[name])]
        return [networkx.MultiDiGraph([(tail, head, {"flow": float(flow)}) for tail, head, flow in edges]) for edges in rows]

    print_titles("from Python", "measured")
    if "salmon" in files:
        graphs, command = graphs_of("salmon"), f"mfd-ilp -q -t1 -f tsv {shlex.quote(str(files['salmon']))}"
        same = sum(len(mfd.decompose(graph).paths) == row.paths for graph, row in zip(graphs, parse_rows(shell(command))))
        ours = statistics.median(timed(lambda: sum(mfd.decompose(graph).lower_bound for graph in graphs)) for _ in range(3))
        print_row(["salmon: the tool's minimum", f"{same} of {len(graphs)}"])
        print_row(["microseconds a graph; the tool's",
                   f"{1e6 * ours / len(graphs):.0f}; {1e6 * measure(command).seconds / len(graphs):.0f}"])
    if "dense" in files:
        # A graph that runs into the limit would take as long however slowly it ran.
        solve = partial(mfd.decompose, time_limit=10)
        graphs = [graph for graph in graphs_of("dense") if solve(graph, time_limit=0.1).status == "optimal"]

        def seconds(threads: int) -> float:
            with ThreadPoolExecutor(threads) as pool:
                return timed(lambda: list(pool.map(solve, graphs)))

        print_row([f"{len(graphs)} of dense: two threads over one",
                   f"{statistics.median(seconds(1) / seconds(2) for _ in range(3)):.2f}"])
