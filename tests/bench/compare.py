"""The comparison of Grigorjew et al., on CBC: five methods, by the size of the minimum. Prints Markdown."""
import argparse
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from measure import Row, parse_arguments, parse_rows, print_row, print_titles, read_graphs

SETS = ["salmon", "mouse", "subpaths", "salmon-inexact"]
BUCKETS = {"1-5": range(1, 6), "6-10": range(6, 11), "11-15": range(11, 16), "16 up": range(16, 10**9)}


@dataclass
class Total:
    seconds: float
    slowest: float
    optimal: int
    paths: int


def solve(command: str, graphs: str) -> list[Row]:
    done = subprocess.run([*command.split(), "-f", "tsv"], input=graphs, capture_output=True, text=True, check=True)
    return parse_rows(done.stdout)


def run_each(command: str, sample: list[str], jobs: int) -> Total:
    """A process for each graph, as in the paper."""
    def run_one(graph: str) -> tuple[float, Row]:
        start = time.perf_counter()
        (row,) = solve(f"{command} -t1", graph)
        return time.perf_counter() - start, row

    with ThreadPoolExecutor(jobs) as pool:
        runs = list(pool.map(run_one, sample))
    return Total(sum(seconds for seconds, _ in runs), max(seconds for seconds, _ in runs),
                 sum(row.status == "optimal" for _, row in runs), sum(row.paths for _, row in runs))


def compare(sample: list[str], time_limit: float, jobs: int) -> list[str]:
    ilp = f"mfd-ilp --time-limit {time_limit}"
    original, optimized, default = (run_each(f"{ilp} {options}", sample, jobs)
                                    for options in ("--model original", "--engine cbc", ""))

    def heuristic(command: str) -> str:
        total = run_each(command, sample, jobs)
        return f"{total.seconds / len(sample):.3f} (+{total.paths - default.paths})"

    has_subpaths = "\nsubpaths\n" in sample[0]
    return [heuristic("mfd-greedy"), "-" if has_subpaths else heuristic(f"{ilp} --weights auto"),
            *(f"{total.seconds / len(sample):.3f} ({total.optimal})" for total in (original, optimized, default)),
            f"{'' if original.slowest < 0.8 * time_limit else 'over '}{original.seconds / optimized.seconds:.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=4, help="graphs in each row")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parse_arguments(parser)
    print_titles("set", "k", "graphs", "heuristic", "given weights", "original", "optimized", "default", "speed-up")
    for name in arguments.sets:
        graphs = read_graphs(arguments.data / f"{name}.graph.gz")
        rows = solve("mfd-ilp", "".join(graphs))
        for bucket, sizes in BUCKETS.items():
            members = [graphs[row.index] for row in rows if row.status == "optimal" and row.paths in sizes]
            sample = members[::max(1, len(members) // arguments.sample)][:arguments.sample]
            if sample:
                print_row([name, bucket, len(sample), *compare(sample, arguments.time_limit, arguments.jobs)])


if __name__ == "__main__":
    main()
